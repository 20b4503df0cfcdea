// A built pallet whose cartons have been moved, and the loads that carry it.

import { AXES } from "../../../report/html/viewer/geometry.js";
import { without } from "./paths.js";
import { boxOf, itemNamed, outlineOf, placementOf } from "./pieces.js";
import { tidy } from "./units.js";

/**
 * Every pallet that is built alike changes. Its size and weight follow its cartons.
 * @param {{ plan: Plan, planned: Wire }} shown
 * @param {Wire} pallet
 * @param {Box} deck
 * @param {Wire[]} cartons
 * @returns {Plan}
 */
export function rebuilt(shown, pallet, deck, cartons) {
  if (cartons.length === 0) throw new Error("A pallet needs at least one carton. Take the whole pallet off instead.");
  /** @type {(placements: Wire[]) => Vector} */
  const sizeWith = (placements) => outlineOf([{ ...deck, at: deck.at.with(2, -deck.size[2]) }, ...placements.map(boxOf)]).size;
  /** @type {(placements: Wire[]) => number} */
  const weigh = (placements) => placements.reduce((sum, { itemId }) => sum + Number(itemNamed(shown, itemId).weightG ?? 0), 0);
  const [before, after] = [sizeWith(pallet.placements), sizeWith(cartons)];
  const growth = AXES.map((axis) => tidy(after[axis] - before[axis]));
  const [lengthMm, widthMm, heightMm] = after.map((mm) => Math.round(mm));
  const built = {
    ...(growth.every((mm) => mm === 0) ? pallet : { ...without(pallet, "exactSize"), lengthMm, widthMm, heightMm }),
    // Each carton goes on from the top.
    placements: cartons.toSorted((a, b) => boxOf(a).at[2] - boxOf(b).at[2]),
    weightG: Number(pallet.weightG ?? 0) + weigh(cartons) - weigh(pallet.placements),
  };
  /** @param {Wire} placement */
  const grown = (placement) => {
    const { at, size } = boxOf(placement);
    const isTurned = Math.abs(size[0] - before[0]) > Math.abs(size[0] - before[1]);
    return placementOf({
      at,
      size: size.map((mm, axis) => mm + growth[isTurned && axis < 2 ? 1 - axis : axis]),
      placement,
      item: built,
    });
  };
  const loads = shown.plan.loads.map((load) => ({
    ...load,
    placements: load.placements.map((piece) => (piece.itemId === pallet.id ? grown(piece) : piece)),
  }));
  return { ...shown.plan, loads, builtPallets: shown.plan.builtPallets.map((other) => (other.id === pallet.id ? built : other)) };
}
