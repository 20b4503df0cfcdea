// The cargo of one vehicle, by item or by stop. Pressing an entry makes that cargo stand out.

import { byId, button, control, element, itemName, swatch } from "../viewer/dom.js";
import { partsByKey, piecesIn, scene } from "./plan.js";
import { counted, grouped, stopName } from "./words.js";

const MOST_ENTRIES = 200;
/** A longer legend starts folded, so that the sheet stays near the picture. */
const MOST_UNFOLDED = 24;

/** As people sort: A2 comes before A10. */
export const collator = new Intl.Collator(scene.language.code, { numeric: true });

/**
 * @param {State} state
 * @param {Change} change
 * @returns {() => void} shows the state
 */
export function startLegend(state, change) {
  /** @type {Map<number, HTMLElement>} */
  const entries = new Map();
  let filledFor = "";

  /** @param {number} key */
  const isSought = (key) => state.sought?.by === state.colourBy && state.sought.key === key;

  function fill() {
    const by = state.colourBy;
    const groups = [...partsByKey(scene.loads[state.load], by)].sort(([a], [b]) =>
      by === "item" ? collator.compare(scene.items[a].id, scene.items[b].id) : (a || Infinity) - (b || Infinity),
    );
    entries.clear();
    for (const [key, parts] of groups.slice(0, MOST_ENTRIES)) {
      const name = element("span", "", ...(by === "item" ? itemName(scene.items[key]) : [stopName(key)]));
      const count = element("small", "", `× ${grouped(piecesIn(parts))}`);
      const toggle = () => change({ step: null, sought: isSought(key) ? null : { by, key } });
      entries.set(key, button(toggle, swatch(parts[0].colours[by]), name, count));
    }
    const rest = groups.length - entries.size;
    byId("legend").replaceChildren(...entries.values(), rest > 0 ? counted("more", rest) : "");
    control("cargo", HTMLDetailsElement).open = groups.length <= MOST_UNFOLDED;
    byId("legend-count").textContent = `(${grouped(groups.length)})`;
  }

  return () => {
    if (filledFor !== `${state.load} ${state.colourBy}`) fill();
    filledFor = `${state.load} ${state.colourBy}`;
    for (const [key, entry] of entries) entry.ariaPressed = String(isSought(key));
  };
}
