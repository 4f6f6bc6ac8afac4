// The form, the YAML, the address and the RTL tell of the same spec.

import assert from "node:assert/strict";
import { answer, link, visit } from "./visit.js";

const MODBUS = "code: crc\npreset: CRC-16/MODBUS\ndata_width: 64";

await visit(async (page, home) => {
  const yaml = page.getByLabel("Spec in YAML");
  const field = (label) => page.getByLabel(label, { exact: true });
  const goTo = async (address) => {
    await page.evaluate(
      (address) =>
        new Promise((resolve) => {
          globalThis.addEventListener("hashchange", resolve, { once: true });
          globalThis.location.href = address;
        }),
      address,
    );
  };

  // A link by hand needs no length. One that the page made gives nothing, wherever it is cut.
  await page.goto(link(home, { name: "m", spec: MODBUS }));
  assert.match(await answer(page), /MODBUS on 64 bits/);
  await page.waitForURL(/#length=/);
  const whole = page.url();
  const warning = page.getByText("cut short");
  for (const end of [whole.length - 1, whole.lastIndexOf("%") + 1, whole.indexOf("spec="), whole.indexOf("&"), home.length + 4]) {
    await goTo(whole.slice(0, end));
    assert.ok(await warning.isVisible(), whole.slice(0, end));
    assert.doesNotMatch(await answer(page, "rtl", "idle"), /module/);
  }
  await goTo(whole.slice(0, -1));
  await page.reload();
  await page.getByRole("button", { name: "Use it as it is" }).click();
  assert.match(await answer(page), /MODBUS on 6 bits/);

  // The chosen file outlasts a reload, and follows the address.
  await page.getByRole("combobox", { name: "files" }).selectOption("m_engine.v");
  await page.waitForURL(/m_engine/);
  await page.reload();
  assert.match(await answer(page), /module m_engine/);
  assert.ok(await warning.isHidden());
  await goTo(link(home, { name: "m", spec: MODBUS.slice(0, -1) }));
  assert.doesNotMatch(await answer(page), /module m_engine/);

  // The old RTL is out of sight from the first key stroke.
  const seen = await yaml.evaluate((box) => {
    const isSeen = () => document.querySelector("#rtl pre").checkVisibility({ visibilityProperty: true });
    const before = isSeen();
    box.value += "4";
    box.dispatchEvent(new Event("input"));
    return [before, isSeen()];
  });
  assert.deepEqual(seen, [true, false]);

  // Back also changes the field that has the focus. A folded key is named.
  await page.getByLabel("Start from an example").selectOption("can_fd");
  await page.getByText("More options (set: init)").waitFor();
  await field("Data width").fill("32");
  await page.goBack();
  await page.waitForFunction((text) => document.querySelector("#yaml").value === text, MODBUS);
  assert.equal(await field("Data width").inputValue(), "64");

  // Back works even straight after a choice, while the address still waits to be written.
  await yaml.evaluate((box) => {
    box.dispatchEvent(new Event("input"));
    box.dispatchEvent(new Event("input"));
    const examples = document.querySelector("#example");
    examples.value = "can_fd";
    examples.dispatchEvent(new Event("change"));
    globalThis.history.back();
  });
  await page.waitForFunction((text) => document.querySelector("#yaml").value === text, MODBUS);

  // Whatever the command takes for a line break is shown as one.
  for (const lineBreak of "\u2028\u2029\u0085") {
    await goTo(link(home, { spec: `\ufeff${MODBUS} # \u202ex${lineBreak}init:\u00a00x1234` }));
    assert.equal(await yaml.inputValue(), `${MODBUS} # x\ninit: 0x1234`);
    await yaml.press("Control+Home");
    await page.keyboard.insertText(`# y${lineBreak}xor_out: 1`);
    await page.keyboard.insertText("\n");
    assert.equal(await yaml.inputValue(), `# y\nxor_out: 1\n${MODBUS} # x\ninit: 0x1234`);
    assert.equal(await field("Init").inputValue(), "0x1234");
  }
  await yaml.fill("\ufeffcode: sec\n...\n");
  await field("Data width").fill("4");
  assert.equal(await yaml.inputValue(), "code: sec\ndata_width: 4\n...\n");

  // A form that cannot show the spec is empty, and says why.
  for (const [text, why] of [["name: a\ncode: golay\n---\ncode: golay", /one design/], ["code: [", /cannot read/]]) {
    await yaml.fill(text);
    assert.match(await page.locator(".locked:visible").innerText(), why);
    assert.deepEqual([await field("Code").inputValue(), await field("Data width").inputValue()], ["", ""]);
  }

  // A mark goes with its mistake, even if nothing can be made.
  await answer(page, "rtl", "failed");
  assert.ok(await page.locator("#band").isVisible());
  await field("File name").fill("my crc");
  await yaml.fill(MODBUS);
  assert.ok(await page.locator("#band").isHidden());
  assert.equal(await page.locator("#mistake").innerText(), "");

  // A fix names the control, and the answer comes before its working.
  await goTo(link(home, { spec: "code: crc\npreset: CRC-16/MODBUS", tab: "words", message: "123456789" }));
  assert.match(await answer(page, "words", "failed"), /--text is Text under “Written as”/);
  await page.getByLabel("Written as").selectOption("text");
  await answer(page, "words");
  const [result, working] = await page.locator("#words pre").allTextContents();
  assert.equal(result, "crc 0x4b37\n");
  assert.match(working, /There are 72 bits/);
});
