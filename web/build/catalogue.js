// Asks the command for all that the form offers, so that the site keeps no copy of it.

import { execute } from "../src/wasi.js";

/**
 * @typedef {object} Key
 * @property {string} name
 * @property {string} help
 * @property {string[]} codes Those that take it.
 * @property {string[]} choices None, if it takes any text.
 * @property {boolean} isList Whether it takes several of its choices.
 *
 * @typedef {{ name: string, summary: string }} Named
 *
 * @typedef {object} Catalogue
 * @property {(Named & { starter: Record<string, string> })[]} codes Each with the keys that it needs.
 * @property {Key[]} keys
 * @property {(Named & { text: string })[]} examples
 * @property {Named[]} boards
 */

/**
 * Keys to start from, where the command's advice alone gives no spec, or too bare a one.
 * @type {Record<string, Record<string, string>>}
 */
const SEEDS = {
  matrix: { data_width: "4" },
  cyclic: { data_width: "4", polynomial: "x^3 + x + 1", correct: "1" },
  bch: { data_width: "32", correct: "2" },
  crc: { preset: "CRC-32/ISO-HDLC", data_width: "8" },
};

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Catalogue>}
 */
export async function catalogueOf(module) {
  const ask = async (/** @type {string[]} */ ...args) => {
    const { status, stdout, stderr } = await execute(module, { args: [...args, "--json"] });
    if (status !== 0) throw new Error(`eccrtl ${args.join(" ")}: ${stderr}`);
    return stdout.trim().split("\n").map((line) => JSON.parse(line));
  };
  const [schema] = await ask("schema");
  const [codes, examples] = [await ask("list", "codes"), await ask("list", "examples")];
  for (const code of codes) code.starter = await starterOf(module, code.name);
  for (const example of examples) example.text = (await ask("init", example.name))[0].spec;
  // Outside RTL is only for `equiv`.
  const keys = (await ask("list", "keys")).filter(({ name }) => name !== "implementations");
  return { codes, keys: keys.map((key) => keyOf(key, schema.properties[key.name])), examples, boards: await ask("list", "boards") };
}

/**
 * @typedef {{ type?: string, enum?: string[], items?: Schema, anyOf?: Schema[] }} Schema
 * @param {Named & { codes: string[] }} listed
 * @param {Schema} schema
 * @returns {Key}
 */
function keyOf({ name, summary, codes }, schema) {
  const several = schema.anyOf?.[0].items?.enum;
  // A summary starts with any choices, which the control shows itself.
  const help = summary.replace(/^[\w-]+(\|[\w-]+)+[:;,]? ?/, "");
  const choices = several ?? schema.enum ?? (schema.type === "boolean" ? ["false", "true"] : []);
  return { name, help, codes, choices, isList: Boolean(several) };
}

/**
 * Follows the command's own advice until it accepts the spec.
 * @param {WebAssembly.Module} module
 * @param {string} code
 */
async function starterOf(module, code) {
  const keys = { ...SEEDS[code] };
  for (;;) {
    const text = Object.entries({ code, ...keys }).map(([key, value]) => `${key}: ${value}\n`).join("");
    const args = ["generate", "starter.yaml", "--lang", "c"];
    const { status, stderr } = await execute(module, { args, inputs: { "starter.yaml": text } });
    if (status === 0) return keys;
    const [, key, value] = /help: add a line such as `(\w+): (.*?)`/.exec(stderr) ?? [];
    if (!key || key in keys) throw new Error(`no spec to start \`code: ${code}\` from:\n${text}${stderr}`);
    keys[key] = value;
  }
}
