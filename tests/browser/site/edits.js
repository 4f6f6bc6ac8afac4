// What the form does to a spec's text, and which commands are shown. This needs no browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { commandLine, COMMANDS } from "../../../web/src/commands.js";
import { editsOf } from "../../../web/src/edits.js";
import { entriesOf } from "../../../web/src/spec-text.js";

const catalogue = JSON.parse(readFileSync(new URL("../../../target/web/catalogue.json", import.meta.url)));
const keysOf = (text) => Object.fromEntries([...entriesOf(text)].map(([key, { value }]) => [key, value]));
/** Each edit is written as `key: value`. With no memory between them, as after a reload. */
const after = (text, ...edits) => edits.reduce((text, edit) => editsOf(catalogue)(text, ...edit.split(": ")), text);

// One CRC's details never pass to the next, not even by way of another code.
const CAN = "code: crc\npreset: CRC-17/CAN-FD\ninit: 0x10000\ncheck: 0x1\ndata_width: 1\n";
const ARC = { code: "crc", preset: "CRC-16/ARC", data_width: "1" };
assert.equal(after(CAN, "preset: CRC-16/ARC"), "code: crc\npreset: CRC-16/ARC\n# init: 0x10000\n# check: 0x1\ndata_width: 1\n");
assert.deepEqual(keysOf(after(CAN, "preset: CRC-16/ARC", "code: sec", "code: crc")), ARC);
assert.deepEqual(keysOf(after(CAN, "polynomial: x^3 + 1")), { code: "crc", polynomial: "x^3 + 1", data_width: "1" });
assert.equal(after(CAN, "preset: CRC-17/CAN-FD "), CAN);

// No code's starter passes to another.
for (const from of catalogue.codes) {
  const text = after("", `code: ${from.name}`, "data_width: 12");
  for (const { name, starter } of catalogue.codes) {
    assert.deepEqual(keysOf(after(text, `code: ${name}`)), { code: name, ...starter, data_width: "12" }, `${from.name} to ${name}`);
  }
}

// What was set aside comes back, whatever was edited in between.
const MODBUS = "code: crc\npreset: CRC-16/MODBUS # ours\ndata_width: 16\n";
assert.equal(after(MODBUS, "code: hamming", "code: crc"), MODBUS);
assert.deepEqual(keysOf(after(MODBUS, "code: cyclic", "polynomial: 10011", "code: crc")), keysOf(MODBUS));
const RAM = "code: sec\ndata_width: 5\ndepth: 16\n";
assert.equal(after(RAM, "code: crc", "code: hsiao"), RAM.replace("sec", "hsiao"));
const MATRIX = "code: matrix\ngenerator_matrix: |\n  1 0 1\n\n  0 1 1\nlatency: 1\n";
assert.equal(after(MATRIX, "code: sec", "code: matrix"), MATRIX);
for (const { name, text } of catalogue.examples) {
  const { code } = keysOf(text);
  const back = keysOf(after(text, `code: ${code === "parity" ? "crc" : "parity"}`, `code: ${code}`));
  for (const [key, value] of Object.entries(keysOf(text))) {
    // A width of 32 cannot be told from parity's starter, nor one of 8 from a CRC's.
    if (key !== "data_width") assert.equal(back[key], value, `${name}: ${key}`);
  }
}

// Arrow keys pass through codes whose starters have the visitor's own width.
const edited = editsOf(catalogue);
const walked = ["bch", "cyclic", "crc", "hsiao"].reduce((text, code) => edited(text, "code", code), "code: sec\ndata_width: 4\n");
assert.equal(walked, "code: hsiao\ndata_width: 4\n");

// A new key goes inside the design.
for (const [start, end] of [["", "...\n"], ["---\n", "... # end"], ["%YAML 1.1\n---\n", "---\n"], ["---\n---\n", ""]]) {
  assert.equal(after(`${start}code: sec\n${end}`, "latency: 1"), `${start}code: sec\nlatency: 1\n${end}`);
}
assert.equal(after("---\n...\n", "code: golay"), "---\ncode: golay\n...\n");
assert.equal(after("code: sec\n", "header: a\u2028latency:1"), "code: sec\nheader: a latency:1\n");

// No character that sh, PowerShell or cmd.exe acts on is ever shown.
const shown = (values) => commandLine(COMMANDS.words.job({ name: "c", text: "" }, (name) => ({ action: "decode", ...values })[name] ?? ""));
for (const sign of "'\"`$%!^&|;<>(){}[]*?~#@\\\u2018\u201c\u2013\0") {
  const unsafe = `a${sign}`;
  assert.equal(shown({ form: "text", message: unsafe }), `eccrtl decode c.yaml --explain --hex ${Buffer.from(unsafe).toString("hex")}`);
  for (const control of ["message", "address", "flip", "design"]) {
    for (const form of ["words", "hex"]) assert.equal(shown({ form, message: "1", [control]: unsafe }), undefined, unsafe);
  }
}
assert.equal(shown({ form: "text", message: "a\n" }), "eccrtl decode c.yaml --explain --hex 610a");
