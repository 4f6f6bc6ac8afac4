// Reads and edits a spec's keys in place, so that the rest of the text stays as it was typed.

import { isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";

/**
 * @typedef {object} Entry
 * @property {string} value As typed, but without its quotes.
 * @property {string[]} items The value as a list.
 * @property {boolean} isLong Whether it runs over several lines.
 * @property {number} start Where its key starts.
 * @property {number} end Where its value ends.
 */

/**
 * With this schema each value is text, so 0x07 and 0011 stay as they are.
 * @param {string} text
 */
const parse = (text) => parseDocument(text, { schema: "failsafe" });

/**
 * @param {string} text
 * @returns {Map<string, Entry> | undefined} None, if it is not a map of keys.
 */
export function entriesOf(text) {
  const { contents, errors } = parse(text);
  if (errors.length || (contents && !isMap(contents))) return undefined;
  const entries = new Map();
  for (const { key, value } of contents?.items ?? []) {
    if (!isScalar(key) || !isNode(value)) continue;
    const [start, end] = [key.range[0], text.slice(0, value.range[1]).trimEnd().length];
    const typed = isScalar(value) ? String(value.value) : text.slice(value.range[0], end);
    const items = isSeq(value) ? value.items.map(String) : [typed].filter(Boolean);
    entries.set(String(key.value), { value: typed, items, isLong: text.slice(start, end).includes("\n"), start, end });
  }
  return entries;
}

/**
 * @param {string} text
 * @param {string} key
 * @param {string} value An empty one removes the key, and leaves any comment on its line.
 */
export function withKey(text, key, value) {
  text = inLines(text);
  const entries = entriesOf(text);
  const entry = entries?.get(key);
  const line = `${key}: ${asYaml(value)}`;
  if (!entry) {
    const indent = " ".repeat(columnOf(text, [...(entries?.values() ?? [])][0]?.start ?? 0));
    return value ? `${text.replace(/[^\n]$/, "$&\n")}${indent}${line}\n` : text;
  }
  const [before, after] = [text.slice(0, entry.start), text.slice(entry.end)];
  return value ? before + line + after : before.replace(/ *$/, "") + after.replace(/^ *\n?/, "");
}

/**
 * Turns a key's lines into comments.
 * @param {string} text
 * @param {string} key
 */
export function withKeySetAside(text, key) {
  text = inLines(text);
  const entry = entriesOf(text)?.get(key);
  if (!entry) return text;
  return text.slice(0, entry.start) + text.slice(entry.start, entry.end).replace(/^/gm, "# ") + text.slice(entry.end);
}

/**
 * `{code: crc, width: 8}` with a line for each key.
 * @param {string} text
 */
function inLines(text) {
  const document = parse(text);
  if (document.errors.length || !isMap(document.contents) || !document.contents.flow) return text;
  document.contents.flow = false;
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/**
 * Quotes what would break the text, such as a list that is half typed.
 * @param {string} value
 */
function asYaml(value) {
  return value.includes("#") || parse(`key: ${value}`).errors.length ? JSON.stringify(value) : value;
}

/**
 * @param {string} text
 * @param {number} offset
 */
const columnOf = (text, offset) => offset - (text.slice(0, offset).lastIndexOf("\n") + 1);
