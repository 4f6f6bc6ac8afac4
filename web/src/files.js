// The files that a command wrote: a list, the chosen one, and the buttons that take them away.

import { zipSync } from "fflate";
import { find, make } from "./dom.js";
import { highlighted } from "./highlight.js";
import { copyOnClick, download } from "./save.js";

/** @import { Job, OutputFile } from "./wasi.js" */

const MOST_SHOWN = 400_000;

/**
 * @param {OutputFile[]} files
 * @param {object} choices
 * @param {string} choices.archive The zip's name.
 * @param {Job["inputs"]} choices.inputs These go into the zip too, so that the command can be run again.
 * @param {OutputFile} choices.first The one to show.
 * @param {(path: string) => void} choices.onChoose
 */
export function fileBrowser(files, { archive, inputs = {}, first, onChoose }) {
  const browser = document.importNode(find("#files", HTMLTemplateElement).content, true);
  const view = find(".view", HTMLElement, browser);
  let chosen = first;
  const show = () => view.replaceChildren(viewOf(chosen));

  const list = find("select", HTMLSelectElement, browser);
  list.append(...files.map((file) => new Option(nameOf(file), file.path, file === first, file === first)));
  list.addEventListener("change", () => {
    chosen = files[list.selectedIndex];
    onChoose(chosen.path);
    show();
  });
  find(".count", HTMLElement, browser).textContent = files.length === 1 ? "1 file" : `${files.length} files`;

  copyOnClick(find(".copy", HTMLButtonElement, browser), () => textOf(chosen));
  find(".one", HTMLButtonElement, browser).addEventListener("click", () => download(nameOf(chosen), chosen.bytes));
  find(".all", HTMLButtonElement, browser).addEventListener("click", () => {
    const entries = Object.fromEntries(files.map(({ path, bytes }) => [path, bytes]));
    for (const [name, text] of Object.entries(inputs)) entries[name] = new TextEncoder().encode(text);
    download(archive, new Uint8Array(zipSync(entries)));
  });
  show();
  return browser;
}

/** @param {OutputFile} file */
const nameOf = (file) => file.path.slice(file.path.lastIndexOf("/") + 1);

/** @param {OutputFile} file */
const textOf = (file) => new TextDecoder().decode(file.bytes);

/** @param {OutputFile} file */
function viewOf(file) {
  const [name, text] = [nameOf(file), textOf(file)];
  if (name.endsWith(".html")) {
    // Without `allow-same-origin`, its script cannot reach this page.
    const frame = make("iframe", { title: name, src: "viewer.html" });
    frame.setAttribute("sandbox", "allow-scripts");
    frame.addEventListener("load", () => frame.contentWindow?.postMessage(text, "*"), { once: true });
    return frame;
  }
  const pre = make("pre", { tabIndex: 0, role: "region", ariaLabel: name }, ...highlighted(name, text.slice(0, MOST_SHOWN)));
  if (text.length > MOST_SHOWN) pre.append(make("strong", {}, "\n\nThe rest is not shown. Copy or download the file for all of it."));
  return pre;
}
