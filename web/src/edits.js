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
  const starterOf = (/** @type {string} */ code) => Object.entries({ code, ...codes.find(({ name }) => name === code)?.starter });
  const entries = entriesOf(text) ?? new Map();
  const untouched = starterOf(entries.get("code")?.value ?? "").reduce((text, [key, value]) => withKey(text, key, value), "");
  if (text === untouched) text = "";

  const unfit = keys.filter((key) => entries.has(key.name) && !key.codes.includes(code));
  text = withKey(unfit.map(({ name }) => name).reduce(withKeySetAside, text), "code", code);
  const present = entriesOf(text);
  for (const [key, value] of starterOf(code)) {
    if (!present?.has(key) && !(key === "preset" && present?.has("polynomial"))) text = withKey(text, key, value);
  }
  return text;
}
