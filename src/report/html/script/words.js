// Counts and places as a loader reads them.

import { countsOf, isGroove, partsUnder, scene } from "./plan.js";

/** @param {number} number */
export const grouped = (number) => number.toLocaleString("en");

/**
 * @param {number} number
 * @param {string} noun
 */
export const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {...(string | null | false)} known */
export const facts = (...known) => known.filter(Boolean).join(", ");

/** @param {number | null} stop */
export const stopName = (stop) => (stop ? `Stop ${stop}` : "Stays aboard");

/** @param {number} call */
export const callName = (call) => (call ? `Leaving stop ${call}` : "Leaving the depot");

/**
 * "step 3", or "steps 3, 4, 7 and 2 more".
 * @param {Part[]} parts
 */
export function stepNumbers(parts) {
  const MOST = 3;
  const numbers = parts.slice(0, MOST).map((part) => part.number);
  const rest = parts.length > MOST ? ` and ${grouped(parts.length - MOST)} more` : "";
  return `${parts.length === 1 ? "step" : "steps"} ${numbers.join(", ")}${rest}`;
}

/**
 * "2 long × 3 across × 2 high", or nothing for a single piece.
 * @param {Part} part
 */
export function pattern(part) {
  const words = ["long", "across", "high"];
  return countsOf(part)
    .flatMap((count, axis) => (count > 1 ? [`${count} ${words[axis]}`] : []))
    .join(" × ");
}

/**
 * Where a part, or one of its pieces, stands along each axis.
 * @param {Load} load
 * @param {Part} part
 * @param {Box} box
 */
export function placeOf(load, part, { at, size } = part) {
  const figures = at.map((mm, axis) => part.edges?.[axis][Math.round((mm - part.at[axis]) / size[axis])] ?? mm);
  const [x, y, z] = figures.map((figure) => `${figure} ${scene.unit}`);
  const isAtRight = Math.round(at[1] + size[1]) === load.hold[1];
  return [
    at[0] === 0 ? "Against the cab end" : `${x} from the cab end`,
    at[1] === 0 ? "Against the left wall" : facts(`${y} from the left wall`, isAtRight && "against the right"),
    at[2] === 0 ? "On the floor" : `${z} above the floor`,
  ];
}

/**
 * The same for a part, with what it rests on.
 * @param {Load} load
 * @param {number} index
 */
export function placeOfPart(load, index) {
  const [along, across, up] = placeOf(load, load.parts[index]);
  const under = partsUnder(load, index);
  const part = load.parts[index];
  const seat = part.sunk ? "in" : under.some((lower) => isGroove(lower, part)) ? "in the grooves of" : "on";
  return [along, across, facts(up, under.length > 0 && `${seat} ${stepNumbers(under)}`)];
}
