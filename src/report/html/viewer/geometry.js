// Boxes and lines of sight.

export const AXES = [0, 1, 2];

/** @type {(value: number, range: number[]) => number} */
export const clamp = (value, [least, most]) => Math.min(most, Math.max(least, value));

/**
 * How far toward the eye a line leaves a box, or the cylinder in it. Minus infinity where it misses.
 * @param {Box} box
 * @param {number | undefined} round the cylinder's axis
 * @param {Vector} point on the line
 * @param {Vector} toward the eye
 */
export function exitFrom({ at, size }, round, point, toward) {
  let [enters, leaves] = [-Infinity, Infinity];
  for (const axis of AXES) {
    const near = (at[axis] - point[axis]) / toward[axis];
    const far = (at[axis] + size[axis] - point[axis]) / toward[axis];
    enters = Math.max(enters, Math.min(near, far));
    leaves = Math.min(leaves, Math.max(near, far));
  }
  if (round !== undefined) {
    const [u, v] = AXES.filter((axis) => axis !== round);
    const [x, y] = [u, v].map((axis) => point[axis] - at[axis] - size[axis] / 2);
    // A line along the axis is inside for all of its length, or for none.
    const slant = Math.max(toward[u] ** 2 + toward[v] ** 2, 1e-12);
    const closest = -(x * toward[u] + y * toward[v]) / slant;
    const spare = (size[u] / 2) ** 2 - (x + closest * toward[u]) ** 2 - (y + closest * toward[v]) ** 2;
    if (spare < 0) return -Infinity;
    enters = Math.max(enters, closest - Math.sqrt(spare / slant));
    leaves = Math.min(leaves, closest + Math.sqrt(spare / slant));
  }
  return enters <= leaves ? leaves : -Infinity;
}
