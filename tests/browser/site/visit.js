// Serves the site from a sub-path, and visits it in Chromium. A console error, or a request for
// anything but the site's own files, fails the visit.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { launch } from "../launch.js";

export const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));
export const SITE = join(PROJECT, "target/web");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const { unzipSync } = createRequire(join(PROJECT, "web/package.json"))("fflate");

export async function visit(work, options = {}) {
  const files = new Map(readdirSync(SITE).map((name) => [`/some/path/${name}`, readFileSync(join(SITE, name))]));
  const faults = [];
  const server = createServer(({ url }, response) => {
    const path = url.replace(/\/$/, "/index.html");
    if (!files.has(path)) faults.push(`a request for ${url}`);
    response.writeHead(files.has(path) ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "text/plain" });
    response.end(files.get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const home = `http://127.0.0.1:${server.address().port}/some/path/`;
  const browser = await launch();
  try {
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    context.setDefaultTimeout(60_000);
    context.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    context.on("weberror", (fault) => faults.push(String(fault.error())));
    context.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    context.on("request", (request) => {
      const url = request.url();
      if (![home, "data:", "blob:", `file://${SITE}`].some((own) => url.startsWith(own))) faults.push(`a request for ${url}`);
    });
    await work(await context.newPage(), home);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
    server.close();
  }
}

/** Waits for a panel's answer, and gives its text. */
export async function answer(page, panel = "rtl", state = "done") {
  const section = page.locator(`#${panel}:is([data-state=done], [data-state=failed], [data-state=${state}])`);
  await section.waitFor({ state: "attached" });
  const text = await section.textContent();
  assert.equal(await section.getAttribute("data-state"), state, text);
  return text;
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: button, exact: true }).click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The zip of the panel in sight, as a map from path to bytes. */
export async function zipped(page) {
  return new Map(Object.entries(unzipSync((await downloaded(page, "Download zip")).bytes)));
}

export const link = (home, state) => `${home}#${new URLSearchParams(state)}`;
