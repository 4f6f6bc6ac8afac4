// Reads and shows an error as the command prints it.

import { make, withCode } from "./dom.js";

/**
 * @typedef {object} Mistake
 * @property {string} cause
 * @property {string} [fix]
 * @property {number} [line] The line of `file` at fault, from 1.
 * @property {string} [file]
 */

/**
 * @param {string} stderr
 * @returns {Mistake | undefined}
 */
export function mistakeIn(stderr) {
  const found = /^error: (?:([\w.-]+):(\d+): )?([^]*)/m.exec(stderr);
  if (!found) return undefined;
  const [, file, line, rest] = found;
  // The page marks the line itself, so the excerpt goes.
  const [cause, ...fix] = rest.replace(/^ +,-\[[^]*?^ +`----$/m, "").split(/^ *help: /m);
  return {
    cause: cause.split(/^Usage:|^For more information/m)[0].trim(),
    fix: fix.join("").trim().replace(/\n +/g, "\n"),
    line: line ? Number(line) : undefined,
    file,
  };
}

/**
 * @param {HTMLElement} box
 * @param {Mistake} [mistake] None empties the box.
 */
export function showMistake(box, mistake) {
  box.replaceChildren();
  if (!mistake) return;
  const { cause, fix, line } = mistake;
  box.append(make("p", {}, make("strong", {}, line ? `Line ${line}: ` : "Error: "), ...withCode(cause)));
  if (fix) box.append(make("p", {}, make("strong", {}, "Fix: "), ...withCode(fix)));
}
