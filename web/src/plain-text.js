// Makes text look as the command reads it. This follows `plain_text` in generator/spec/files.rs.

/**
 * A text box draws U+2028 within a line, where it could hide a key behind a `#`. So could the
 * marks that turn the direction of writing.
 * @param {string} text
 */
export function plain(text) {
  return text
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/[\ufeff\u200b\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069]/g, "")
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/[\u2018\u2019]/g, "'");
}

/**
 * Leaves the caret where it is.
 * @param {HTMLTextAreaElement} box
 */
export function makePlain(box) {
  const text = plain(box.value);
  if (text === box.value) return;
  const caret = plain(box.value.slice(0, box.selectionEnd)).length;
  box.value = text;
  box.setSelectionRange(caret, caret);
}
