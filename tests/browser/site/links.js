// Whatever a link holds stays text.

import assert from "node:assert/strict";
import { answer, link, visit } from "./visit.js";

const MARKUP = "</script></textarea>--><img id=planted src=planted onerror=alert(1)><script>alert(1)</script>";
const HAMMING = "code: sec\ndata_width: 4\n";

await visit(async (page, home) => {
  const open = async (state, outcome) => {
    await page.goto("about:blank");
    await page.goto(link(home, state));
    const text = await answer(page, state.tab, outcome);
    for (const frame of page.frames()) assert.equal(await frame.locator("#planted").count(), 0);
    return text;
  };
  const headed = `${HAMMING}header: '${MARKUP}'\n`;
  assert.ok((await open({ spec: headed, tab: "rtl" })).includes(MARKUP));
  assert.equal(await page.getByLabel("Spec in YAML").inputValue(), headed);
  assert.match(await open({ spec: `code: '${MARKUP}'`, tab: "rtl" }, "failed"), /<\/script>/);
  assert.match(await open({ spec: HAMMING, tab: "find", samples: MARKUP }, "failed"), /Line 1/);
  await open({ spec: HAMMING, tab: "board", board: MARKUP, lang: MARKUP });

  // The command is shown to be pasted, so a link must not add to it.
  const command = page.locator("#words .command");
  await open({ spec: "code: crc\npreset: CRC-8/SMBUS", tab: "words", form: "text", message: "a'; b" });
  assert.match(await command.innerText(), / --hex 61273b2062$/);
  await page.getByLabel("Words or message").fill("a  b");
  assert.match(await command.innerText(), / --text "a {2}b"$/);
  await page.getByLabel("Written as").selectOption("words");
  await page.getByLabel("Words or message").fill("1&b");
  assert.equal(await command.innerText(), "");
  assert.ok(await page.locator("#words").getByText("No command is shown").isVisible());
  for (const name of [MARKUP, "../up", "--help", "a; b", ""]) {
    await open({ spec: HAMMING, tab: "rtl", name }, "idle");
    assert.match(await page.locator("#name-mistake").innerText(), /no name for the file/);
  }

  // A report runs its own script, where it cannot reach the page.
  await open({ spec: headed, tab: "report" });
  const lab = page.frameLocator("#report iframe").locator("#bits button").first();
  assert.deepEqual(await lab.evaluate(() => [globalThis.origin, document.querySelector("#planted")]), ["null", null]);

  // Outside a sandbox the viewer shows nothing that it is sent.
  await page.goto(`${home}viewer.html`);
  await page.evaluate(
    () =>
      new Promise((resolve) => {
        globalThis.addEventListener("message", () => setTimeout(resolve));
        globalThis.postMessage("<p id=planted>", "*");
      }),
  );
  assert.equal(await page.locator("#planted").count(), 0);
});
