// The command that each panel runs, from the spec and the panel's own controls.

/** @import { Job } from "./wasi.js" */

/**
 * @typedef {{ name: string, text: string }} Spec `name` is the file's, without `.yaml`.
 *
 * @typedef {object} Command
 * @property {(spec: Spec, value: (control: string) => string) => Job | undefined} job None, while input is lacking.
 * @property {RegExp} [first] The file to show at first.
 * @property {RegExp} [remarks] The lines of its output to show beside its files.
 * @property {Record<string, string>} [controls] What stands for each option that a fix may name.
 */

/** Bare, or in double quotes if it has a space, this is mere text to sh, PowerShell and cmd.exe alike. */
const INERT = /^[\w.,:=/+ -]+$/;

/** @satisfies {Record<string, Command>} */
export const COMMANDS = {
  rtl: {
    job: (spec, value) => {
      const hasTestbench = value("testbench") && value("lang") !== "c";
      return on(spec, "generate", [...option("lang", value("lang")), ...(hasTestbench ? ["--testbench"] : [])]);
    },
    remarks: /_tb: /,
    controls: { "--lang": "the choice of language", "--testbench": "“Testbenches”" },
  },
  words: {
    job: (spec, value) => {
      const [action, form, typed] = [value("action"), value("form"), value("message")];
      const words = typed.split(/\s+/).filter(Boolean);
      if (form === "text" ? !typed : !words.length) return undefined;
      const options = [
        ...option("design", value("design")),
        ...option("address", value("address").trim()),
        ...option("flip", action === "decode" ? commas(value("flip")) : ""),
      ];
      const input = form === "text" ? text(typed) : form === "hex" ? option(form, words.join(" ")) : operands(words);
      const brief = on(spec, action, [...options, ...input]);
      return value("brief") ? brief : { ...on(spec, action, [...options, "--explain", ...input]), briefArgs: brief.args };
    },
    controls: {
      "--text": "Text under “Written as”",
      "--hex": "Bytes in hex under “Written as”",
      "--address": "“Address”",
      "--flip": "“Bits to flip first”",
      "--explain": "left out by “Only the result”",
    },
  },
  report: { job: (spec) => on(spec, "report", []) },
  exercises: {
    job: (spec, value) =>
      on(spec, "exercises", [
        ...option("design", value("design")),
        ...option("variants", value("variants") || "1"),
        ...option("seed", value("seed")),
        ...option("tasks", commas(value("tasks"))),
      ]),
    first: /_sheet_0*1\.html$/,
    controls: { "--variants": "“Sheets”", "--seed": "“Seed”", "--tasks": "“Tasks”" },
  },
  board: {
    job: (spec, value) =>
      on(spec, "board", [
        ...option("design", value("design")),
        ...option("board", value("board")),
        ...option("lang", value("script")),
      ]),
    first: /\.txt$/,
    remarks: /^For a bitstream/,
    controls: { "--board": "“FPGA board”", "--lang": "“Build from”" },
  },
  find: {
    job: (_, value) =>
      value("samples").trim()
        ? { args: ["identify", "--samples", "samples.txt"], inputs: { "samples.txt": value("samples") } }
        : undefined,
  },
};

/**
 * The job as one would type it in any shell. None, if a shell could take a part of it for code:
 * no way of quoting holds in all of them, and a link can set the values.
 * @param {Job} job
 */
export function commandLine({ args }) {
  if (!args.every((word) => INERT.test(word))) return undefined;
  return ["eccrtl", ...args.map((word) => (word.includes(" ") ? `"${word}"` : word))].join(" ");
}

/**
 * A fix names the command's options. This adds where they are on the page.
 * @param {Command} command
 * @param {string} fix
 */
export function withControls({ controls = {} }, fix) {
  const named = Object.entries(controls).filter(([option]) => fix.match(/--[\w-]+/g)?.includes(option));
  return named.length ? `${fix}\nHere ${named.map(([option, control]) => `\`${option}\` is ${control}`).join(", and ")}.` : fix;
}

/**
 * As bytes, unless every shell passes it on as it is. Some rewrite a leading `/`, `=` or `-`.
 * @param {string} message
 */
function text(message) {
  if (INERT.test(message) && /^\w/.test(message)) return ["--text", message];
  return ["--hex", Array.from(new TextEncoder().encode(message), (byte) => byte.toString(16).padStart(2, "0")).join("")];
}

/** @param {string[]} words */
const operands = (words) => (words.some(isLikeOption) ? ["--", ...words] : words);

/**
 * @param {Spec} spec
 * @param {string} command
 * @param {string[]} options
 * @returns {Job}
 */
function on({ name, text }, command, options) {
  return { args: [command, `${name}.yaml`, ...options], inputs: { [`${name}.yaml`]: text } };
}

/**
 * @param {string} name
 * @param {string} value An empty one leaves the option out.
 */
function option(name, value) {
  return !value ? [] : isLikeOption(value) ? [`--${name}=${value}`] : [`--${name}`, value];
}

/** @param {string} word */
const isLikeOption = (word) => word.startsWith("-");

/** @param {string} list */
const commas = (list) => list.split(/[\s,]+/).filter(Boolean).join(",");
