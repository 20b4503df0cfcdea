// Which pieces belong together: a stack, or a block.

import { AXES } from "../../../report/html/viewer/geometry.js";
import { rideTogether } from "./pieces.js";
import { TOUCH_MM, restsOn, sharedAlong } from "./settling.js";

/**
 * These indexes, and all that a chain of links leads to.
 * @param {Placed[]} pieces
 * @param {number[]} from
 * @param {(known: Placed, other: Placed) => boolean} isLinked
 */
export function spreading(pieces, from, isLinked) {
  const found = new Set(from);
  for (const known of found)
    pieces.forEach((other, index) => found.has(index) || (isLinked(pieces[known], other) && found.add(index)));
  return [...found];
}

/** @type {(upper: Placed, lower: Placed) => boolean} with most of its base */
const standsOn = (upper, lower) =>
  restsOn(upper, lower) && 2 * sharedAlong(upper, lower, 0) * sharedAlong(upper, lower, 1) > upper.size[0] * upper.size[1];

/** @type {(a: Placed, b: Placed) => boolean} the same item in the same pose, face to face */
function areInOneBlock(a, b) {
  if (a.item.id !== b.item.id || AXES.some((axis) => Math.abs(a.size[axis] - b.size[axis]) > TOUCH_MM) || !rideTogether(a, b))
    return false;
  const offset = AXES.filter((axis) => Math.abs(a.at[axis] - b.at[axis]) > TOUCH_MM);
  return offset.length === 1 && sharedAlong(a, b, offset[0]) >= -TOUCH_MM - (a.item.clearanceMm ?? 0);
}

/**
 * @param {Placed[]} pieces
 * @param {number} index
 * @param {OnScreen["reach"]} reach
 */
export function reachFrom(pieces, index, reach) {
  if (reach === "block") return spreading(pieces, [index], areInOneBlock);
  if (reach === "piece") return [index];
  return spreading(pieces, spreading(pieces, [index], standsOn), (lower, upper) => standsOn(upper, lower));
}
