// What the browser keeps: recent work, so that a reload loses nothing, and the user's own vehicles.

import { forThisTab } from "./server.js";
import { begin, opened, show, work } from "./store.js";

const MOST_RECENT = 20;
const [WORKS, OWN_WORK, OWN_VEHICLES] = ["works", "loadwright work", "loadwright vehicles"];

/** @typedef {{ id: string, at: number, work: Work }} Kept */

/** @type {Promise<IDBDatabase> | undefined} */
let database;
/** This tab's entry as it last saw it, and which of its pieces of work that is. */
let kept = { id: "", at: 0, opened, work };
export let isUnkept = false;

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const settled = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
  );

/** @param {IDBTransactionMode} mode */
async function shelf(mode) {
  if (!database) {
    const request = indexedDB.open("loadwright", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(WORKS, { keyPath: "id" }).createIndex("at", "at");
    database = settled(request);
  }
  return (await database).transaction(WORKS, mode).objectStore(WORKS);
}

/** @returns {Promise<Kept[]>} the latest first */
export const recentWorks = () =>
  shelf("readonly")
    .then(async (works) => (await settled(works.index("at").getAll())).reverse())
    .catch(() => []);

/** @param {Kept} entry */
export function resume(entry) {
  begin(entry.work);
  kept = { ...entry, opened };
  forThisTab(OWN_WORK, entry.id);
}

/** @param {boolean} orLatest where this tab has none of its own */
export async function restore(orLatest) {
  const [all, own] = [await recentWorks(), forThisTab(OWN_WORK)];
  const entry = own || !orLatest ? all.find(({ id }) => id === own) : all[0];
  if (entry) resume(entry);
  return entry !== undefined;
}

const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
let writing = Promise.resolve();

/** Where another tab has changed the same work, this one goes on with a copy. */
async function write() {
  if (kept.opened !== opened) kept = { id: newId(), at: 0, opened, work: kept.work };
  if (kept.work === work) return;
  const [entry, now] = [kept, work];
  entry.work = now;
  forThisTab(OWN_WORK, (entry.id ||= newId()));
  if (entry.at === 0 && !now.request.order?.items?.length) return;
  const works = await shelf("readwrite");
  const isAsLeft = entry.at === 0 || (await settled(works.index("at").getAllKeys(entry.at))).includes(entry.id);
  if (!isAsLeft) forThisTab(OWN_WORK, (entry.id = newId()));
  entry.at = Math.max(Date.now(), entry.at + 1);
  works.put({ id: entry.id, at: entry.at, work: now });
  for (const id of (await settled(works.index("at").getAllKeys())).slice(0, -MOST_RECENT)) works.delete(id);
  await new Promise((resolve, reject) => Object.assign(works.transaction, { oncomplete: resolve, onabort: reject }));
  if (isUnkept) tellIfKept(true);
}

/** @param {boolean} isKept */
function tellIfKept(isKept) {
  isUnkept = !isKept;
  show();
}

let unwritten = 0;

export function keepWork() {
  if (kept.work === work && kept.opened === opened) return;
  unwritten++;
  writing = writing
    .then(write)
    .catch(() => tellIfKept(false))
    .finally(() => unwritten--);
}

/** Whether leaving now would lose something. */
export const isAtRisk = () => isUnkept || unwritten > 0;

/** @returns {Wire[]} */
export function ownVehicles() {
  try {
    return JSON.parse(localStorage.getItem(OWN_VEHICLES) ?? "[]");
  } catch {
    return [];
  }
}

/**
 * @param {string} id
 * @param {Wire} [vehicle] without one, it is forgotten
 */
export function keepVehicle(id, vehicle) {
  localStorage.setItem(
    OWN_VEHICLES,
    JSON.stringify([...ownVehicles().filter((own) => own.id !== id), ...(vehicle ? [vehicle] : [])]),
  );
}
