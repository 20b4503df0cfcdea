// A turntable camera without perspective, so that sizes compare at any depth. Points on screen are in CSS pixels
// from the picture's middle, with y upward.

import { AXES, clamp } from "./geometry.js";

/** The corner is the loader's. A deck's is the one that its places are measured from. */
const CORNERS = { door: [-0.95, 0.45], left: [-1.3, 0.4], right: [1.3, 0.4], above: [-2.2, 0.55] };

/**
 * Radians around from the rear door, and up from the floor.
 * @param {Room["side"]} side
 * @returns {Record<string, number[]>}
 */
export const viewpointsOf = (side) => ({
  corner: CORNERS[side],
  door: [0, 0],
  side: [side === "right" ? Math.PI / 2 : -Math.PI / 2, 0],
  top: [-Math.PI / 2, Math.PI / 2],
});

/** Room for the words at the hold's ends. */
const MARGIN_PX = 26;
const ZOOMS = [0.4, 400];

/**
 * @param {Vector} a
 * @param {Vector} b
 */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  /** @type {Box} */
  bounds = { at: [0, 0, 0], size: [1, 1, 1] };
  screen = [1, 1];
  angles = CORNERS.door;
  /** The point in the picture's middle. */
  target = [0, 0, 0];
  /** The millimetres across and up that the hold took when it was last fitted. */
  frame = [1, 1];
  zoom = 1;

  /** To the right, up, and toward the eye. */
  get basis() {
    const [[sinYaw, cosYaw], [sinPitch, cosPitch]] = this.angles.map((angle) => [Math.sin(angle), Math.cos(angle)]);
    return [
      [-sinYaw, cosYaw, 0],
      [-sinPitch * cosYaw, -sinPitch * sinYaw, cosPitch],
      [cosPitch * cosYaw, cosPitch * sinYaw, sinPitch],
    ];
  }

  /** The millimetres across and up that the hold takes from here. */
  get extents() {
    return this.basis.slice(0, 2).map((direction) => dot(direction.map(Math.abs), this.bounds.size));
  }

  /** Pixels for each millimetre. A hold that is turned shrinks as far as it must to stay in view. */
  get scale() {
    const room = this.screen.map((pixels) => Math.max(1, pixels - 2 * MARGIN_PX));
    return this.zoom * Math.min(...this.extents.map((mm, side) => room[side] / Math.max(mm, this.frame[side])));
  }

  /** Shows the whole hold. */
  fit(angles = this.angles) {
    this.angles = angles;
    this.target = AXES.map((axis) => this.bounds.at[axis] + this.bounds.size[axis] / 2);
    this.frame = this.extents;
    this.zoom = 1;
  }

  /** @param {number[]} pixels */
  turn([right, up]) {
    const radians = 3 / Math.min(...this.screen);
    this.angles = [this.angles[0] - right * radians, clamp(this.angles[1] - up * radians, [0, Math.PI / 2])];
  }

  /** @param {number[]} pixels */
  slide([right, up]) {
    const reach = Math.max(...this.bounds.size) / 2;
    this.target = this.pointAt([-right, -up]).map((mm, axis) => clamp(mm, [-reach, this.bounds.size[axis] + reach]));
  }

  /**
   * @param {number} factor
   * @param {number[]} fixed the point on screen that stays where it is
   */
  magnify(factor, fixed = [0, 0]) {
    const zoom = clamp(this.zoom * factor, ZOOMS);
    const growth = zoom / this.zoom;
    this.zoom = zoom;
    this.slide(fixed.map((pixels) => pixels * (1 - growth)));
  }

  /** @param {Vector} point */
  project(point) {
    const offset = AXES.map((axis) => point[axis] - this.target[axis]);
    return this.basis.slice(0, 2).map((direction) => dot(direction, offset) * this.scale);
  }

  /**
   * The point under a pixel, at the target's depth.
   * @param {number[]} pixels
   */
  pointAt([x, y]) {
    const [[right, up], { scale }] = [this.basis, this];
    return AXES.map((axis) => this.target[axis] + (x * right[axis] + y * up[axis]) / scale);
  }

  /** From millimetres to WebGL's clip space, column by column. */
  matrix() {
    const scales = [...this.screen.map((pixels) => (2 * this.scale) / pixels), -0.5 / Math.hypot(...this.bounds.size)];
    const rows = this.basis.map((direction, row) => direction.map((part) => part * scales[row]));
    const columns = AXES.flatMap((axis) => [...rows.map((row) => row[axis]), 0]);
    return [...columns, ...rows.map((row) => -dot(row, this.target)), 1];
  }
}
