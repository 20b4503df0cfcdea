// The work, its history, and what is on screen. Every part shows these, and changes them only through here.

import { setIn } from "./paths.js";
import { settings } from "./ui.js";

const MOST_UNDONE = 200;

/** @returns {Work} */
export function blankWork() {
  const request = { order: { items: [] }, options: { timeLimit: "3s" } };
  const spoken = navigator.language.split("-")[0];
  const language = settings.languages.some(([code]) => code === spoken) ? spoken : "en";
  return { request, plan: null, planned: request, units: { length: "cm", weight: "kg" }, language };
}

export let work = blankWork();

/** @type {OnScreen} */
export const ui = {
  tab: "plan",
  load: 0,
  call: 0,
  chosen: [],
  reach: "piece",
  colourBy: "item",
  draft: null,
  search: null,
  faults: new Map(),
  isStrict: false,
};

/** @type {Record<"undo" | "redo", Work[]>} */
export const trail = { undo: [], redo: [] };

/** What is being typed in. Its keystrokes are one step to undo. */
export let typing = "";

/** @type {(() => void)[]} */
const watchers = [];
let isDue = false;

/** @param {() => void} watcher is called after each change */
export const watch = (watcher) => watchers.push(watcher);

/** @param {Partial<OnScreen>} changed */
export function show(changed = {}) {
  Object.assign(ui, changed);
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const watcher of watchers) watcher();
  });
}

/**
 * @param {Partial<Work>} changed
 * @param {string} typedIn
 */
export function commit(changed, typedIn = "") {
  if (!typedIn || typedIn !== typing) trail.undo = [...trail.undo.slice(1 - MOST_UNDONE), work];
  [work, typing, trail.redo] = [{ ...work, ...changed }, typedIn, []];
  show();
}

/** @type {(path: Path, value: unknown, typedIn?: string) => void} */
export const edit = (path, value, typedIn) => commit({ request: setIn(work.request, path, value) }, typedIn);

/** @param {"undo" | "redo"} way */
export function travel(way) {
  const other = ui.search || ui.draft ? undefined : trail[way].pop();
  if (!other) return;
  trail[way === "undo" ? "redo" : "undo"].push(work);
  const tab = other.request === work.request && other.plan !== work.plan ? "adjust" : ui.tab;
  [work, typing] = [other, ""];
  show({ chosen: [], tab });
}

/** Counts the pieces of work that this tab has had. */
export let opened = 0;

/** @param {Work} other takes the work's place, with no history */
export function begin(other) {
  ui.search?.stop();
  [work, typing, trail.undo, trail.redo, opened] = [other, "", [], [], opened + 1];
  show({ tab: other.plan ? "adjust" : "plan", load: 0, call: 0, chosen: [], draft: null, faults: new Map(), isStrict: false });
}

/** The plan that is on screen, and the request that it answers. */
export const onShow = () => ui.draft ?? work;
