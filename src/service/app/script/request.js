// Questions about a request: its items, its vehicles with their presets filled in, and what is wrong with it.

import { cached, without } from "./paths.js";
import { Refusal, ask } from "./server.js";
import { show, work } from "./store.js";
import { settings } from "./ui.js";
import { sizeOf } from "./units.js";

/** @type {Record<string, Wire[]>} */
export const presets = { vehicles: [], pallets: [] };

export async function loadPresets() {
  Object.assign(presets, ...(await Promise.all([ask("vehicle-presets"), ask("pallet-presets")])));
}

/** @type {(request: Wire) => Wire[]} */
export const itemsOf = (request) => request.order?.items ?? [];

/** @type {(request: Wire, list: string) => Wire[]} */
export const listOf = (request, list) => request[list] ?? [];

/** @type {(equipment: Wire) => string} */
export const idOf = (equipment) => equipment.id || equipment.preset || "";

/**
 * An older name of a preset starts with today's.
 * @param {Wire} own a vehicle or a deck
 * @param {string} list
 * @returns {Wire}
 */
export const presetOf = (own, list) =>
  presets[list].filter(({ id }) => own.preset?.startsWith(id)).sort((a, b) => b.id.length - a.id.length)[0] ?? {};

/**
 * @param {Wire} own
 * @param {string} list
 * @returns {Wire}
 */
export function spelledOut(own, list) {
  const isResized = ["lengthMm", "widthMm", "heightMm", "deckHeightMm"].some((key) => own[key]);
  const given = Object.entries(own).filter(([, value]) => value !== 0 && value?.length !== 0);
  return { ...without(presetOf(own, list), isResized ? "exactSize" : ""), ...Object.fromEntries(given), id: idOf(own) };
}

/** @type {(request: Wire, list: string, id: string) => Wire} */
export const equipmentNamed = (request, list, id) =>
  spelledOut(listOf(request, list).find((own) => idOf(own) === id) ?? {}, list);

/** @type {(index: number) => string} */
export const colourAt = (index) => settings.colours[index % settings.colours.length];

/** @type {(taken: string[], wanted: string) => string} */
export function freeId(taken, wanted) {
  const ids = new Set(taken);
  let id = wanted;
  for (let number = 2; ids.has(id); number++) id = `${wanted}-${number}`;
  return id;
}

/** @type {(items: Wire[]) => Wire} to follow these */
export function freshItem(items) {
  const decks = listOf(work.request, "pallets").map(idOf);
  return { id: freeId(items.map(idOf), `Item ${items.length + 1}`), ...(decks.length > 0 && { palletIds: decks }) };
}

export const totalsOf = cached((/** @type {Wire} */ request) => {
  const totals = { pieces: 0, m3: 0, grams: 0 };
  for (const item of itemsOf(request)) {
    const [count, round] = [Number(item.quantity ?? 1) || 0, item.shape === "SHAPE_CYLINDER" ? Math.PI / 4 : 1];
    totals.pieces += count;
    totals.m3 += (count * round * sizeOf(item).reduce((volume, mm) => volume * mm)) / 1e9 || 0;
    totals.grams += count * Number(item.weightG) || 0;
  }
  return totals;
});

/** All that decides whether a plan is right: not the order's name, nor how to search. */
const substanceOf = cached((/** @type {Wire} */ request) =>
  JSON.stringify([itemsOf(request), without(request, "order", "options", "pinned", "previous")]),
);

export const isOutOfDate = () =>
  work.plan !== null && work.request !== work.planned && substanceOf(work.request) !== substanceOf(work.planned);

/**
 * What the server says of the request, in the user's units.
 * @param {Wire} request
 * @returns {Wire}
 */
export function inUsersUnits(request) {
  const { length, weight } = work.units;
  const lengthUnit = length === "in" ? "LENGTH_UNIT_INCH" : "LENGTH_UNIT_MILLIMETRE";
  return {
    ...request,
    options: { ...request.options, lengthUnit, weightUnit: weight === "lb" ? "WEIGHT_UNIT_POUND" : "WEIGHT_UNIT_KILOGRAM" },
  };
}

/** The server is the one judge of a request, so a check of no loads finds its faults. */
export async function findFaults() {
  const { request } = work;
  const asked =
    itemsOf(request).length > 0
      ? ask("check", without(request, "pinned", "previous", "loaded", "builtPallets"))
      : Promise.resolve();
  const faults = await asked.then(
    () => new Map(),
    (error) => (error instanceof Refusal ? error.faults : new Map()),
  );
  if (work.request === request) show({ faults });
}
