import js from "@eslint/js";
import globals from "globals";

const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML", "srcdoc"];

export default [
  js.configs.recommended,
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, document: "readonly" } } },
  { files: ["templates/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["web/build/**"], languageOptions: { globals: globals.node } },
  {
    files: ["web/src/**"],
    languageOptions: { globals: globals.browser },
    // A spec comes from a link, so no text may become markup.
    rules: { "no-restricted-properties": ["error", ...MARKUP.map((property) => ({ property }))] },
  },
];
