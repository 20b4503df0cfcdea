// The 3D view, in which pieces are chosen and carried by mouse and finger.

import { byId, control, itemName } from "../../../report/html/viewer/dom.js";
import { INK } from "../../../report/html/viewer/fixtures.js";
import { AXES, exitFrom } from "../../../report/html/viewer/geometry.js";
import { Viewport } from "../../../report/html/viewer/viewport.js";
import { lifted } from "./moves.js";
import { isAboard, piecesOf, roomOf } from "./pieces.js";
import { colourAt } from "./request.js";
import { reachFrom } from "./selection.js";
import { onShow, show, ui, work } from "./store.js";
import { guarded, make, onChange } from "./ui.js";
import { sizeText } from "./units.js";

const [CHOSEN, SOUND, UNSOUND] = ["#1d5cff", "#12a150", "#e5341f"];
/** A carried piece snaps to an edge within this. */
const SNAP_PX = 14;
/** From a lower eye, a drag cannot tell depth, and moves only across the picture. */
const LEAST_SLOPE = 0.15;
/** Further pinned pieces have only their thick edges. */
const MOST_TACKS = 24;

const canvas = control("canvas", HTMLCanvasElement);
const cutSlider = control("cut", HTMLInputElement);

/** @type {{ lift: NonNullable<ReturnType<typeof lifted>>, carriage: import("./settling.js").Carriage, landing: Landing } | null} */
export let carried = null;

/** The pieces of the load that is on screen. */
export function piecesOnShow() {
  const { plan, planned } = onShow();
  return plan ? piecesOf({ plan, planned }, ui.load) : [];
}

/** @type {(piece: Placed) => boolean} */
export const isInSight = ({ item, at }) =>
  (Boolean(viewport.room?.deck) || isAboard(item, ui.call)) &&
  at[2] < ((viewport.room?.hold[2] ?? 0) * cutSlider.valueAsNumber) / 100;

/** @type {(piece: Placed) => Solid} */
const solidOf = (piece) => ({
  box: piece,
  axis: piece.axis,
  colour: ui.colourBy === "item" ? piece.item.colour : piece.item.stop ? colourAt(piece.item.stop - 1) : "#b9bfc7",
});

/** @returns {Layer[]} */
function stageLayers() {
  const [all, chosen] = [piecesOnShow(), new Set(ui.chosen)];
  const held = carried ? carried.carriage.landed(carried.landing) : all.filter((_, index) => chosen.has(index));
  const rest = (carried?.lift.others ?? all.filter((_, index) => !chosen.has(index))).filter(isInSight).reverse();
  const ink = !carried ? CHOSEN : carried.landing.fits && carried.landing.support >= carried.lift.support ? SOUND : UNSOUND;
  return [
    { boxes: rest.filter(({ placement }) => placement.isPinned).map(solidOf), line: 4, ink: INK },
    {
      boxes: rest.filter(({ placement }) => !placement.isPinned).map(solidOf),
      line: 1.1,
      ink: held.length > 0 ? "#4a5565" : INK,
      pale: held.length > 0 ? 0.3 : 0,
    },
    { boxes: held.map(solidOf), line: 3, ink },
    { boxes: held.map((piece) => ({ ...solidOf(piece), colour: ink })), line: 4, ink, opacity: 0.28, mode: "through" },
  ];
}

/**
 * The nearest piece under a pixel, and the point on it. A chosen one shows through the rest, so a drag takes it first.
 * @param {number[]} pixels
 */
function pieceUnder(pixels, prefersChosen = false) {
  const [point, toward, all] = [viewport.camera.pointAt(pixels), viewport.camera.basis[2], piecesOnShow()];
  for (const indexes of [prefersChosen ? ui.chosen : [], all.keys()]) {
    let [index, depth] = [-1, -Infinity];
    for (const other of indexes) {
      const exit = isInSight(all[other]) ? exitFrom(all[other], all[other].axis, point, toward) : -Infinity;
      if (exit > depth) [index, depth] = [other, exit];
    }
    if (index >= 0) return index;
  }
  return null;
}

/** @param {number | null} index */
export function choose(index, adds = false) {
  const reached = index === null ? [] : reachFrom(piecesOnShow(), index, ui.reach);
  const without = ui.chosen.filter((other) => !reached.includes(other));
  show({ chosen: !adds ? reached : index !== null && ui.chosen.includes(index) ? without : [...without, ...reached] });
}

/** @param {OnScreen["reach"]} reach */
export function setReach(reach) {
  show({ reach });
  choose(ui.chosen[0] ?? null);
}

