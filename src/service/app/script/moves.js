// What can be done with the chosen pieces, and with those that are left behind.

import { attempt, proposal } from "./judging.js";
import { holdOf, itemNamed, loadAt, outlineOf, pieceFrom, piecesOf, placementOf, roomOf } from "./pieces.js";
import { equipmentNamed } from "./request.js";
import { Carriage, letDown, turned } from "./settling.js";
import { ui, work } from "./store.js";
import { plural } from "./ui.js";
import { sizeOf } from "./units.js";

/** The checker is asked about so many places of each kind: the lowest, and the nearest to the door. */
const MOST_PLACES_TRIED = 6;
const VERTICAL_SIDES = ["SIDE_LENGTH", "SIDE_WIDTH", "SIDE_HEIGHT"];

/**
 * Its room, the gap to keep to the walls, and the least share of a base that must be borne.
 * @param {Plan} plan
 * @param {Target} target
 */
function termsOf(plan, { load, vehicleId }) {
  const { planned } = work;
  const { wallClearanceMm = 0, minSupportPercent = 100 } = planned.constraints ?? {};
  if (vehicleId) return { room: holdOf(planned, vehicleId), margin: wallClearanceMm, support: minSupportPercent / 100 };
  const deck = equipmentNamed(planned, "pallets", loadAt(plan, load)?.palletId);
  return {
    room: /** @type {Room} */ (roomOf({ plan, planned }, load)),
    margin: 0,
    support: (deck.minSupportPercent ?? 75) / 100,
  };
}

/** The chosen pieces, lifted out of their load. Null while nothing can be moved. */
export function lifted() {
  const { plan, planned } = work;
  if (!plan || ui.draft || ui.chosen.length === 0) return null;
  const [all, chosen] = [piecesOf({ plan, planned }, ui.load), new Set(ui.chosen)];
  const [pieces, target] = [ui.chosen.map((index) => all[index]), { load: ui.load, vehicleId: loadAt(plan, ui.load)?.vehicleId }];
  const { room, margin, support } = termsOf(plan, target);
  const others = letDown(
    all.filter((_, index) => !chosen.has(index)),
    pieces,
    room,
  );
  const source = { ...target, others };
  return {
    pieces,
    others,
    plan,
    source,
    support,
    /** @param {Placed[]} carried */
    carriage: (carried = pieces) => new Carriage(carried, others, room, margin),
    /** @type {(done: string, moved: Placed[]) => Promise<void>} */
    putDown: (done, moved) => attempt(done, [proposal(plan, [{ ...source, moved }])]),
  };
}

/** @type {(done: string, change: (pieces: Placed[]) => Placed[]) => Promise<void> | undefined} */
function repose(done, change) {
  const lift = lifted();
  if (!lift) return;
  const carriage = lift.carriage(change(lift.pieces));
  const { at, size } = carriage.outline;
  const reach = Math.max(...[0, 1].map((axis) => Math.abs(size[axis] - outlineOf(lift.pieces).size[axis]))) / 2 + 1;
  return lift.putDown(done, carriage.landed(carriage.snapNear(at, reach)));
}

export const turnChosen = () => repose("Turned", turned);

/** @type {(item: Wire) => string[]} */
export const sidesOf = (item) => (item.verticalSides?.length ? item.verticalSides : ["SIDE_HEIGHT"]);

/** @type {(item: Wire, verticalSide: string, placement?: Wire, at?: Vector) => Placed} */
function standing(item, verticalSide, placement = { itemId: item.id }, at = [0, 0, 0]) {
  const [sizes, up] = [sizeOf(item), VERTICAL_SIDES.indexOf(verticalSide)];
  const size = [...sizes.toSpliced(up, 1), sizes[up]];
  return pieceFrom(placementOf({ at, size, item, placement: { ...placement, verticalSide } }), item);
}

/** Onto the next side that it may stand on. */
export const tipChosen = () =>
  ui.chosen.length === 1 &&
  lifted()?.pieces.every(({ item }) => sidesOf(item).length > 1) &&
  repose("Tipped", ([{ item, placement, at }]) => {
    const sides = sidesOf(item);
    return [standing(item, sides[(sides.indexOf(placement.verticalSide) + 1) % sides.length], placement, at)];
  });

/** @param {number[]} corner from the cab and from the left */
export function placeChosen(corner) {
  const lift = lifted();
  const carriage = lift?.carriage();
  return carriage && lift?.putDown("Moved", carriage.landed(carriage.landAt(corner)));
}

export function takeOffChosen() {
  const lift = lifted();
  return lift && attempt(`${plural(lift.pieces.length, "piece")} taken off`, [proposal(lift.plan, [lift.source])]);
}

/**
 * The likeliest places in a load for pieces in any of these poses.
 * @param {Plan} plan
 * @param {Placed[][]} poses
 * @param {Target} target
 */
function placesFor(plan, poses, target) {
  const others =
    target.vehicleId && target.load === plan.loads.length ? [] : piecesOf({ plan, planned: work.planned }, target.load);
  const { room, margin, support } = termsOf(plan, target);
  const all = poses.flatMap((pieces) => (pieces.some(({ item }) => item.noTurn) ? [pieces] : [pieces, turned(pieces)]));
  const places = all.flatMap((pieces) => {
    const carriage = new Carriage(pieces, others, room, margin);
    return carriage
      .places(support)
      .map((landing) => ({ carriage, landing, at: carriage.outline.at.map((mm, axis) => mm + landing.shift[axis]) }));
  });
  if (places.length === 0) throw new Error("There is no room for that there. Make some, or choose another place.");
  const lowest = places.toSorted((a, b) => a.at[2] - b.at[2] || a.at[0] - b.at[0]).slice(0, MOST_PLACES_TRIED);
  const hindmost = places.toSorted((a, b) => b.at[0] - a.at[0] || a.at[2] - b.at[2]).slice(0, MOST_PLACES_TRIED);
  return [...new Set([...lowest, ...hindmost])].map(({ carriage, landing }) => ({
    ...target,
    others,
    moved: carriage.landed(landing),
  }));
}

/** @type {(target: Target) => Promise<void> | null} */
export function sendChosen(target) {
  const lift = lifted();
  return (
    lift &&
    attempt(
      "Moved",
      placesFor(lift.plan, [lift.pieces], target).map((place) => proposal(lift.plan, [lift.source, place])),
    )
  );
}

/** @type {(id: string, target: Target) => Promise<void> | undefined} */
export function bringIn(id, target) {
  const { plan, planned } = work;
  if (!plan) return;
  const item = itemNamed({ plan, planned }, id);
  const poses = sidesOf(item)
    .toReversed()
    .map((side) => [standing(item, side)]);
  return attempt(
    `${id} loaded`,
    placesFor(plan, poses, target).map((place) => proposal(plan, [place])),
  );
}
