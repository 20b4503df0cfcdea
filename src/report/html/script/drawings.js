// Stands in for the 3D picture where there is no WebGL, with the sheet's own drawings.

import { byId } from "../viewer/dom.js";
import { shownParts } from "./plan.js";

/** @param {State} state */
export function showDrawings(state) {
  const sheet = byId(`load-${state.load}`);
  const wall = sheet.querySelector(`tr[data-part="${state.step}"]`)?.closest(".stage");
  const stage = wall ?? sheet.querySelector(`[data-${state.isUnloading ? "unloading" : "call"}="${state.call}"]`);
  const drawings = byId("drawings");
  drawings.replaceChildren(...[...(stage?.querySelectorAll("figure") ?? [])].map((figure) => figure.cloneNode(true)));
  const lit = new Set(shownParts(state).lit);
  for (const drawn of lit.size > 0 ? drawings.querySelectorAll("[data-part]") : []) {
    const part = Number(drawn.getAttribute("data-part"));
    drawn.classList.add(lit.has(part) ? "lit" : part > (state.step ?? Infinity) ? "later" : "faded");
  }
}