export function pickUp() {
  const lift = lifted();
  carried = lift && { lift, carriage: lift.carriage(), landing: { shift: [0, 0, 0], fits: true, support: 1 } };
  return carried;
}

/** @param {boolean} isDropped or else it goes back */
export function release(isDropped) {
  const held = carried;
  carried = null;
  if (isDropped && held?.landing.shift.some((mm) => mm !== 0))
    guarded(() => held.lift.putDown("Moved", held.carriage.landed(held.landing)));
  repaint();
}

/**
 * How far a way on screen is along the floor.
 * @param {number[]} pixels
 */
function alongFloor([right, up]) {
  const { basis, scale } = viewport.camera;
  const slope = basis[2][2];
  return [0, 1].map((axis) => (right * basis[0][axis] + (slope < LEAST_SLOPE ? 0 : (up * basis[1][axis]) / slope ** 2)) / scale);
}

/** A finger takes only what is chosen, so that it can still turn a full load. @type {NonNullable<Subject["grabbed"]>} */
function grab(from, { pointerType }) {
  const index = pieceUnder(from, true);
  if (index === null || ui.draft || (pointerType === "touch" && !ui.chosen.includes(index))) return null;
  if (!ui.chosen.includes(index)) choose(index);
  if (!pickUp()) return null;
  return {
    moved(to) {
      if (!carried) return;
      const corner = alongFloor([to[0] - from[0], to[1] - from[1]]).map(
        (mm, axis) => mm + (carried?.carriage.outline.at[axis] ?? 0),
      );
      carried.landing = carried.carriage.snapNear(corner, SNAP_PX / viewport.camera.scale);
      repaint();
    },
    ended: release,
  };
}

/** @type {Viewport} */
export const viewport = new Viewport(canvas, {
  layers: stageLayers,
  pins() {
    const centre = ui.call === 0 && !carried && onShow().plan?.loads[ui.load]?.figures?.centreOfGravity;
    const pinned = carried
      ? []
      : piecesOnShow()
          .filter((piece) => piece.placement.isPinned && isInSight(piece))
          .slice(-MOST_TACKS);
    const tacks = pinned.map(({ at, size }) => ({
      kind: "tack",
      text: "",
      at: at.map((mm, axis) => mm + size[axis] / (axis < 2 ? 2 : 1)),
    }));
    return centre ? [...tacks, { kind: "centre", text: "", at: AXES.map((axis) => centre[`${"xyz"[axis]}Mm`] ?? 0) }] : tacks;
  },
  ruling: () => (work.units.length === "in" ? 914.4 : 1000),
  name: (key) => key,
  describe(pixels) {
    const piece = piecesOnShow()[pieceUnder(pixels) ?? -1];
    if (!piece) return [];
    const { id, name, stop } = piece.item;
    return [...itemName({ id, name }), make("small", "", sizeText(piece.size, work.units), stop && ` · stop ${stop}`)];
  },
  tapped: (pixels, event) => ui.draft || choose(pieceUnder(pixels), event.shiftKey || event.ctrlKey || event.metaKey),
  grabbed: grab,
  restarted: () => repaint(),
});

/** For a mouse, and for a finger. */
const HINTS = {
  idle: [
    "Drag a piece to move it, or press N for the next. Drag the background to turn the view.",
    "Tap a piece, then drag it. Drag anything else to turn the view.",
  ],
  chosen: ["Drag to move it. Arrows carry it, R turns it, and Delete takes it off.", "Drag to move it."],
  carried: ["Let go, or press Enter, to put it down. Esc puts it back.", "Let go to put it down."],
};

export function repaint() {
  const { plan, planned } = onShow();
  const room = plan && roomOf({ plan, planned }, ui.load);
  byId("no-3d").hidden = viewport.renderer !== null;
  byId("stage").classList.toggle("is-empty", !room);
  if (room) viewport.show(room);
  const isTouch = matchMedia("(pointer: coarse)").matches;
  byId("hint").textContent = HINTS[carried ? "carried" : ui.chosen.length > 0 ? "chosen" : "idle"][Number(isTouch)];
}

const repaintIfChanged = onChange(() => {
  if (carried && (carried.lift.plan !== onShow().plan || carried.lift.source.load !== ui.load)) carried = null;
  repaint();
});

cutSlider.oninput = repaint;

export function showStage() {
  const [first] = ui.chosen.map((index) => piecesOnShow()[index]);
  if (first && !isAboard(first.item, ui.call)) ui.call = first.item.pickupStop ?? 0;
  repaintIfChanged(onShow().plan, ui.load, ui.call, ui.chosen, ui.colourBy, work.units);
}
