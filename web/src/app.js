// Joins the form, the editor, the panels and the address.

import { keepInHistory, linkTo, readAddress, writeAddress } from "./address.js";
import { COMMANDS } from "./commands.js";
import { controlsOf } from "./controls.js";
import { find } from "./dom.js";
import { Editor } from "./editor.js";
import { editsOf } from "./edits.js";
import { specForm } from "./form.js";
import { Panel } from "./panel.js";
import { makePlain } from "./plain-text.js";
import { Runner } from "./runner.js";
import { copyOnClick, download } from "./save.js";
import { designsIn, entriesOf } from "./spec-text.js";
import { Tabs } from "./tabs.js";

/** @import { Catalogue } from "../build/catalogue.js" */
/** @import { Spec } from "./commands.js" */

/**
 * @param {WebAssembly.Module} module
 * @param {Catalogue} catalogue
 */
export function start(module, catalogue) {
  const examples = find("#example", HTMLSelectElement);
  examples.append(...catalogue.examples.map(({ name, summary }) => new Option(`${name}: ${summary}`, name)));
  find("[name=board]", HTMLSelectElement).append(...catalogue.boards.map(({ name, summary }) => new Option(summary, name)));

  const [editor, tabs] = [new Editor(accept), new Tabs(refresh)];
  const edited = editsOf(catalogue);
  // While this warning shows, nothing is made and the address stays as it came.
  const cutLink = find("#cut-link", HTMLElement);
  const forms = [...document.forms];
  const controls = controlsOf(forms);
  const panelOf = (/** @type {keyof COMMANDS} */ id) => new Panel(find(`#${id}`, HTMLElement), COMMANDS[id], new Runner(module));
  const rtl = panelOf("rtl");
  const others = {
    words: panelOf("words"),
    report: panelOf("report"),
    exercises: panelOf("exercises"),
    board: panelOf("board"),
    find: panelOf("find"),
  };
  const panels = [rtl, ...Object.values(others)];
  const showInForm = specForm(catalogue, (key, value) => {
    const { name, text } = editor.spec;
    const isNamedAfterCode = key === "code" && name === entriesOf(text)?.get("code")?.value;
    editor.spec = { name: isNamedAfterCode ? value : name, text: edited(text, key, value) };
    accept();
  });

  function state() {
    const { name, text } = editor.spec;
    const tab = tabs.chosen === "rtl" ? [] : [["tab", tabs.chosen]];
    return new URLSearchParams([["name", name], ["spec", text], ...tab, ...controls.changed()]);
  }

  /** The visitor has made the spec their own. */
  function accept() {
    cutLink.hidden = true;
    refresh();
  }

  function refresh() {
    const named = editor.checked();
    const spec = cutLink.hidden ? named : undefined;
    makePlain(find("[name=samples]", HTMLTextAreaElement));
    showInForm(editor.spec.text);
    examples.value = catalogue.examples.find(({ name, text }) => name === spec?.name && text === spec.text)?.name ?? "";
    find("#address-field", HTMLElement).hidden = !designsIn(editor.spec.text).some((design) => design.has("address_width"));
    find("[name=address]", HTMLInputElement).disabled = find("#address-field", HTMLElement).hidden;
    for (const place of document.querySelectorAll(".spec-file")) place.textContent = `${named?.name ?? "spec"}.yaml`;
    // The RTL is always made, since that is what finds a mistake.
    rtl.update(spec);
    for (const [id, panel] of Object.entries(others)) {
      if (id === tabs.chosen) panel.update(spec);
      else panel.pause();
    }
    if (cutLink.hidden) writeAddress(state());
  }

  function load() {
    const { state, isCut } = readAddress();
    const text = state.get("spec") ?? (isCut ? "" : null);
    cutLink.hidden = !isCut;
    editor.spec =
      text === null
        ? { name: "crc", text: edited("", "code", "crc") }
        : { name: state.get("name") ?? "design", text };
    tabs.choose(state.get("tab"));
    controls.restore(state);
    for (const panel of panels) panel.forget();
    refresh();
  }

  /** @param {Spec} spec */
  function replaceSpec(spec) {
    keepInHistory();
    editor.spec = spec;
    accept();
  }

  for (const panel of panels) panel.onChooseFile = refresh;
  find("button", HTMLButtonElement, cutLink).addEventListener("click", accept);
  rtl.onMistake = (mistake) => editor.mark(mistake?.line ? mistake : undefined);
  others.find.onAnswer = ({ stdout }) => {
    if (!entriesOf(stdout)?.has("code")) return;
    const use = document.importNode(find("#use", HTMLTemplateElement).content, true);
    find("button", HTMLButtonElement, use).addEventListener("click", () => {
      tabs.choose("rtl");
      replaceSpec({ name: "found", text: stdout });
      find("#rtl", HTMLElement).focus();
    });
    find("#find .output", HTMLElement).append(use);
  };
  examples.addEventListener("change", () => {
    const example = catalogue.examples.find(({ name }) => name === examples.value);
    if (example) replaceSpec(example);
  });
  for (const form of forms) {
    form.addEventListener("input", refresh);
    form.addEventListener("submit", (event) => event.preventDefault());
  }
  copyOnClick(find("#share", HTMLButtonElement), () => (cutLink.hidden ? linkTo(state()) : location.href));
  find("#save-spec", HTMLButtonElement).addEventListener("click", () => {
    download(`${editor.checked()?.name ?? "spec"}.yaml`, editor.spec.text);
  });
  addEventListener("hashchange", load);
  load();
}
