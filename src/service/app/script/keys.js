// Choosing and carrying pieces by keyboard.

import { takeOffChosen, tipChosen, turnChosen } from "./moves.js";
import { togglePins } from "./pins.js";
import { carried, choose, isInSight, pickUp, piecesOnShow, release, repaint, setReach, viewport } from "./stage.js";
import { ui } from "./store.js";
import { guarded } from "./ui.js";

/** An arrow with Shift moves so far. */
const NUDGE_MM = 10;

/**
 * Carries the chosen pieces to the next edge, in the direction of the floor that is nearest to an arrow's.
 * @param {number[]} arrow
 * @param {boolean} isFine
 */
function carryByKey(arrow, isFine) {
  const held = carried ?? pickUp();
  if (!held) return;
  const { carriage, landing } = held;
  const right = viewport.camera.basis[0];
  const across = Math.abs(right[0]) > Math.abs(right[1]) ? 0 : 1;
  const [axis, sign] = arrow[0]
    ? [across, Math.sign(arrow[0] * right[across])]
    : [1 - across, -Math.sign(arrow[1] * (viewport.camera.basis[2][1 - across] || 1))];
  const corner = [0, 1].map((flat) => carriage.outline.at[flat] + landing.shift[flat]);
  const inLane = carriage.others.filter(
    (other) =>
      other.at[1 - axis] <= corner[1 - axis] + carriage.outline.size[1 - axis] &&
      corner[1 - axis] <= other.at[1 - axis] + other.size[1 - axis],
  );
  const ahead = carriage
    .stopsAlong(axis, inLane)
    .map((mm) => sign * (mm - corner[axis]))
    .filter((mm) => mm > 0.01);
  if (ahead.length > 0) corner[axis] += sign * ahead.reduce((least, mm) => Math.min(least, mm), isFine ? NUDGE_MM : Infinity);
  held.landing = carriage.landAt(corner);
  repaint();
}

/** @param {number} by through the loading order */
function chooseNext(by) {
  const indexes = piecesOnShow().flatMap((piece, index) => (isInSight(piece) ? [index] : []));
  const from = indexes.indexOf(ui.chosen[0]);
  choose(indexes.at(from < 0 ? Math.min(0, by) : (from + by) % indexes.length) ?? null);
}

/** @type {Record<string, number[]>} */
const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @type {Record<string, () => unknown>} */
const KEYS = {
  enter: () => chooseNext(1),
  escape: () => choose(null),
  n: () => chooseNext(1),
  b: () => chooseNext(-1),
  r: turnChosen,
  t: tipChosen,
  p: togglePins,
  delete: takeOffChosen,
  backspace: takeOffChosen,
  1: () => setReach("piece"),
  2: () => setReach("stack"),
  3: () => setReach("block"),
};

/** @param {KeyboardEvent} event */
function onPictureKey(event) {
  const [way, key] = [ui.chosen.length > 0 && WAYS[event.key], event.key.toLowerCase()];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (way) carryByKey(way, event.shiftKey);
  else if (carried && (key === "enter" || key === "escape")) release(key === "enter");
  else if (Object.hasOwn(KEYS, key) && !carried) guarded(KEYS[key]);
  else return;
  event.preventDefault();
}

export function listenToKeys() {
  // Before the viewport's own, which turns the view with the arrows that are left to it.
  viewport.canvas.addEventListener("keydown", onPictureKey, { capture: true });
  viewport.canvas.onblur = () => carried && release(false);
}
