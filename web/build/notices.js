// The licences of all that the site holds: ours, the bundled npm packages' and the linked crates'.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ title: string, licence: string, folder: string }} Part */

/**
 * @param {string} project
 * @param {string[]} sources The files that were bundled.
 */
export function notices(project, sources) {
  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const { title, licence, folder } of [...crates(project), ...packages(sources)]) {
    const files = readdirSync(folder, { withFileTypes: true });
    const texts = files
      .filter((file) => file.isFile() && /^(licen[sc]e|copying|copyright|notice)/i.test(file.name))
      .map((file) => readFileSync(join(folder, file.name), "utf8").trim());
    for (const text of texts.length ? texts : ["These come with the name of their licence, and no text."]) {
      users.set(text, [...(users.get(text) ?? []), `${title} (${licence})`]);
    }
  }
  const rule = "=".repeat(80);
  const sections = [...users].map(([text, titles]) => `${rule}\n${titles.join("\n")}\n${rule}\n\n${text}\n`);
  const opening =
    "This site holds eccrtl and the libraries below. It also holds Rust's standard library and\n" +
    "wasi-libc, which are offered under the MIT and Apache 2.0 licences.\n";
  return [opening, ...sections].join("\n");
}

/**
 * @param {string} project
 * @returns {Part[]}
 */
function crates(project) {
  const cargo = (/** @type {string} */ line) =>
    execFileSync("cargo", line.split(" "), { cwd: project, encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = cargo("tree --locked --target wasm32-wasip1 --edges normal,no-proc-macro --prefix none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ name: string, version: string, license: string, manifest_path: string }[]} */
  const all = JSON.parse(cargo("metadata --locked --format-version 1 --filter-platform wasm32-wasip1")).packages;
  return all
    .map((it) => ({ title: `${it.name} v${it.version}`, licence: it.license, folder: dirname(it.manifest_path) }))
    .filter(({ title }) => linked.has(title));
}

/**
 * @param {string[]} sources
 * @returns {Part[]}
 */
function packages(sources) {
  const folders = new Set(sources.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return { title: `${name} v${version}`, licence: license, folder };
  });
}
