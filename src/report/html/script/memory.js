// What outlives a reload. Each plan has its own entries, so a changed plan starts with no ticks.

import { byId } from "../viewer/dom.js";

/** @param {string} name */
const storageKey = (name) => `loadwright ${byId("scene").dataset.fingerprint} ${name}`;

/**
 * @template T
 * @param {string} name
 * @param {T} otherwise
 * @returns {T}
 */
export function recall(name, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(storageKey(name)) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

/**
 * Whether it was kept. A sandboxed frame has no storage.
 * @param {string} name
 * @param {unknown} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(storageKey(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
