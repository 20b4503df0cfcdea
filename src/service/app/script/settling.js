// Where carried pieces come to rest. This only proposes places: the server's checker judges them.

import { AXES, clamp } from "../../../report/html/viewer/geometry.js";
import { endOf, outlineOf, rideTogether } from "./pieces.js";
import { nestingOf, tidy } from "./units.js";

/** Faces nearer than this touch. */
export const TOUCH_MM = 0.001;
const FLAT = [0, 1];
/** Along each axis, a drag tries so many of the nearest edges. */
const MOST_SNAPS = 4;

/** @type {(a: Box, b: Box, axis: number) => number} */
export const sharedAlong = (a, b, axis) => Math.min(endOf(a, axis), endOf(b, axis)) - Math.max(a.at[axis], b.at[axis]);

/** @type {(a: Box, b: Box) => boolean} from above */
const overlap = (a, b) => sharedAlong(a, b, 0) > TOUCH_MM && sharedAlong(a, b, 1) > TOUCH_MM;

/** @type {(a: Box, b: Box, axis: number) => number} between their middles */
const apart = (a, b, axis) => Math.abs(a.at[axis] + a.size[axis] / 2 - b.at[axis] - b.size[axis] / 2);

/** @type {(piece: Placed, shift: Vector) => Placed} */
export const shifted = (piece, shift) => ({ ...piece, at: piece.at.map((mm, axis) => tidy(mm + shift[axis])) });

/**
 * The height of a piece's base where it is lowered onto another. Minus infinity where it passes.
 * @param {Placed} upper
 * @param {Placed} lower
 */
export function seatOn(upper, lower) {
  if (!overlap(upper, lower) || !rideTogether(upper, lower)) return -Infinity;
  const { axis, item } = upper;
  if (
    axis === 2 &&
    lower.axis === 2 &&
    Math.hypot(apart(upper, lower, 0), apart(upper, lower, 1)) > (upper.size[0] + lower.size[0]) / 2 - TOUCH_MM
  ) {
    return -Infinity;
  }
  if (axis !== undefined && axis < 2 && lower.axis === axis) {
    const [reach, aside] = [(upper.size[2] + lower.size[2]) / 2, apart(upper, lower, 1 - axis)];
    return Math.ceil(lower.at[2] + (lower.size[2] - upper.size[2]) / 2 + Math.sqrt(reach ** 2 - aside ** 2) - TOUCH_MM);
  }
  const nests =
    nestingOf(item) > 0 &&
    (item.id === lower.item.id || (item.stackCode && item.stackCode === lower.item.stackCode)) &&
    [upper, lower].every(({ placement }) => (placement.verticalSide ?? "SIDE_HEIGHT") === "SIDE_HEIGHT") &&
    FLAT.every((flat) => upper.size[flat] === lower.size[flat] && apart(upper, lower, flat) < TOUCH_MM);
  return endOf(lower, 2) - (nests ? nestingOf(item) : 0);
}

/** @type {(upper: Placed, lower: Placed) => boolean} to the millimetre */
export const restsOn = (upper, lower) => upper.at[2] > lower.at[2] && Math.abs(seatOn(upper, lower) - upper.at[2]) <= 1;

/**
 * Lets down what rested on the pieces that have gone, and what rested on that.
 * @param {Placed[]} staying
 * @param {Placed[]} gone
 * @param {Room} room
 * @returns {Placed[]} in the same order. Those that have not moved are the same objects.
 */
export function letDown(staying, gone, room) {
  const [result, vacated] = [[...staying], [...gone]];
  for (const index of [...staying.keys()].sort((a, b) => staying[a].at[2] - staying[b].at[2])) {
    const piece = staying[index];
    if (!vacated.some((other) => restsOn(piece, other))) continue;
    const below = [...result, ...fixturesIn(room)].filter((other) => other.at[2] < piece.at[2]);
    const height = below.reduce((most, other) => Math.max(most, seatOn(piece, other)), 0);
    if (height > piece.at[2] - 1) continue;
    vacated.push(piece);
    result[index] = shifted(piece, [0, 0, height - piece.at[2]]);
  }
  return result;
}

/** @type {(room: Room) => Placed[]} those that stand on the floor */
const fixturesIn = (room) => room.obstacles.filter(({ at }) => at[2] === 0).map((box) => ({ ...box, item: {}, placement: {} }));

/** Pieces that move as one, over the cargo of a hold. */
export class Carriage {
  /**
   * @param {Placed[]} pieces
   * @param {Placed[]} others
   * @param {Room} room
   * @param {number} margin to the walls
   */
  constructor(pieces, others, room, margin) {
    this.pieces = pieces;
    this.room = room;
    this.outline = outlineOf(pieces);
    this.others = [...others.filter((other) => pieces.some((piece) => rideTogether(piece, other))), ...fixturesIn(room)];
    /** Only these can land on anything. */
    this.feet = pieces.filter((piece) => !pieces.some((other) => restsOn(piece, other)));
    this.gap = pieces.reduce((most, { item }) => Math.max(most, item.clearanceMm ?? 0), 0);
    /** Along each flat axis, the least and the most that its corner can be. */
    this.ranges = FLAT.map((axis) => [margin, Math.max(margin, tidy(room.hold[axis] - margin - this.outline.size[axis]))]);
  }

