// Assembles the static site.
//
//   node web/build/site.js MODULE.wasm FOLDER

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { catalogueOf } from "./catalogue.js";
import { notices } from "./notices.js";

const [modulePath, site] = process.argv.slice(2);
const web = fileURLToPath(new URL("..", import.meta.url));
/** @type {string[]} */
const sources = [];

/** @param {string} entry */
function bundled(entry) {
  const options = /** @type {const} */ ({ bundle: true, minify: true, metafile: true, write: false });
  const { outputFiles, metafile } = buildSync({ ...options, entryPoints: [join(web, entry)], target: "es2022" });
  sources.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

const module = readFileSync(modulePath);
const files = {
  "index.html": readFileSync(join(web, "index.html")),
  "viewer.html": readFileSync(join(web, "viewer.html"), "utf8").replace("/* viewer.js */", () => bundled("src/viewer.js")),
  "icon.svg": readFileSync(join(web, "icon.svg")),
  "style.css": bundled("style.css"),
  "main.js": bundled("src/main.js"),
  "worker.js": bundled("src/worker.js"),
  // Some servers would unpack a name that ends in .gz on the way.
  "eccrtl.bin": gzipSync(module),
  "catalogue.json": JSON.stringify(await catalogueOf(await WebAssembly.compile(module))),
  "licences.txt": notices(join(web, ".."), sources),
};

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
for (const [name, content] of Object.entries(files)) writeFileSync(join(site, name), content);
const bytes = Object.values(files).reduce((sum, content) => sum + Buffer.byteLength(content), 0);
console.log(`${site} holds the site, ${(bytes / 1e6).toFixed(1)} MB. To see it: python3 -m http.server -b localhost -d ${site}`);
