// Which piece is under a point of the picture.

import { AXES, exitFrom } from "../viewer/geometry.js";
import { outlinesOf, pieceAt, scene, shownParts } from "./plan.js";

/**
 * Cargo that stands out shows through the rest, so it is picked first.
 * @param {State} state
 * @param {import("../viewer/camera.js").Camera} camera
 * @param {number[]} pixels
 * @returns {Piece | null}
 */
export function pick(state, camera, pixels) {
  const load = scene.loads[state.load];
  const [point, toward] = [camera.pointAt(pixels), camera.basis[2]];
  const { lit, aboard } = shownParts(state);
  for (const indexes of [lit, aboard]) {
    let [nearest, depth] = [-1, -Infinity];
    for (const index of indexes) {
      for (const box of outlinesOf(load.parts[index])) {
        const exit = exitFrom(box, load.parts[index].axis, point, toward);
        if (exit > depth) [nearest, depth] = [index, exit];
      }
    }
    if (nearest >= 0)
      return pieceAt(
        load,
        nearest,
        AXES.map((axis) => point[axis] + depth * toward[axis]),
      );
  }
  return null;
}
