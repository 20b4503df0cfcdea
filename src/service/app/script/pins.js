// Pinned pieces: a new plan leaves them where they are, and packs the rest around them.

import { without } from "./paths.js";
import { palletsIn, pieceKey, piecesOf } from "./pieces.js";
import { plainPlacements } from "./plans.js";
import { idOf, itemsOf, listOf } from "./request.js";
import { spreading } from "./selection.js";
import { restsOn } from "./settling.js";
import { commit, ui, work } from "./store.js";
import { sizeOf } from "./units.js";

/** @type {(plan: Plan, load: number, indexes: number[], isPinned: boolean) => Plan} */
function withPins(plan, load, indexes, isPinned) {
  const changed = new Set(indexes);
  const placements = plan.loads[load].placements.map((piece, index) =>
    !changed.has(index) ? piece : isPinned ? { ...piece, isPinned } : without(piece, "isPinned"),
  );
  return { ...plan, loads: plan.loads.with(load, { ...plan.loads[load], placements }) };
}

/** @type {(plan: Plan | null) => number} */
export const pinsIn = (plan) =>
  (plan?.loads ?? []).reduce((sum, { placements }) => sum + placements.filter(({ isPinned }) => isPinned).length, 0);

/** A raised piece is pinned with all that it rests on, and is freed with any of that. */
export function togglePins() {
  const { plan, planned } = work;
  if (!plan?.loads[ui.load] || ui.draft || ui.chosen.length === 0) return;
  const pieces = piecesOf({ plan, planned }, ui.load);
  const pins = !ui.chosen.every((index) => pieces[index].placement.isPinned);
  const reached = spreading(pieces, ui.chosen, pins ? restsOn : (lower, upper) => restsOn(upper, lower));
  if (pins && ui.load < listOf(planned, "loaded").length)
    throw new Error("A vehicle that has cargo aboard already takes no pins.");
  if (pins && reached.some((index) => pieces[index].item.pickupStop > 0))
    throw new Error("Cargo that is collected on the way cannot be pinned.");
  commit({ plan: withPins(plan, ui.load, reached, pins) });
}

export function unpinAll() {
  const { plan } = work;
  if (plan && !ui.draft)
    commit({ plan: { ...plan, loads: plan.loads.map((load) => ({ ...load, placements: plainPlacements(load.placements) })) } });
}

/**
 * The request with the plan's pins in place of its own. Those of an item or a vehicle that has left it are dropped,
 * and so are those of an item whose size has changed, with what rests on them.
 * @param {Wire} request
 * @returns {Wire}
 */
export function withPinned(request) {
  const { plan, planned } = work;
  if (!plan) return request;
  const sizes = new Map(itemsOf(planned).map((item) => [item.id, String(sizeOf(item))]));
  const unchanged = itemsOf(request).filter((item) => sizes.get(item.id) === String(sizeOf(item)));
  const ids = new Set([...unchanged, ...palletsIn(plan)].map(({ id }) => id));
  const pinned = plan.loads.flatMap(({ vehicleId, placements: all }, load) => {
    const marked = [...all.keys()].filter((index) => all[index].isPinned);
    // A pinned piece may since have been moved into such a vehicle.
    if (load < listOf(request, "loaded").length) return [];
    const pieces = piecesOf({ plan, planned }, load);
    const gone = [...all.keys()].filter((index) => !ids.has(all[index].itemId));
    const freed = new Set(spreading(pieces, gone, (lower, upper) => restsOn(upper, lower)));
    const held = spreading(pieces, marked, restsOn).filter((index) => !freed.has(index));
    const isAtHand = listOf(request, "vehicles").some((own) => idOf(own) === vehicleId);
    return isAtHand && held.length > 0
      ? [{ vehicleId, placements: plainPlacements(held.sort((a, b) => a - b).map((index) => all[index])) }]
      : [];
  });
  if (pinned.length === 0) return without(request, "pinned");
  const named = new Set(pinned.flatMap(({ placements }) => placements.map(({ itemId }) => itemId)));
  const built = new Map(
    [...listOf(request, "builtPallets"), ...palletsIn(plan).filter(({ id }) => named.has(id))].map((pallet) => [
      pallet.id,
      pallet,
    ]),
  );
  return { ...request, pinned, builtPallets: [...built.values()] };
}

/**
 * Marks the pieces that a request has pinned, in whichever loads they have come back.
 * @param {Plan} plan
 * @param {Wire} request
 */
export function pinsMarked(plan, request) {
  const claimed = new Set();
  return listOf(request, "pinned").reduce((/** @type {Plan} */ marked, { vehicleId, placements = [] }) => {
    const keys = new Set(placements.map(pieceKey));
    const found = plan.loads.map((load) =>
      load.vehicleId === vehicleId ? load.placements.flatMap((piece, index) => (keys.has(pieceKey(piece)) ? [index] : [])) : [],
    );
    const load = found.findIndex((indexes, index) => !claimed.has(index) && indexes.length === keys.size);
    claimed.add(load);
    return load < 0 ? marked : withPins(marked, load, found[load], true);
  }, plan);
}
