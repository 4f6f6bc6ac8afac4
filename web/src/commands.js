// The command that each panel runs, from the spec and the panel's own controls.

/** @import { Job } from "./wasi.js" */

/**
 * @typedef {{ name: string, text: string }} Spec `name` is the file's, without `.yaml`.
 *
 * @typedef {object} Command
 * @property {(spec: Spec, value: (control: string) => string) => Job | undefined} job None, while input is lacking.
 * @property {RegExp} [first] The file to show at first.
 * @property {RegExp} [remarks] The lines of its output to show beside its files.
 */

/** @satisfies {Record<string, Command>} */
export const COMMANDS = {
  rtl: {
    job: (spec, value) => {
      const hasTestbench = value("testbench") && value("lang") !== "c";
      return on(spec, "generate", [...option("lang", value("lang")), ...(hasTestbench ? ["--testbench"] : [])]);
    },
    remarks: /_tb: /,
  },
  words: {
    job: (spec, value) => {
      const [action, form, typed] = [value("action"), value("form"), value("message")];
      const words = typed.split(/\s+/).filter(Boolean);
      if (form === "text" ? !typed : !words.length) return undefined;
      return on(spec, action, [
        ...option("design", value("design")),
        ...option("address", value("address").trim()),
        ...option("flip", action === "decode" ? commas(value("flip")) : ""),
        ...(value("brief") ? [] : ["--explain"]),
        ...(form !== "words" ? option(form, typed) : words.some(isLikeOption) ? ["--", ...words] : words),
      ]);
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
  },
  find: {
    job: (_, value) =>
      value("samples").trim()
        ? { args: ["identify", "--samples", "samples.txt"], inputs: { "samples.txt": value("samples") } }
        : undefined,
  },
};

/**
 * The job as one would type it in a shell.
 * @param {Job} job
 */
export function commandLine({ args }) {
  const quoted = (/** @type {string} */ word) => (/^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["eccrtl", ...args.map(quoted)].join(" ");
}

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
