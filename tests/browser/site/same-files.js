// Downloads examples' zips from the site, and holds each to what the native command writes.
//
//   node same-files.js ECCRTL rtl|testbench|report|exercises|board [EXAMPLE...]
//
// With no example, it takes all of specs/.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { PROJECT, link, visit, zipped } from "./visit.js";

const COMMANDS = {
  rtl: "generate SPEC --lang verilog,vhdl,c",
  testbench: "generate SPEC --lang verilog,vhdl,c --testbench",
  report: "report SPEC",
  exercises: "exercises SPEC --variants 4 --seed 1",
  board: "board SPEC --board basys3",
};
const [eccrtl, kind, ...chosen] = process.argv.slice(2);
const all = readdirSync(join(PROJECT, "specs")).map((file) => basename(file, ".yaml"));
const tab = kind === "testbench" ? "rtl" : kind;

async function native(example) {
  const [folder, spec] = [mkdtempSync(`${example}-`), `${example}.yaml`];
  copyFileSync(join(PROJECT, "specs", spec), join(folder, spec));
  await promisify(execFile)(eccrtl, COMMANDS[kind].replace("SPEC", spec).split(" "), { cwd: folder });
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

function differences(ours, theirs) {
  const paths = [...new Set([...ours.keys(), ...theirs.keys()])];
  return paths.filter((path) => !ours.has(path) || !theirs.has(path) || Buffer.compare(ours.get(path), theirs.get(path)));
}

await visit(async (page, home) => {
  await page.goto(link(home, { tab, lang: "verilog,vhdl,c", ...(kind === "testbench" && { testbench: "on" }) }));
  const fromSite = async (example) => {
    await page.getByLabel("Start from an example").selectOption(example);
    await page.locator(`#${tab}:not([data-state=working])`).waitFor({ timeout: 900_000 });
    assert.equal(await page.locator(`#${tab} .mistake`).textContent(), "", example);
    return zipped(page);
  };
  const different = [];
  for (const example of chosen.length ? chosen : all) {
    const [expected, found] = await Promise.all([native(example), fromSite(example)]);
    different.push(...differences(expected, found));

    // One wrong bit, or one missing file, would have shown.
    const last = [...found.keys()].find((path) => path.includes("/"));
    found.get(last)[0] ^= 1;
    assert.ok(differences(expected, found).includes(last));
    found.delete(last);
    assert.ok(differences(expected, found).includes(last));
    console.log(`${example}: ${expected.size} files`);
  }
  assert.deepEqual(different, []);
});
