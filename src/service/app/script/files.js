// The work as a file. A request, as the command line saves one, opens too.

import { normalised, without } from "./paths.js";
import { pinsMarked } from "./pins.js";
import { judged, planFrom, wirePlan } from "./plans.js";
import { itemsOf } from "./request.js";
import { begin, blankWork, work } from "./store.js";
import { make, settings, toast } from "./ui.js";

const FORMAT = "loadwright-work";
const VERSION = 1;

/**
 * Hands a document to the browser, under the order's name.
 * @param {BlobPart} content
 * @param {string} ending
 * @param {string} type
 */
export function download(content, ending, type) {
  const name =
    String(work.request.order?.id ?? "")
      .replace(/[^\p{L}\p{N} _-]+/gu, " ")
      .trim()
      .slice(0, 80) || "Load plan";
  const href = URL.createObjectURL(new Blob([content], { type }));
  make("a", { href, download: name + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveWork() {
  const { request, plan, planned, units, language } = work;
  const pins = plan?.loads.map(({ placements }) => placements.flatMap(({ isPinned }, index) => (isPinned ? [index] : [])));
  const rest = plan && { plan: wirePlan(plan), pins, ...(planned !== request && { planned }) };
  download(
    JSON.stringify({ format: FORMAT, version: VERSION, units, language, request, ...rest }),
    ".loadwright.json",
    "application/json",
  );
}

/** @type {(request: Wire) => Units} those that it was written in */
export function unitsOf(request) {
  const [items, { lengthUnit, weightUnit }] = [itemsOf(request), request.options ?? {}];
  const isInches = lengthUnit
    ? lengthUnit === "LENGTH_UNIT_INCH"
    : items.length > 0 && items.every(({ exactSize }) => exactSize?.unit === "LENGTH_UNIT_INCH");
  return { length: isInches ? "in" : "mm", weight: (weightUnit ? weightUnit === "WEIGHT_UNIT_POUND" : isInches) ? "lb" : "kg" };
}

/** @type {(list: unknown) => boolean} */
const isMessageList = (list = []) => Array.isArray(list) && list.every((entry) => typeof entry === "object" && entry !== null);

/**
 * Nothing changes unless all of it can be read.
 * @param {Wire} given a saved work, or only its `request` and perhaps a `plan`
 */
export async function openWork(given) {
  if (given.version > VERSION) throw new Error("This file was saved by a later release of Loadwright.");
  const { request, plan: wire, planned = request, pins, units, language } = normalised(given);
  if (typeof request?.order !== "object" || ![request.order.items, request.vehicles, request.pallets].every(isMessageList)) {
    throw new Error("This is no saved work and no request: it has no order with items.");
  }
  let plan = wire ? planFrom(wire) : null;
  if (plan) {
    const loads = plan.loads.map((load, index) => {
      const own = new Set(pins?.[index]);
      return {
        ...load,
        placements: load.placements.map((piece, step) => (own.has(step) ? { ...piece, isPinned: true } : piece)),
      };
    });
    plan = await judged(planned, pins ? { ...plan, loads } : pinsMarked(plan, planned));
  }
  const isKnown = ["mm", "cm", "in"].includes(units?.length) && ["kg", "lb"].includes(units?.weight);
  const spoken = settings.languages.find(([code]) => code === String(language).toLowerCase().split("-")[0]);
  begin({ request, plan, planned, units: isKnown ? units : unitsOf(request), language: spoken?.[0] ?? blankWork().language });
}

/** @param {File} file */
export async function openJson(file) {
  /** @type {Wire} */
  let read;
  try {
    // PowerShell writes what it redirects in UTF-16.
    const bytes = new Uint8Array(await file.arrayBuffer());
    read = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes));
  } catch (cause) {
    throw new Error(`${file.name} is not JSON: ${cause instanceof Error && cause.message}`, { cause });
  }
  if (read?.plan && !read.request && !read.order) await openWork({ ...work, planned: work.request, plan: read.plan });
  else await openWork(read?.request ? read : { request: without(read ?? {}, "plan"), plan: read?.plan });
  toast("fine", `Opened ${file.name}`);
}
