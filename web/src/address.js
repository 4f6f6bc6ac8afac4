// Keeps the page's state after the # of its address, which no server sees.

/** Browsers refuse to change an address much more often than this, in milliseconds. */
const INTERVAL = 150;
let timer = 0;
/** @type {URLSearchParams | undefined} */
let waiting;

// A state that still waits must not overwrite the one that Back has just returned to.
addEventListener("popstate", () => (waiting = undefined));

/** A link starts with the length of its rest, which shows if it was cut. One written by hand needs none. */
export function readAddress() {
  waiting = undefined;
  const hash = location.hash.slice(1);
  const [, length, rest] = /^length=(\d+)&?(.*)/.exec(hash) ?? [];
  const isCut = length ? !rest || Number(length) !== rest.length : hash !== "" && "length=".startsWith(hash);
  return { state: new URLSearchParams(hash), isCut };
}

/** @param {URLSearchParams} state */
export function writeAddress(state) {
  waiting = state;
  if (!timer) flush();
}

/** Keeps the present state for the browser's Back button. */
export function keepInHistory() {
  flush();
  history.pushState(null, "");
  // The next state is written at once, since Back goes unnoticed between two equal addresses.
  clearTimeout(timer);
  timer = 0;
}

/** @param {URLSearchParams} state */
export function linkTo(state) {
  return new URL(`#length=${String(state).length}&${state}`, location.href).href;
}

function flush() {
  clearTimeout(timer);
  timer = waiting ? setTimeout(flush, INTERVAL) : 0;
  if (waiting) history.replaceState(null, "", linkTo(waiting));
  waiting = undefined;
}
