// Figures as the user reads and types them. A request has millimetres and grams.

export const MM_PER_INCH = 25.4;
/** Millimetres or grams in each. @type {Record<string, number>} */
export const UNITS = { mm: 1, cm: 10, in: MM_PER_INCH, kg: 1000, lb: 453.59237 };
export const SIDES = ["length", "width", "height"];

/**
 * Without the noise of floating point.
 * @param {number} value
 */
export const tidy = (value, places = 6) => Number(value.toFixed(places));

/**
 * Takes a decimal point or comma, and fractions such as 48 1/2. Not a number for 1,200, which could be either.
 * @param {string} text
 */
export function readNumber(text) {
  const fraction = /^(?:(\d+)[ -])?(\d+)\/([1-9]\d*)$/.exec(text);
  if (fraction) return Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]);
  return /^-?(\d+[.,]?\d*|[.,]\d+)$/.test(text) && !/^-?[1-9]\d{0,2},\d{3}$/.test(text) ? Number(text.replace(",", ".")) : NaN;
}

/** @type {(owner: Wire, name: string) => number} not a number where it is not given */
function trueMm(owner, name) {
  const exact = owner.exactSize;
  return exact?.[name] ? tidy(exact[name] * (exact.unit === "LENGTH_UNIT_INCH" ? MM_PER_INCH : 1)) : Number(owner[`${name}Mm`]);
}

/** @type {(owner: Wire) => Vector} of an item, a hold or a deck */
export const sizeOf = (owner) => SIDES.map((side) => trueMm(owner, side));

/** @type {(item: Wire) => number} */
export const nestingOf = (item) => trueMm(item, "nesting") || 0;

/** @type {(mm: number, units: Units) => string} */
export const lengthText = (mm, { length }) => String(tidy(mm / UNITS[length], length === "in" ? 2 : 1));

/** @type {(size: Vector, units: Units) => string} */
export const sizeText = (size, units) => `${size.map((mm) => (mm ? lengthText(mm, units) : "?")).join(" × ")} ${units.length}`;

/** @type {(grams: number | string, units: Units) => string} */
export function weightText(grams, { weight }) {
  const value = Number(grams) / UNITS[weight];
  return `${value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 2 : 0 })}\u00a0${weight}`;
}

/** @type {(m3: number, units: Units) => string} */
export function volumeText(m3, { length }) {
  const [value, unit] = length === "in" ? [m3 / (0.012 * MM_PER_INCH) ** 3, "ft³"] : [m3, "m³"];
  return `${value.toLocaleString("en", { maximumFractionDigits: value < 1 ? 3 : 1 })} ${unit}`;
}

/** @type {(metres: number, units: Units) => string} */
export const floorText = (metres, { length }) =>
  length === "in" ? `${(metres / 0.3048).toFixed(1)} ft` : `${metres.toFixed(2)} m`;
