// The panels' controls, to and from the address. It holds only those that were changed.

/** @param {HTMLFormElement[]} forms */
export function controlsOf(forms) {
  // A panel fills its own lists of designs and files, so only the wish for one is kept.
  const wishes = forms.flatMap(({ parentElement: panel }) =>
    panel ? ["design", "file"].map((list) => ({ name: `${panel.id}_${list}`, data: panel.dataset, list })) : [],
  );
  /** @returns {[string, unknown][]} */
  const values = () => [
    ...forms.flatMap((form) => [...new FormData(form)]).filter(([name]) => name !== "design"),
    ...wishes.map(({ name, data, list }) => /** @type {[string, string]} */ ([name, data[list] ?? ""])),
  ];
  const defaults = new Map(values());
  return {
    changed: () => values().flatMap(([name, value]) => (value === defaults.get(name) ? [] : [[name, String(value)]])),

    /** @param {URLSearchParams} state */
    restore(state) {
      for (const { name, data, list } of wishes) data[list] = state.get(name) ?? "";
      for (const form of forms) {
        form.reset();
        for (const control of form.elements) set(control, state.get(control.getAttribute("name") ?? ""));
      }
    },
  };
}

/**
 * A link can choose only what the control offers.
 * @param {Element} control
 * @param {string | null} value
 */
function set(control, value) {
  if (value === null) return;
  if (control instanceof HTMLSelectElement) {
    if ([...control.options].some((option) => option.value === value)) control.value = value;
  } else if (control instanceof HTMLInputElement && ["radio", "checkbox"].includes(control.type)) {
    if (control.value === value) control.checked = true;
  } else if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement) {
    control.value = value;
  }
}
