// Keeps the page's state after the # of its address, which no server sees.

/** Browsers refuse to change an address much more often than this, in milliseconds. */
const INTERVAL = 150;
let timer = 0;
/** @type {URLSearchParams | undefined} */
let waiting;

export function readAddress() {
  waiting = undefined;
  return new URLSearchParams(location.hash.slice(1));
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
}

/** @param {URLSearchParams} state */
export function linkTo(state) {
  return new URL(`#${state}`, location.href).href;
}

function flush() {
  clearTimeout(timer);
  timer = waiting ? setTimeout(flush, INTERVAL) : 0;
  if (waiting) history.replaceState(null, "", linkTo(waiting));
  waiting = undefined;
}
