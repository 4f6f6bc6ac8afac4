// What a change in the form does to the spec. Nothing that the visitor typed is lost: a key that
// no longer fits becomes a comment.

import { plain } from "./plain-text.js";
import { entriesOf, keysSetAside, withKey, withKeySetAside } from "./spec-text.js";

/** @import { Catalogue, Key } from "../build/catalogue.js" */

/** With a polynomial and a width these describe one CRC, so they are wrong for the next. */
const CRC_DETAILS = ["init", "reflect_in", "reflect_out", "xor_out", "check", "residue"];

/** The keys that make a starter's needless. */
const STAND_INS = new Map([
  ["preset", ["polynomial"]],
  ["masks", ["generator_matrix", "check_matrix"]],
  ["data_width", ["generator_matrix", "check_matrix"]],
]);

/**
 * A key that few codes have means something else to each, as `width` does to a CRC and a checksum.
 * @param {Key} key
 */
export const isSpecific = (key) => key.codes.length <= 3;

/**
 * @param {Catalogue} catalogue
 * @returns {(text: string, key: string, value: string) => string}
 */
export function editsOf(catalogue) {
  // Arrow keys pass through every code on the way, so a run of choices starts from the same text.
  let run = { start: "", end: "" };
  return (text, key, value) => {
    if (key !== "code") return withValue(text, key, plain(value).replaceAll("\n", " ").trim());
    const start = text === run.end ? run.start : text;
    run = { start, end: withCode(catalogue, start, value) };
    return run.end;
  };
}

/**
 * @param {string} text
 * @param {string} key
 * @param {string} value
 */
function withValue(text, key, value) {
  const preset = entriesOf(text)?.get("preset")?.value;
  /** @type {string[]} */
  let outdated = [];
  if (value && key === "preset" && value !== preset) outdated = ["polynomial", "width", ...CRC_DETAILS];
  if (value && key === "polynomial" && preset !== undefined) outdated = ["preset", ...CRC_DETAILS];
  for (const name of outdated) text = withKeySetAside(text, name);
  return withKey(text, key, value);
}

/**
 * @param {Catalogue} catalogue
 * @param {string} text
 * @param {string} code
 */
function withCode({ codes, keys }, text, code) {
  const entries = entriesOf(text);
  const old = codes.find(({ name }) => name === entries?.get("code")?.value);
  if (old?.name === code) return text;
  text = withKey(text, "code", code);

  for (const key of keys) {
    const entry = entries?.get(key.name);
    if (!entry) continue;
    const fits = key.codes.includes(code) && !(old && key.codes.includes(old.name) && isSpecific(key));
    if (entry.value === old?.starter[key.name] && !entry.hasComment) text = withKey(text, key.name, "");
    else if (!fits) text = withKeySetAside(text, key.name, old?.name ?? key.codes[0]);
  }

  for (const key of keys.filter((key) => key.codes.includes(code))) {
    const aside = keysSetAside(text).reverse().find((it) => it.key === key.name && (it.code === code || !isSpecific(key)));
    // It would not read if the key is there already.
    if (aside && entriesOf(aside.restored)) text = aside.restored;
  }

  const present = entriesOf(text);
  for (const [key, value] of Object.entries(codes.find(({ name }) => name === code)?.starter ?? {})) {
    if (![key, ...(STAND_INS.get(key) ?? [])].some((name) => present?.has(name))) text = withKey(text, key, value);
  }
  return text;
}
