import js from "@eslint/js";
import globals from "globals";

// The report's files are joined into one script, so each sees the others' functions.
const shared = (...names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default [
  js.configs.recommended,
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, document: "readonly" } } },
  { files: ["templates/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  {
    files: ["templates/report/lab.js"],
    languageOptions: {
      globals: shared("byId", "clocked", "drawBits", "drawStages", "drawVenn", "makeCodec", "xor"),
    },
  },
];
