// Runs the `eccrtl` command once, on a file system in memory.

import { Directory, Fd, File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";

/**
 * @typedef {object} Job
 * @property {string[]} args The words after `eccrtl`.
 * @property {string[]} [briefArgs] Those that give the result without the working.
 * @property {Record<string, string>} [inputs] The texts in the current folder, by file name.
 *
 * @typedef {{ path: string, bytes: Uint8Array<ArrayBuffer> }} OutputFile
 *
 * @typedef {object} Outcome
 * @property {number} status The exit status.
 * @property {string} stdout
 * @property {string} stderr
 * @property {string} [brief] The output for `briefArgs`, which the worker adds.
 * @property {OutputFile[]} files What it wrote into folders, in the order written.
 */

const encoder = new TextEncoder();

/** An output stream. The shim's own passes for a terminal, which would get colours and progress bars. */
class Pipe extends Fd {
  text = "";
  #decoder = new TextDecoder();

  /** @param {Uint8Array} bytes */
  fd_write(bytes) {
    this.text += this.#decoder.decode(bytes, { stream: true });
    return { ret: 0, nwritten: bytes.length };
  }
}

/**
 * @param {WebAssembly.Module} module
 * @param {Job} job
 * @returns {Promise<Outcome>}
 */
export async function execute(module, { args, inputs = {} }) {
  const texts = Object.entries(inputs);
  const root = new PreopenDirectory(".", new Map(texts.map(([name, text]) => [name, new File(encoder.encode(text))])));
  const [stdout, stderr] = [new Pipe(), new Pipe()];
  const streams = [new OpenFile(new File([])), stdout, stderr, root];
  const wasi = new WASI(["eccrtl", ...args], [], streams, { debug: false });
  // The shim counts characters where it should count bytes.
  wasi.wasiImport.args_sizes_get = (countAt, sizeAt) => {
    const memory = new DataView(wasi.inst.exports.memory.buffer);
    memory.setUint32(countAt, wasi.args.length, true);
    memory.setUint32(sizeAt, encoder.encode(wasi.args.join(" ")).length + 1, true);
    return 0;
  };
  try {
    const instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: wasi.wasiImport });
    const status = wasi.start(/** @type {Parameters<WASI["start"]>[0]} */ (/** @type {unknown} */ (instance)));
    const files = filesIn(root.dir, "").filter(({ path }) => path.includes("/"));
    return { status, stdout: stdout.text, stderr: stderr.text, files };
  } catch (fault) {
    return crash(`${stderr.text.replace(/^note: .*\n/gm, "")}${fault}`.trim());
  }
}

/**
 * What a panic, or a lack of memory or stack, comes to.
 * @param {string} cause
 * @returns {Outcome}
 */
function crash(cause) {
  const stderr = /memory allocation|out of memory|call stack|recursion|overflow/i.test(cause)
    ? `error: this is too large for a browser\n${cause}\nhelp: run the command on your own computer`
    : `error: eccrtl crashed\n${cause}\nhelp: this is a bug in eccrtl; please report it with your spec`;
  return { status: 101, stdout: "", stderr, files: [] };
}

/**
 * @param {Directory} folder
 * @param {string} prefix
 * @returns {OutputFile[]}
 */
function filesIn(folder, prefix) {
  return [...folder.contents].flatMap(([name, entry]) =>
    entry instanceof Directory
      ? filesIn(entry, `${prefix}${name}/`)
      : [{ path: prefix + name, bytes: new Uint8Array(/** @type {File} */ (entry).data) }],
  );
}
