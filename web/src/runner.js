// Runs one job at a time in a worker. A newer job ends an older one, so answers never cross.

/** @import { Job, Outcome } from "./wasi.js" */

export class Runner {
  #module;
  /** @type {Worker | undefined} */
  #worker;
  #isBusy = false;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /**
   * @param {Job} job
   * @param {(outcome: Outcome) => void} answer Never called once the job is cancelled.
   */
  run(job, answer) {
    this.cancel();
    const worker = (this.#worker ??= new Worker("worker.js"));
    this.#isBusy = true;
    worker.onmessage = ({ data }) => {
      this.#isBusy = false;
      answer(data);
    };
    worker.onerror = () => {
      this.cancel();
      const stderr = "error: the generator could not be started\nhelp: check your connection, and reload the page";
      answer({ status: 101, stdout: "", stderr, files: [] });
    };
    worker.postMessage({ module: this.#module, job });
  }

  cancel() {
    if (!this.#worker || !this.#isBusy) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
