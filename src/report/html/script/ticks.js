// The "Done" boxes of the loading sheet, and each vehicle's and pallet's progress. Other tabs may tick too.

import { byId } from "../viewer/dom.js";
import { recall, remember } from "./memory.js";
import { piecesIn, scene } from "./plan.js";
import { counted, grouped, say } from "./words.js";

/** What is done, where the browser keeps nothing. @type {Map<string, number[]>} */
const unkept = new Map();

/** @typedef {Pick<State, "load" | "copy">} Ticked */

/** @param {Ticked} whose */
const ticksName = ({ load, copy }) => `done ${load} ${copy}`;

/**
 * The parts that are done.
 * @param {Ticked} whose
 */
export const ticksOf = (whose) => new Set(unkept.get(ticksName(whose)) ?? recall(ticksName(whose), /** @type {number[]} */ ([])));

/**
 * @param {Ticked} whose
 * @param {number[]} parts
 * @param {boolean} isDone
 */
export function tick(whose, parts, isDone) {
  const done = ticksOf(whose);
  for (const part of parts) done[isDone ? "add" : "delete"](part);
  if (!remember(ticksName(whose), [...done])) unkept.set(ticksName(whose), [...done]);
  byId("not-kept").hidden = unkept.size === 0;
}

/**
 * The indexes of the parts that are not done.
 * @param {Ticked} whose
 */
export function openParts(whose) {
  const done = ticksOf(whose);
  return [...scene.loads[whose.load].parts.keys()].filter((index) => !done.has(index));
}

/** @param {Ticked} whose */
export function showTicks(whose) {
  const [{ parts, copies }, done] = [scene.loads[whose.load], ticksOf(whose)];
  for (const row of byId(`load-${whose.load}`).querySelectorAll("tr[data-part]")) {
    const box = row.querySelector("input");
    if (box) box.checked = done.has(Number(row.getAttribute("data-part")));
  }
  const pieces = piecesIn(parts.filter((_, index) => done.has(index)));
  const share = say("progress", say("share", grouped(pieces), counted("pieces", piecesIn(parts))));
  const which = copies > 1 ? `${say("copy", whose.copy + 1, copies)}: ` : "";
  byId(`progress-${whose.load}`).textContent =
    pieces === 0 ? "" : which + (done.size === parts.length ? `✓ ${say("done")}` : share);
}
