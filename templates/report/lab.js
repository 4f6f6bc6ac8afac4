// The lab's state, and what the controls do to it.

/** @type {Setup} */
const setup = JSON.parse(byId("setup").textContent ?? "");
const textBox = /** @type {HTMLInputElement} */ (byId("text"));
const lsbFirst = setup.lsbFirst && setup.block !== undefined;
/** @type {{data: number[], errors: number[]}} */
const inputs = { data: [], errors: [] };
let codec = makeCodec(setup, 0);
let clock = 0;
/** @type {Show[]} */
let shows = [];

/** @param {number[]} word @returns {string} */
function written(word, fromBit0 = lsbFirst) {
  return (fromBit0 ? word : [...word].reverse()).join("");
}

/** The text's UTF-8, with the first bit sent at the top. @returns {number[]} */
function typedMessage() {
  const bits = [...new TextEncoder().encode(textBox.value)].flatMap((byte) =>
    Array.from({ length: 8 }, (_, time) => (byte >> (setup.register?.reflectIn ? time : 7 - time)) & 1),
  );
  return bits.reverse();
}

function start() {
  inputs.data = setup.block ? setup.block.dataPositions.map(() => 0) : typedMessage();
  codec = makeCodec(setup, inputs.data.length);
  inputs.errors = codec.encode(inputs.data).map(() => 0);
  clock = 0;
  draw();
}

function draw() {
  const order = inputs.errors.map((_, bit) => (lsbFirst ? bit : inputs.errors.length - 1 - bit));
  shows = [drawBits(codec, order, toggle), drawVenn(codec, toggle), showVerdict, showRegister];
  update();
}

/** @type {Toggle} */
function toggle(kind, bit) {
  inputs[kind][bit] ^= 1;
  update();
}

function update() {
  const sent = codec.encode(inputs.data);
  const received = xor(sent, inputs.errors);
  const state = { ...inputs, sent, received, decoded: codec.decode(received) };
  shows.forEach((show) => show(state));
}

/** @param {State} state */
function showVerdict({ data, errors, sent, received, decoded }) {
  byId("sent").textContent = written(sent);
  byId("received").textContent = written(received);
  byId("syndrome").textContent = written(decoded.syndrome, false);
  byId("data").textContent = written(decoded.data);
  byId("status").textContent = decoded.status;
  const wrong = errors.filter(Boolean).length;
  const isRight = !xor(data, decoded.data).includes(1);
  const outcome =
    decoded.status === "uncorrectable" ? "the alarm is raised" : isRight ? "the data is right" : "the decoder is FOOLED";
  byId("remark").textContent = `— ${wrong} wrong bit${wrong === 1 ? "" : "s"}, and ${outcome}.`;
}

/** @param {State} state */
function showRegister({ data, received }) {
  if (!setup.register) {
    return;
  }
  const plain = codec.inverted ? xor(received, codec.inverted) : received;
  const bits = codec.sendOrder?.map((bit) => plain[bit]) ?? [...plain].reverse();
  clock = Math.min(clock, bits.length);
  const stages = clocked(setup.register, bits.slice(0, clock));
  drawStages(setup.register.taps, stages);
  byId("queue").textContent = `taken ${bits.slice(0, clock).join("")} | to come ${bits.slice(clock).join("")}`;
  byId("clock").textContent = `${clock} of ${bits.length}`;
  byId("register").textContent = written(stages, false);
  const residue = setup.block ? stages.map(() => 0) : clocked(setup.register, codec.encode([]).reverse());
  byId("phase").textContent =
    clock === bits.length
      ? `— a good word ends in ${written(residue, false)}.`
      : clock === data.length
        ? "— the data is in, and this is its remainder."
        : `— the next feedback is ${bits[clock] ^ stages[stages.length - 1]}.`;
}

/** @param {string} id @param {() => unknown} change */
function onClick(id, change) {
  byId(id).onclick = () => {
    change();
    update();
  };
}

onClick("clear", () => inputs.errors.fill(0));
onClick("step", () => clock++);
onClick("run", () => (clock = Infinity));
onClick("reset", () => (clock = 0));
textBox.oninput = start;
byId("message").hidden = setup.block !== undefined;
byId("divider").hidden = setup.register === undefined;
start();

// The table wraps to the page's width, which printing changes too.
let drawnWidth = byId("lab").clientWidth;
function fit() {
  if (drawnWidth !== byId("lab").clientWidth) {
    drawnWidth = byId("lab").clientWidth;
    draw();
  }
}
window.addEventListener("resize", fit);
window.matchMedia("print").addEventListener("change", fit);
