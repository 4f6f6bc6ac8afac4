// The spec's file name and its YAML, with line numbers and the mark of a mistake.

import { find } from "./dom.js";
import { showMistake } from "./mistake.js";
import { makePlain, plain } from "./plain-text.js";

/** @import { Spec } from "./commands.js" */
/** @import { Mistake } from "./mistake.js" */

/** The name goes into paths and into commands that a visitor may paste into a shell. */
const FILE_NAME = /^\w[\w-]{0,63}$/;

export class Editor {
  #name = find("#name", HTMLInputElement);
  #text = find("#yaml", HTMLTextAreaElement);

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    for (const control of [this.#name, this.#text]) {
      control.addEventListener("input", () => {
        makePlain(this.#text);
        this.#numberLines();
        onEdit();
      });
    }
  }

  /** @returns {Spec} */
  get spec() {
    return { name: this.#name.value, text: this.#text.value };
  }

  set spec({ name, text }) {
    this.#name.value = name;
    this.#text.value = plain(text);
    this.#numberLines();
  }

  /** The spec, if it has a name that a file can have. If not, says so. */
  checked() {
    const isNamed = FILE_NAME.test(this.#name.value);
    const fix = "use up to 64 letters, digits, `_` and `-`, without `.yaml`";
    this.#name.ariaInvalid = String(!isNamed);
    showMistake(find("#name-mistake", HTMLElement), isNamed ? undefined : { cause: "this is no name for the file", fix });
    return isNamed ? this.spec : undefined;
  }

  /** @param {Mistake} [mistake] None takes the mark away. */
  mark(mistake) {
    const band = find("#band", HTMLElement);
    band.hidden = !mistake;
    band.style.setProperty("--line-number", String(mistake?.line ?? 1));
    this.#text.ariaInvalid = String(Boolean(mistake));
    showMistake(find("#mistake", HTMLElement), mistake);
  }

  #numberLines() {
    const lines = this.#text.value.split("\n");
    this.#text.rows = Math.max(lines.length + 1, 5);
    find("#numbers", HTMLElement).textContent = lines.map((_, index) => index + 1).join("\n");
  }
}