  /**
   * @param {number[]} corner
   * @param {number} reach
   */
  near(corner, reach) {
    const region = { at: corner.map((mm) => mm - reach), size: this.outline.size.map((mm) => mm + 2 * reach) };
    return this.others.filter((other) => overlap(region, other));
  }

  /**
   * Lowered from above, with the corner of its outline here.
   * @param {number[]} corner
   * @returns {Landing}
   */
  landAt(corner, others = this.near(corner, 0)) {
    const { outline, room } = this;
    const flat = [...FLAT.map((axis) => corner[axis] - outline.at[axis]), 0];
    const feet = this.feet.map((foot) => shifted(foot, flat));
    let rise = -outline.at[2];
    for (const foot of feet) for (const other of others) rise = Math.max(rise, seatOn(foot, other) - foot.at[2]);
    /** @param {Placed} foot */
    const borne = (foot) => {
      if (foot.at[2] + rise < TOUCH_MM) return 1;
      const under = others.filter((other) => Math.abs(seatOn(foot, other) - foot.at[2] - rise) < 1);
      return (
        under.reduce((area, other) => area + sharedAlong(foot, other, 0) * sharedAlong(foot, other, 1), 0) /
        (foot.size[0] * foot.size[1])
      );
    };
    const shift = [flat[0], flat[1], rise];
    const fits = AXES.every((axis) => endOf(outline, axis) + shift[axis] <= room.hold[axis] + TOUCH_MM);
    return { shift, fits, support: tidy(feet.reduce((least, foot) => Math.min(least, borne(foot)), 1)) };
  }

  /**
   * Where its corner is when it touches a wall or one of these pieces, or is in line with one.
   * @param {number} axis
   * @param {Placed[]} others
   */
  stopsAlong(axis, others) {
    const [size, [least, most]] = [this.outline.size[axis], this.ranges[axis]];
    const stops = others.flatMap((other) => {
      const [from, to, gap] = [other.at[axis], endOf(other, axis), Math.max(this.gap, other.item.clearanceMm ?? 0)];
      const grooves = other.axis === 1 - axis ? [from - size / 2, to - size / 2] : [];
      return [to + gap, from - gap - size, from, to - size, ...grooves];
    });
    return [...new Set([least, most, ...stops.map((mm) => tidy(mm))])].filter((mm) => least <= mm && mm <= most);
  }

  /**
   * The best place within reach of a corner: one that fits and is borne, then the lowest, then one that touches.
   * @param {number[]} wanted
   * @param {number} reach
   */
  snapNear(wanted, reach) {
    const corner = FLAT.map((axis) => clamp(Math.round(wanted[axis]), this.ranges[axis]));
    const others = this.near(corner, reach + this.gap + 1);
    const [xs, ys] = FLAT.map((axis) => {
      const away = (/** @type {number} */ mm) => Math.abs(mm - corner[axis]);
      const stops = this.stopsAlong(axis, others).filter((mm) => away(mm) <= reach);
      return [...stops.sort((a, b) => away(a) - away(b)).slice(0, MOST_SNAPS), corner[axis]];
    });
    const landings = xs.flatMap((x) => ys.map((y) => this.landAt([x, y], others)));
    /** @param {Landing} landing */
    const flaws = ({ fits, support }) => 2 * Number(!fits) + Number(support < 1);
    return landings.sort((a, b) => flaws(a) - flaws(b) || a.shift[2] - b.shift[2])[0];
  }

  /**
   * Every place beside or on other cargo where it fits, and is borne by at least this share.
   * @param {number} support
   */
  places(support) {
    const corners = this.others.flatMap((other) => {
      const gap = Math.max(this.gap, other.item.clearanceMm ?? 0);
      const [[x, y], [right, beyond]] = [other.at, FLAT.map((axis) => endOf(other, axis) + gap)];
      return [
        [x, y],
        [right, y],
        [x, beyond],
        [right, 0],
        [x - gap - this.outline.size[0], y],
      ];
    });
    const walls = this.ranges[0].flatMap((x) => this.ranges[1].map((y) => [x, y]));
    const within = [...walls, ...corners].map((corner) => FLAT.map((axis) => tidy(clamp(corner[axis], this.ranges[axis]))));
    const landings = [...new Map(within.map((corner) => [String(corner), corner])).values()].map((corner) => this.landAt(corner));
    return landings.filter((landing) => landing.fits && landing.support >= support);
  }

  /** @param {Landing} landing */
  landed({ shift }) {
    return this.pieces.map((piece) => shifted(piece, shift));
  }
}

/**
 * A quarter turn about the vertical through their middle.
 * @param {Placed[]} pieces
 * @returns {Placed[]}
 */
export function turned(pieces) {
  const { at, size } = outlineOf(pieces);
  const corner = [at[0] + Math.round((size[0] - size[1]) / 2), at[1] + Math.round((size[1] - size[0]) / 2)];
  return pieces.map((piece) => ({
    ...piece,
    at: [corner[0] + piece.at[1] - at[1], corner[1] + at[0] + size[0] - endOf(piece, 0), piece.at[2]],
    size: [piece.size[1], piece.size[0], piece.size[2]],
    axis: piece.axis === undefined || piece.axis === 2 ? piece.axis : 1 - piece.axis,
  }));
}
