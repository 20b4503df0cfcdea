// Following a link within the page, so that the browser's Back returns from it.

import { byId } from "../viewer/dom.js";
import { pieceNumbered, scene } from "./plan.js";

/** @param {string | undefined} list parted by spaces */
const numbersIn = (list) => (list ? list.split(" ").map(Number) : []);

/**
 * @param {State} state
 * @param {Change} change
 * @returns {Change} shows a state, and brings the viewer into sight
 */
export function startTrail(state, change) {
  /** @type {Change} */
  function goTo(changed) {
    const { fingerprint } = byId("scene").dataset;
    const before = { ...state };
    change(changed);
    try {
      history.replaceState({ fingerprint, state: before }, "");
      history.pushState({ fingerprint, state }, "");
    } catch {
      // Some frames have no history of their own.
    }
    byId("viewer").scrollIntoView();
    byId("viewer").focus({ preventScroll: true });
  }

  addEventListener("popstate", (event) => {
    if (event.state && event.state.fingerprint === byId("scene").dataset.fingerprint) change(event.state.state);
  });
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[data-load]");
    if (!(link instanceof HTMLElement)) return;
    event.preventDefault();
    const load = Number(link.dataset.load);
    if (!link.classList.contains("finding")) return goTo({ load });
    const pieces = numbersIn(link.dataset.pieces).map((placement) => pieceNumbered(scene.loads[load], placement));
    goTo({ load, step: null, finding: { message: link.textContent ?? "", pieces, parts: numbersIn(link.dataset.parts) } });
  });
  return goTo;
}
