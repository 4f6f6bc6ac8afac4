// Uses each part of the site as a new visitor would.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { SITE, answer, downloaded, link, visit, zipped } from "./visit.js";

await visit(async (page, home) => {
  const yaml = page.getByLabel("Spec in YAML");
  const field = (label) => page.getByLabel(label, { exact: true });
  const tab = (name) => page.getByRole("tab", { name }).click();
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const tabTo = async (target) => {
    for (let presses = 0; !(await target.evaluate((it) => it === document.activeElement)); presses++) {
      assert.ok(presses < 25, `the keyboard does not reach ${target}`);
      await page.keyboard.press("Tab");
    }
  };

  // By keyboard alone: a CRC's Verilog, then its VHDL, then the catalogue's check value.
  await page.goto(home);
  assert.match(await answer(page), /module crc_step/);
  await tabTo(field("Data width"));
  await page.keyboard.type("16");
  await tabTo(field("Preset"));
  await page.keyboard.type("CRC-16/MODBUS");
  assert.equal(await yaml.inputValue(), "code: crc\npreset: CRC-16/MODBUS\ndata_width: 16\n");
  assert.match(await answer(page), /CRC-16\/MODBUS on 16 bits[^]*module crc_step/);
  await tabTo(field("Verilog"));
  await page.keyboard.press("ArrowRight");
  assert.match(await answer(page), /entity crc_step is/);
  await tabTo(page.getByRole("combobox", { name: "4 files" }));
  await page.keyboard.press("ArrowDown");
  await tabTo(page.getByRole("button", { name: "Copy", exact: true }));
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const engine = await downloaded(page, "Download");
  assert.equal(engine.name, "crc_engine.vhd");
  assert.match(engine.bytes.toString(), /entity crc_engine is/);
  assert.equal(await clipboard(), engine.bytes.toString());
  await field("Testbenches").check();
  await answer(page);
  assert.ok((await zipped(page)).has("rtl/crc_engine_tb.vhd"));
  await field("Testbenches").uncheck();
  await field("Data width").fill("8");
  await page.getByRole("tab", { name: "RTL" }).press("ArrowRight");
  await tabTo(page.getByLabel("Written as"));
  await page.keyboard.type("Text");
  await tabTo(page.getByLabel("Words or message"));
  await page.keyboard.type("123456789");
  assert.match(await answer(page, "words"), /crc 0x4b37/);

  // A link, and a reload, bring all of that back.
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.waitForURL((url) => url.hash.includes("123456789"));
  assert.equal(await clipboard(), page.url());
  await page.reload();
  assert.match(await answer(page, "words"), /crc 0x4b37/);
  await page.getByLabel("Words or message").fill("é€ж".repeat(9));
  assert.match(await answer(page, "words"), /There are 504 bits/);

  // A mistake shows at its line with its fix, and no RTL can be had, not even for a moment.
  await tab("RTL");
  await yaml.fill("code: hsiao\ndata_widht: 4\n");
  assert.equal(await page.locator("#rtl .output:not([inert]) button").count(), 0);
  await answer(page, "rtl", "failed");
  assert.match(await page.locator("#mistake").innerText(), /^Line 2: .*data_widht[^]*Fix: .*data_width/);
  assert.ok(await page.locator("#band").isVisible());
  assert.equal(await page.locator("#rtl .output *").count(), 0);

  // The form keeps what was typed.
  await yaml.fill("# Ours\ncode: crc   # why\npolynomial: 0x07 # ATM\nwidth: 8\ndata_width: 4\nrename: {data_i: din}");
  await field("Data width").fill("[8, ");
  await field("Data width").fill("0x10");
  await field("Code").selectOption("hamming");
  const kept = "# Ours\ncode: hamming   # why\n# for crc: polynomial: 0x07 # ATM\n# for crc: width: 8\ndata_width: 0x10\nrename: {data_i: din}\nprotection: sec\n";
  assert.equal(await yaml.inputValue(), kept);
  assert.match(await answer(page), /entity hamming_encoder is[^]*din/);
  assert.equal(await page.locator("#mistake").innerText(), "");
  await yaml.fill("{code: secded, data_width: [4, 8]} # flow");
  await page.getByText("More options").click();
  await field("ram").check();
  assert.match(await yaml.inputValue(), /data_width: \[4, 8\]\n[^]*# flow[^]*extras: \[ram\]\n/);
  await tab("Exercises");
  await answer(page, "exercises");
  await page.locator("#exercises").getByLabel("Design").selectOption("hamming_8");
  await page.waitForURL(/hamming_8/);
  await page.reload();
  assert.match(await answer(page, "exercises"), /hamming_8_key\.html/);

  // Every code gives RTL as soon as it is chosen.
  await page.goto(home);
  await answer(page);
  for (const code of (await field("Code").locator("option").allTextContents()).slice(1)) {
    await field("Code").selectOption(code);
    assert.ok((await answer(page)).includes(`module ${code.replace("-", "_")}_`), code);
  }

  // An example, which Back undoes; its words, report, exercises and board.
  const before = await yaml.inputValue();
  await page.getByLabel("Start from an example").selectOption("hamming_7_4");
  assert.match(await answer(page), /module hamming_7_4_encoder/);
  await page.goBack();
  await page.waitForFunction((text) => document.querySelector("#yaml").value === text, before);
  await page.getByLabel("Start from an example").selectOption("hamming_7_4");
  await tab("Encode and decode");
  await page.getByRole("radio", { name: "Decode" }).check();
  await page.getByLabel("Words or message").fill("1010101");
  await page.getByLabel("Bits to flip first").fill("5");
  assert.match(await answer(page, "words"), /Flipping position 6[^]*data 1101/);
  await tab("Report");
  const report = page.frameLocator("#report iframe");
  await report.getByRole("link", { name: "Live lab" }).click();
  const lab = await report.locator("#lab").innerText();
  await report.locator("#bits button").last().click();
  assert.notEqual(await report.locator("#lab").innerText(), lab);
  await tab("Exercises");
  await page.getByLabel("Sheets").fill("2");
  await answer(page, "exercises");
  await page.frameLocator("#exercises iframe").getByText("Encode").first().waitFor();
  assert.ok((await zipped(page)).has("exercises/hamming_7_4_sheet_002.html"));
  await tab("Board");
  await page.getByLabel("FPGA board").selectOption("icebreaker");
  await answer(page, "board");
  assert.ok((await zipped(page)).has("board/hamming_7_4_on_icebreaker.pcf"));
  await tab("Verify");
  assert.match(await page.locator("#verify").innerText(), /need the command line[^]*eccrtl prove hamming_7_4\.yaml --dir rtl/);

  // Two captured frames give a CRC, and that gives RTL.
  await tab("Find a CRC");
  await page.getByLabel("Captured frames").fill("05 01 04 01 02 44 63\n05 00 02 01 00 34 8a");
  assert.match(await answer(page, "find"), /preset: CRC-16\/KERMIT/);
  await page.getByRole("button", { name: "Generate its RTL" }).click();
  assert.match(await answer(page), /CRC-16\/KERMIT[^]*module found_step/);

  // Long work can be cancelled, and a newer spec overtakes it.
  await yaml.fill("code: hsiao\ndata_width: 2048\neffort: high\n");
  await page.getByRole("button", { name: "Cancel" }).click();
  await answer(page, "rtl", "cancelled");
  await page.getByRole("button", { name: "Run again" }).click();
  await answer(page, "rtl", "working");
  await yaml.fill("code: parity\ndata_width: 3\n");
  assert.match(await answer(page), /\[2:0\] +data_i/);

  // On a phone nothing sticks out.
  await page.setViewportSize({ width: 360, height: 740 });
  for (const each of await page.getByRole("tab").all()) {
    await each.click();
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360, await each.innerText());
  }

  // A crash is told, and the page goes on. This module's `_start` traps at once.
  const trap = "0061736d0100000001040160000003020100070a01065f737461727400000a05010300000b";
  await page.route("**/eccrtl.bin", (route) => route.fulfill({ body: gzipSync(Buffer.from(trap, "hex")) }));
  await page.goto(link(home, {}));
  await page.reload();
  assert.match(await answer(page, "rtl", "failed"), /eccrtl crashed/);
  await field("Data width").fill("16");
  assert.match(await answer(page, "rtl", "failed"), /eccrtl crashed/);

  await page.goto(`file://${SITE}/index.html`);
  await page.getByText("python3 -m http.server").waitFor();
});
