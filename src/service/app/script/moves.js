// What can be done with the chosen pieces, and with those that are left behind.

import { attempt, proposal } from "./judging.js";
import { holdOf, itemNamed, outlineOf, pieceFrom, piecesOf, placementOf } from "./pieces.js";
import { Carriage, letDown, turned } from "./settling.js";
import { ui, work } from "./store.js";
import { plural } from "./ui.js";
import { sizeOf } from "./units.js";

/** The checker is asked about so many places of each kind: the lowest, and the nearest to the door. */
const MOST_PLACES_TRIED = 6;
const VERTICAL_SIDES = ["SIDE_LENGTH", "SIDE_WIDTH", "SIDE_HEIGHT"];

/** @type {(pieces: Placed[], others: Placed[], vehicleId: string) => Carriage} */
const carriageOf = (pieces, others, vehicleId) => new Carriage(pieces, others, holdOf(work.planned, vehicleId), work.planned.constraints?.wallClearanceMm ?? 0);

export const leastSupport = () => (work.planned.constraints?.minSupportPercent ?? 100) / 100;

/** The chosen pieces, lifted out of their load. Null while nothing can be moved. */
export function lifted() {
  const { plan, planned } = work;
  if (!plan?.loads[ui.load] || ui.draft || ui.chosen.length === 0) return null;
  const [all, chosen, { vehicleId }] = [piecesOf({ plan, planned }, ui.load), new Set(ui.chosen), plan.loads[ui.load]];
  const pieces = ui.chosen.map((index) => all[index]);
  const others = letDown(all.filter((_, index) => !chosen.has(index)), pieces, holdOf(planned, vehicleId));
  const source = { load: ui.load, vehicleId, others };
  return {
    pieces,
    others,
    plan,
    source,
    /** @param {Placed[]} carried */
    carriage: (carried = pieces) => carriageOf(carried, others, vehicleId),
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
 * @param {number} load one past the last is a new vehicle
 * @param {string} vehicleId
 */
function placesFor(plan, poses, load, vehicleId) {
  const others = load < plan.loads.length ? piecesOf({ plan, planned: work.planned }, load) : [];
  const all = poses.flatMap((pieces) => (pieces.some(({ item }) => item.noTurn) ? [pieces] : [pieces, turned(pieces)]));
  const places = all.flatMap((pieces) => {
    const carriage = carriageOf(pieces, others, vehicleId);
    return carriage.places(leastSupport()).map((landing) => ({ carriage, landing, at: carriage.outline.at.map((mm, axis) => mm + landing.shift[axis]) }));
  });
  if (places.length === 0) throw new Error("There is no room for that in this vehicle. Make some, or choose another.");
  const lowest = places.toSorted((a, b) => a.at[2] - b.at[2] || a.at[0] - b.at[0]).slice(0, MOST_PLACES_TRIED);
  const hindmost = places.toSorted((a, b) => b.at[0] - a.at[0] || a.at[2] - b.at[2]).slice(0, MOST_PLACES_TRIED);
  return [...new Set([...lowest, ...hindmost])].map(({ carriage, landing }) => ({ load, vehicleId, others, moved: carriage.landed(landing) }));
}

/** @type {(load: number, vehicleId: string) => Promise<void> | null} */
export function sendChosen(load, vehicleId) {
  const lift = lifted();
  return lift && attempt("Moved to another vehicle", placesFor(lift.plan, [lift.pieces], load, vehicleId).map((place) => proposal(lift.plan, [lift.source, place])));
}

/** @type {(id: string, load: number, vehicleId: string) => Promise<void> | undefined} */
export function bringIn(id, load, vehicleId) {
  const { plan, planned } = work;
  if (!plan) return;
  const item = itemNamed({ plan, planned }, id);
  const poses = sidesOf(item).toReversed().map((side) => [standing(item, side)]);
  return attempt(`${id} loaded`, placesFor(plan, poses, load, vehicleId).map((place) => proposal(plan, [place])));
}
