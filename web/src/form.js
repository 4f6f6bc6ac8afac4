// The form beside the YAML. It has a control for each key that the chosen code takes.

import { find, make, withCode } from "./dom.js";
import { isSpecific } from "./edits.js";
import { designsIn, entriesOf } from "./spec-text.js";

/** @import { Catalogue, Key } from "../build/catalogue.js" */
/** @import { Entry } from "./spec-text.js" */
/** @typedef {{ element: HTMLElement, show: (entry?: Entry) => void }} Field */

/** In sight for any code that has them, beside the keys that it cannot do without. */
const IN_SIGHT = ["data_width", "preset", "polynomial", "width"];

/**
 * @param {Catalogue} catalogue
 * @param {(key: string, value: string) => void} onEdit
 * @returns {(text: string) => void} Shows a spec.
 */
export function specForm({ codes, keys }, onEdit) {
  const form = find("#keys", HTMLFieldSetElement);
  const fields = new Map(keys.map((key) => [key.name, fieldOf(key, (value) => onEdit(key.name, value))]));
  const elementsOf = (/** @type {string[]} */ names) => names.flatMap((name) => fields.get(name)?.element ?? []);
  const codeField = elementsOf(["code"])[0];
  find("#code", HTMLElement).append(codeField);
  let arrangedFor = "";

  return (text) => {
    const entries = entriesOf(text);
    form.disabled = !entries;
    find("#several-designs", HTMLElement).hidden = Boolean(entries) || designsIn(text).length < 2;
    find("#unreadable", HTMLElement).hidden = Boolean(entries) || designsIn(text).length > 1;
    const code = codes.find(({ name }) => name === entries?.get("code")?.value);
    // While a code is half typed the form stays as it is, or the YAML would jump.
    if (code && code.name !== arrangedFor) {
      arrangedFor = code.name;
      const own = keys.filter((key) => key.codes.includes(code.name) && key.name !== "code");
      // The keys that few codes have say most about this one.
      const names = own.sort((a, b) => Number(isSpecific(b)) - Number(isSpecific(a))).map(({ name }) => name);
      const main = [...new Set([...IN_SIGHT, ...Object.keys(code.starter)])].filter((it) => names.includes(it));
      find("#main-keys", HTMLElement).replaceChildren(...elementsOf(main));
      find("#more-keys", HTMLElement).replaceChildren(...elementsOf(names.filter((name) => !main.includes(name))));
      find("small", HTMLElement, codeField).textContent = code.summary;
    }
    find("small", HTMLElement, codeField).style.visibility = code ? "" : "hidden";
    for (const [name, field] of fields) field.show(entries?.get(name));
    const folded = [...fields].filter(([name, { element }]) => entries?.has(name) && element.closest("#more-keys"));
    find("#folded", HTMLElement).textContent = folded.length ? `(set: ${folded.map(([name]) => name).join(", ")})` : "";
  };
}

/**
 * @param {Key} key
 * @param {(value: string) => void} onEdit
 * @returns {Field}
 */
function fieldOf(key, onEdit) {
  const title = key.name[0].toUpperCase() + key.name.slice(1).replaceAll("_", " ");
  if (key.isList) return checkboxes(key, title, onEdit);
  const id = `key-${key.name}`;
  const control = document.createElement(key.choices.length ? "select" : "input");
  Object.assign(control, { id, spellcheck: false, autocomplete: "off", autocapitalize: "off" });
  // Only the key stroke itself may leave the control unlike the spec, as with a space at the end.
  let isBeingTyped = false;
  control.addEventListener("input", () => {
    isBeingTyped = control instanceof HTMLInputElement;
    onEdit(control.value);
    isBeingTyped = false;
  });
  control.setAttribute("aria-describedby", `${id}-help`);
  const help = make("small", { id: `${id}-help` }, ...withCode(key.help));

  const unset = new Option("not set", "");
  unset.disabled = key.name === "code";
  const unknown = new Option();
  if (key.choices.length) control.append(unset, ...key.choices.map((choice) => new Option(choice)));
  return {
    element: make("div", { className: `field ${id}` }, make("label", { htmlFor: id }, title), control, help),
    show(entry) {
      const value = entry?.isLong ? "see the YAML" : (entry?.value ?? "");
      control.disabled = Boolean(entry?.isLong);
      if (key.choices.length && value && !key.choices.includes(value)) {
        unknown.text = value;
        control.append(unknown);
      } else {
        unknown.remove();
      }
      if (!isBeingTyped) control.value = value;
    },
  };
}

/**
 * @param {Key} key
 * @param {string} title
 * @param {(value: string) => void} onEdit
 * @returns {Field}
 */
function checkboxes(key, title, onEdit) {
  const boxes = key.choices.map((value) => make("input", { type: "checkbox", value }));
  const labels = boxes.map((box) => make("label", { className: "check" }, box, box.value));
  const element = make("fieldset", { className: "field several" }, make("legend", {}, title), ...labels);
  /** @type {string[]} */
  let items = [];
  for (const box of boxes) {
    box.addEventListener("input", () => {
      const now = box.checked ? [...items, box.value] : items.filter((item) => item !== box.value);
      onEdit(now.length ? `[${now.join(", ")}]` : "");
    });
  }
  return {
    element,
    show(entry) {
      items = entry?.items ?? [];
      element.disabled = Boolean(entry?.isLong);
      for (const box of boxes) box.checked = items.includes(box.value);
    },
  };
}
