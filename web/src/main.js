// Loads the command and its catalogue, and starts the page or says why it cannot.

import { start } from "./app.js";
import { find } from "./dom.js";

/** @param {string} file */
async function fetched(file) {
  const response = await fetch(file);
  if (!response.ok) throw new Error(`${file}: ${response.status} ${response.statusText}`);
  return response;
}

/**
 * The module is stored packed, since many servers would send it as it is.
 * @param {Response} response
 */
function compiled({ body }) {
  const unpacked = body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }));
}

async function main() {
  try {
    if (location.protocol === "file:") {
      find("#from-disk", HTMLElement).hidden = false;
      return;
    }
    const catalogue = fetched("catalogue.json").then((response) => response.json());
    start(...(await Promise.all([fetched("eccrtl.bin").then(compiled), catalogue])));
    document.body.classList.add("started");
  } catch (cause) {
    find("#not-started", HTMLElement).hidden = false;
    find("#not-started samp", HTMLElement).textContent = String(cause);
  } finally {
    find("#loading", HTMLElement).remove();
  }
}

main();
