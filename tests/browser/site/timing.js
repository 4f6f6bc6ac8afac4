// Times the site beside the native command, and prints the medians.
//
//   node timing.js ECCRTL

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { answer, visit } from "./visit.js";

const VISITS = 5;
const CRC = "code: crc\npreset: CRC-32/ISO-HDLC\ndata_width: 8\n";
const HSIAO = "code: hsiao\ndata_width: 64\n";
const [first, regenerated] = [[], []];

/** In the page: notes the time of the first frame after each answer. */
function watch() {
  const note = () => globalThis.requestAnimationFrame(() => setTimeout(() => (globalThis.shownAt = performance.now())));
  new globalThis.MutationObserver((changes) => {
    if (changes.some(({ target }) => target.id === "rtl" && target.dataset.state === "done")) note();
  }).observe(document, { subtree: true, attributeFilter: ["data-state"] });
  document.addEventListener("input", () => Object.assign(globalThis, { typedAt: performance.now(), shownAt: 0 }), true);
}

// Each visit has a new browser, so nothing is cached or compiled.
for (let count = 0; count < VISITS; count++) {
  await visit(async (page, home) => {
    const wait = async () => (await page.waitForFunction(() => globalThis.shownAt && globalThis.shownAt - (globalThis.typedAt ?? 0))).jsonValue();
    await page.addInitScript(watch);
    await page.goto(home);
    first.push(await wait());
    await page.getByLabel("Spec in YAML").fill(HSIAO);
    regenerated.push(await wait());
    if (!(await answer(page)).includes("Hsiao (72,64)")) throw new Error("this is not the code that was asked for");
  });
}

function native(spec) {
  const cwd = mkdtempSync(join(tmpdir(), "eccrtl-"));
  writeFileSync(join(cwd, "crc.yaml"), spec);
  const start = performance.now();
  execFileSync(process.argv[2], ["generate", "crc.yaml", "--lang", "verilog"], { cwd });
  const time = performance.now() - start;
  rmSync(cwd, { recursive: true });
  return time;
}

const median = (times) => `${(times.sort((a, b) => a - b)[VISITS >> 1] / 1000).toFixed(2)} s`;
const row = (title, times, spec) => console.log(`| ${title} | ${median(times)} | ${median(times.map(() => native(spec)))} |`);
console.log("| until the Verilog shows | Chromium | native command |\n|---|---|---|");
row("from opening the page, CRC-32 on 8 bits", first, CRC);
row("from the last key, Hsiao (72,64)", regenerated, HSIAO);
