// A panel keeps the answer of one command in step with the spec and with its own controls.

import { commandLine, withControls } from "./commands.js";
import { find, make, withCode } from "./dom.js";
import { fileBrowser } from "./files.js";
import { mistakeIn, showMistake } from "./mistake.js";

/** @import { Command, Spec } from "./commands.js" */
/** @import { Mistake } from "./mistake.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Job, Outcome } from "./wasi.js" */

/** Milliseconds for which typing must pause before work starts. */
const PAUSE = 120;

export class Panel {
  /** @type {(outcome: Outcome) => void} */
  onAnswer = () => {};
  /** @type {(mistake?: Mistake) => void} Called with none when the last one no longer stands. */
  onMistake = () => {};
  onChooseFile = () => {};
  /** Its `data-design` and `data-file` are the last choices, which outlast their lists. */
  #section;
  #command;
  #runner;
  #form;
  #designs;
  /** @type {Spec | undefined} */
  #spec;
  /** The job that is shown or under way, as JSON. */
  #current = "";
  #timer = 0;

  /**
   * @param {HTMLElement} section
   * @param {Command} command
   * @param {Runner} runner
   */
  constructor(section, command, runner) {
    this.#section = section;
    this.#command = command;
    this.#runner = runner;
    this.#form = find("form", HTMLFormElement, section);
    const designs = (this.#designs = section.querySelector(".design-field")?.querySelector("select"));
    designs?.addEventListener("input", () => (section.dataset.design = designs.value));
    section.append(document.importNode(find("#answer", HTMLTemplateElement).content, true));
    this.#part(".cancel").addEventListener("click", () => {
      this.#stop("cancelled");
      this.#part(".again").focus();
    });
    this.#part(".again").addEventListener("click", () => {
      this.#current = "";
      this.update(this.#spec);
      section.focus();
    });
  }

  /**
   * Starts the work that `spec` and the controls now ask for, unless that is what is shown.
   * @param {Spec} [spec] None, if it cannot be given to the command.
   */
  update(spec) {
    if (spec?.text !== this.#spec?.text || spec?.name !== this.#spec?.name) this.#designs?.replaceChildren();
    this.#spec = spec;
    const values = new FormData(this.#form);
    const job = spec && this.#command.job(spec, (control) => String(values.get(control) ?? ""));
    const key = JSON.stringify(job ?? null);
    if (key === this.#current) return;
    const pause = this.#current ? PAUSE : 0;
    this.#current = key;
    const line = job ? commandLine(job) : "";
    this.#part(".command").textContent = line ?? "";
    this.#part(".no-command").hidden = line !== undefined;
    if (!job) return this.#stop("idle");
    this.#enter("working");
    this.#timer = setTimeout(() => this.#runner.run(job, (outcome) => this.#show(job, outcome)), pause);
  }

  /** Makes the next update start afresh, since the address may wish for another design or file. */
  forget() {
    this.#stop("idle");
    this.#spec = undefined;
    this.#current = "";
  }

  /** Ends work that nobody is looking at. */
  pause() {
    if (this.#section.dataset.state !== "working") return;
    this.#stop("idle");
    this.#current = "";
  }

  /** @param {"idle" | "working" | "cancelled" | "failed" | "done"} state */
  #enter(state) {
    clearTimeout(this.#timer);
    this.#runner.cancel();
    this.#section.dataset.state = state;
    // An older answer keeps its place while the next is made, but nothing can be taken from it.
    this.#part(".output").inert = state !== "done";
    this.#part(".status").textContent = state === "working" ? "Working…" : state === "cancelled" ? "Cancelled." : "";
  }

  /**
   * @param {"idle" | "cancelled" | "failed"} state
   * @param {Mistake} [mistake]
   */
  #stop(state, mistake) {
    this.#enter(state);
    this.#part(".output").replaceChildren();
    this.#tell(mistake);
  }

  /** @param {Mistake} [mistake] */
  #tell(mistake) {
    showMistake(this.#part(".mistake"), mistake && { ...mistake, fix: withControls(this.#command, mistake.fix ?? "") });
    this.onMistake(mistake);
  }

  /**
   * @param {Job} job
   * @param {Outcome} outcome
   */
  #show(job, outcome) {
    const mistake = mistakeIn(outcome.stderr);
    if (this.#offersDesigns(mistake)) return this.update(this.#spec);
    if (mistake) {
      this.#stop("failed", mistake);
    } else {
      this.#enter("done");
      this.#tell();
      this.#part(".output").replaceChildren(...this.#outputOf(job, outcome));
    }
    this.onAnswer(outcome);
  }

  /**
   * A list of widths makes several designs, which the command names when it needs one of them.
   * @param {Mistake} [mistake]
   */
  #offersDesigns(mistake) {
    const names = /^choose (.+) with --design$/.exec(mistake?.fix ?? "")?.[1].split(/, | or /);
    const select = this.#designs;
    if (!names || !select || select.children.length) return false;
    select.append(...names.map((name) => new Option(name, name, false, name === this.#section.dataset.design)));
    return true;
  }

  /**
   * @param {Job} job
   * @param {Outcome} outcome
   */
  #outputOf({ inputs }, { stdout, stderr, files, brief }) {
    const remarks = [...stdout.split("\n").filter((line) => this.#command.remarks?.test(line)), ...stderr.split("\n")];
    const notes = remarks.filter(Boolean).map((line) => make("p", { className: "note" }, ...withCode(line)));
    const region = (/** @type {string} */ ariaLabel, /** @type {string} */ text) => make("pre", { tabIndex: 0, role: "region", ariaLabel }, text);
    if (brief) return [region("Answer", brief), region("Working", stdout), ...notes];
    if (!files.length) return [region("Answer", stdout), ...notes];
    const browser = fileBrowser(files, {
      archive: `${this.#spec?.name}_${files[0].path.split("/")[0]}.zip`,
      inputs,
      first:
        files.find(({ path }) => path === this.#section.dataset.file) ??
        files.find(({ path }) => this.#command.first?.test(path)) ??
        files[0],
      onChoose: (path) => {
        this.#section.dataset.file = path;
        this.onChooseFile();
      },
    });
    return [browser, ...notes];
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, HTMLElement, this.#section);
  }
}
