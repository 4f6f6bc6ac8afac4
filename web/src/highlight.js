// Colours source text.

import c from "highlight.js/lib/languages/c";
import verilog from "highlight.js/lib/languages/verilog";
import vhdl from "highlight.js/lib/languages/vhdl";
import { createLowlight } from "lowlight";
import { make } from "./dom.js";

const lowlight = createLowlight({ c, verilog, vhdl });
const LANGUAGES = new Map(Object.entries({ v: "verilog", sv: "verilog", vh: "verilog", vhd: "vhdl", h: "c" }));
/** Longer texts would hold up typing. */
const MOST_COLOURED = 40_000;

/**
 * @param {string} path
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function highlighted(path, text) {
  const language = LANGUAGES.get(path.split(".").pop() ?? "");
  return language && text.length <= MOST_COLOURED ? lowlight.highlight(language, text).children.map(nodeOf) : [text];
}

/**
 * @param {import("hast").RootContent} node
 * @returns {Node | string}
 */
function nodeOf(node) {
  if (node.type !== "element") return node.type === "text" ? node.value : "";
  return make("span", { className: [node.properties.className].flat().join(" ") }, ...node.children.map(nodeOf));
}
