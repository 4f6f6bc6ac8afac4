// Reads and edits a spec's keys in place, so that the rest of the text stays as it was typed.

import { isMap, isNode, isScalar, isSeq, parseAllDocuments, parseDocument } from "yaml";

/**
 * @typedef {object} Entry
 * @property {string} value As typed, but without its quotes.
 * @property {string[]} items The value as a list.
 * @property {boolean} isLong Whether it runs over several lines.
 * @property {boolean} hasComment Whether one follows it on its line.
 * @property {number} start Where its key starts.
 * @property {number} end Where its value ends.
 */

/** With this schema each value is text, so 0x07 and 0011 stay as they are. */
const AS_TEXT = { schema: "failsafe" };

/**
 * The parts between `---` lines. Like the command, it passes over empty ones.
 * @param {string} text
 */
export function designsIn(text) {
  return parseAllDocuments(text, AS_TEXT).filter(({ contents, errors }) => errors.length || contents?.range[0] !== contents?.range[1]);
}

/**
 * @param {string} text
 * @returns {Map<string, Entry> | undefined} None, if it is not one map of keys.
 */
export function entriesOf(text) {
  const [design, ...others] = designsIn(text);
  const entries = new Map();
  if (!design) return entries;
  if (others.length || design.errors.length || !isMap(design.contents)) return undefined;
  for (const { key, value } of design.contents.items) {
    if (!isScalar(key) || !isNode(value)) continue;
    const [start, end] = [key.range[0], text.slice(0, value.range[1]).trimEnd().length];
    const typed = isScalar(value) ? String(value.value) : text.slice(value.range[0], end);
    const items = isSeq(value) ? value.items.map(String) : [typed].filter(Boolean);
    const [isLong, hasComment] = [text.slice(start, end).includes("\n"), /^[ \t]*#/.test(text.slice(end))];
    entries.set(String(key.value), { value: typed, items, isLong, hasComment, start, end });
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
  if (!entry) return value ? withLastLine(text, [...(entries?.values() ?? [])].at(-1), line) : text;
  const [before, after] = [text.slice(0, entry.start), text.slice(entry.end)];
  return value ? before + line + after : before.replace(/ *$/, "") + after.replace(/^ *\n?/, "");
}

/**
 * Adds a line to the design, before any marker that ends it.
 * @param {string} text
 * @param {Entry | undefined} last
 * @param {string} line
 */
function withLastLine(text, last, line) {
  const marker = last ? /^(\.\.\.|---)(\s|$)/gm : /^\.\.\.(\s|$)/gm;
  marker.lastIndex = last?.end ?? 0;
  const end = marker.exec(text)?.index ?? text.length;
  const indent = " ".repeat(columnOf(text, last?.start ?? 0));
  return `${text.slice(0, end).replace(/[^\n]$/, "$&\n")}${indent}${line}\n${text.slice(end)}`;
}

/**
 * Turns a key's lines into comments.
 * @param {string} text
 * @param {string} key
 * @param {string} [code] The code that it is kept for. Without one, it never comes back by itself.
 */
export function withKeySetAside(text, key, code) {
  text = inLines(text);
  const entry = entriesOf(text)?.get(key);
  if (!entry) return text;
  const mark = code ? `# for ${code}: ` : "# ";
  return text.slice(0, entry.start) + text.slice(entry.start, entry.end).replace(/^/gm, mark) + text.slice(entry.end);
}

/**
 * The keys that are kept for a code, each with the text that has it back.
 * @param {string} text
 */
export function keysSetAside(text) {
  return [...text.matchAll(/^ *(# for ([\w-]+): )(\w+):.*(?:\n\1(?!\w+:).*)*/gm)].map(({ 0: lines, 1: mark, 2: code, 3: key, index }) => {
    const bare = lines.split("\n").map((line) => line.replace(mark, ""));
    return { key, code, restored: text.slice(0, index) + bare.join("\n") + text.slice(index + lines.length) };
  });
}

/**
 * `{code: crc, width: 8}` with a line for each key.
 * @param {string} text
 */
function inLines(text) {
  const [document, ...others] = designsIn(text);
  if (!document || others.length || document.errors.length || !isMap(document.contents) || !document.contents.flow) return text;
  document.contents.flow = false;
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/**
 * Quotes what would break the text, such as a list that is half typed.
 * @param {string} value
 */
function asYaml(value) {
  return value.includes("#") || parseDocument(`key: ${value}`, AS_TEXT).errors.length ? JSON.stringify(value) : value;
}

/**
 * @param {string} text
 * @param {number} offset
 */
const columnOf = (text, offset) => offset - (text.slice(0, offset).lastIndexOf("\n") + 1);
