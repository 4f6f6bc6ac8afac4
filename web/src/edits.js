// What a change in the form does to the spec. Nothing that the visitor typed is lost: a key that
// no longer fits becomes a comment.

import { entriesOf, withKey, withKeySetAside } from "./spec-text.js";

/** @import { Catalogue } from "../build/catalogue.js" */

/** These would override a preset that is chosen in their place. */
const OWN_CRC = ["polynomial", "width", "init", "reflect_in", "reflect_out", "xor_out"];

/**
 * @param {Catalogue} catalogue
 * @param {string} text
 * @param {string} key
 * @param {string} value
 */
export function edited(catalogue, text, key, value) {
  if (key === "code") return withCode(catalogue, text, value);
  if (value && key === "polynomial") text = withKeySetAside(text, "preset");
  if (value && key === "preset" && entriesOf(text)?.has("polynomial")) text = OWN_CRC.reduce(withKeySetAside, text);
  return withKey(text, key, value);
}

/**
 * @param {Catalogue} catalogue
 * @param {string} text
 * @param {string} code
 */
function withCode({ codes, keys }, text, code) {
  const entries = entriesOf(text) ?? new Map();
  const starterOf = (/** @type {string} */ name) => codes.find((it) => it.name === name)?.starter ?? {};
  const [old, wanted] = [starterOf(entries.get("code")?.value), starterOf(code)];
  text = withKey(text, "code", code);
  for (const [key, { value }] of entries) {
    if (old[key] === value) {
      // The form put it there.
      text = withKey(text, key, wanted[key] ?? "");
    } else if (keys.some((it) => it.name === key && !it.codes.includes(code))) {
      text = withKeySetAside(text, key);
    }
  }
  const present = entriesOf(text);
  for (const [key, value] of Object.entries(wanted)) {
    if (!present?.has(key) && !(key === "preset" && present?.has("polynomial"))) text = withKey(text, key, value);
  }
  return text;
}
