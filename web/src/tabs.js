// The row of tabs, with the arrow keys that such a row has.

import { find } from "./dom.js";

export class Tabs {
  /** The id of the panel in sight. */
  chosen = "";
  #tabs = [...find("[role=tablist]", HTMLElement).querySelectorAll("button")];

  /** @param {() => void} onChoose */
  constructor(onChoose) {
    const tabs = this.#tabs;
    tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => {
        this.choose(panelOf(tab));
        onChoose();
      });
      tab.addEventListener("keydown", (event) => {
        const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
        if (to === undefined || event.altKey) return;
        event.preventDefault();
        tabs.at(to)?.focus();
        tabs.at(to)?.click();
      });
    });
  }

  /** @param {string | null} id An unknown one gives the first. */
  choose(id) {
    const chosen = this.#tabs.find((tab) => panelOf(tab) === id) ?? this.#tabs[0];
    this.chosen = panelOf(chosen);
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      find(`#${panelOf(tab)}`, HTMLElement).hidden = tab !== chosen;
    }
  }
}

/** @param {HTMLElement} tab */
const panelOf = (tab) => tab.getAttribute("aria-controls") ?? "";
