// The app's small parts: elements, icons, notices and dialogs.

import { byId } from "../../../report/html/viewer/dom.js";

/** @type {Settings} */
export const settings = JSON.parse(byId("settings").textContent ?? "");

/** @typedef {Node | string | false | null | undefined} Child */

/** Strokes on a square of 24. @type {Record<string, string>} */
const ICONS = {
  undo: "M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3",
  redo: "m15 14 5-5-5-5M20 9H10a6 6 0 0 0 0 12h3",
  folder: "M3 6h6l2 2h10v11H3z",
  plus: "M12 5v14M5 12h14",
  close: "m6 6 12 12M18 6 6 18",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  sliders: "M4 7h9m4 0h3M4 17h3m4 0h9M13 4v6h4V4zM7 14v6h4v-6z",
  paste: "M9 3h6v4H9zM9 5H5v16h14V5h-4M9 12h6M9 16h4",
  upload: "M12 16V4m-5 5 5-5 5 5M4 16v4h16v-4",
  download: "M12 4v12m-5-5 5 5 5-5M4 16v4h16v-4",
  truck: "M2 6h12v10H2zM14 9h4l4 4v3h-8M5 18a2 2 0 1 0 4 0 2 2 0 0 0-4 0m11 0a2 2 0 1 0 4 0 2 2 0 0 0-4 0",
  container: "M2 7h20v11H2zM6 10v5m4-5v5m4-5v5m4-5v5",
  pallet: "M3 16h18M3 20h18M5 16v4m7-4v4m7-4v4M6 5h12v8H6zM12 5v8",
  box: "m12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
  play: "M7 4v16l13-8z",
  stop: "M6 6h12v12H6z",
  turn: "M20 12a8 8 0 1 1-2.5-5.8L20 9m0-5v5h-5",
  tip: "M4 9h6v11H4zM10 20h11v-6H10M12 5a7 7 0 0 1 6 5m1-4-1 4-4-1",
  pin: "M9 3h6l-1 7 4 4H6l4-4zM12 14v7",
  out: "M13 5H4v14h9M10 12h11m-4-4 4 4-4 4",
  print: "M7 8V3h10v5M7 17H3V8h18v9h-4M7 14h10v7H7z",
  table: "M3 5h18v14H3zM3 10h18M9 5v14",
  send: "M21 3 3 10l7 4 4 7zM10 14 21 3",
  check: "m5 13 4 4L19 7",
  alert: "M12 4 2 20h20zM12 10v4m0 3v.1",
  star: "m12 3 2.8 6 6.2.7-4.6 4.3 1.2 6.5L12 17.3l-5.6 3.2 1.2-6.5L3 9.7 9.2 9z",
};
const TOAST_MS = 5000;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]> | string} properties or its class
 * @param {...Child} children
 */
export function make(tag, properties = "", ...children) {
  const made = document.createElement(tag);
  Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  made.append(...present(children));
  return made;
}

/** @param {Child[]} children */
const present = (children) => children.flatMap((child) => (child ? [child] : []));

/**
 * Replaces an element's children. The keyboard stays on the control that has the same id.
 * @param {HTMLElement} parent
 * @param {...Child} children
 */
export function refill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : "";
  parent.replaceChildren(...present(children));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * A function that calls `build` only when what it is given has changed, so that no control is replaced under a finger.
 * @param {() => void} build
 */
export function onChange(build) {
  /** @type {unknown[] | null} */
  let last = null;
  return (/** @type {unknown[]} */ ...now) => {
    const isSame = last?.length === now.length && last.every((value, index) => value === now[index]);
    last = now;
    if (!isSame) build();
  };
}

/** @param {string} name */
export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  path.setAttribute("d", ICONS[name]);
  for (const [key, value] of Object.entries({ viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true" }))
    svg.setAttribute(key, value);
  svg.append(path);
  return svg;
}

/**
 * A button. One of the class `bare` shows only its icon.
 * @param {string} label
 * @param {() => unknown} run
 * @param {Partial<HTMLButtonElement> & { icon?: string }} more
 */
export function action(label, run, { icon: name, ...more } = {}) {
  const isBare = more.className?.includes("bare");
  const named = isBare ? { ariaLabel: label, title: label } : {};
  return make(
    "button",
    { type: "button", onclick: () => guarded(run), ...named, ...more },
    name && icon(name),
    !isBare && make("span", "", label),
  );
}

/**
 * Whatever fails is told to the user.
 * @param {() => unknown} run
 */
export async function guarded(run) {
  try {
    await run();
  } catch (error) {
    toast("broken", error instanceof Error ? error.message : String(error));
  }
}

/**
 * @param {[string, string][]} options each one's value and label
 * @param {string} value
 * @param {(value: string) => unknown} choose
 * @param {Partial<HTMLSelectElement>} more
 */
export function chooser(options, value, choose, more) {
  const select = make("select", more, ...options.map(([own, label]) => new Option(label, own, false, own === value)));
  select.onchange = () => guarded(() => choose(select.value));
  return select;
}

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(level: string, text: Child, ...rest: Child[]) => HTMLElement} */
export const notice = (level, text, ...rest) =>
  make("div", `notice ${level}`, icon(level === "fine" ? "check" : "alert"), make("div", "", text), ...rest);

let toastTimer = 0;

/**
 * Good news goes by itself.
 * @param {"fine" | "near" | "broken"} level
 * @param {Child} text
 * @param {...Child} actions
 */
export function toast(level, text, ...actions) {
  clearTimeout(toastTimer);
  refill(byId("toast"), notice(level, text, ...actions, action("Dismiss", clearToast, { icon: "close", className: "bare" })));
  if (level === "fine") toastTimer = setTimeout(clearToast, TOAST_MS);
}

export const clearToast = () => refill(byId("toast"));

/**
 * @param {string} id
 * @param {string} title
 */
export function openDialog(id, title) {
  const [body, foot] = [make("div", "body"), make("footer")];
  const close = () => {
    dialog.close();
    dialog.remove();
  };
  const head = make("header", "", make("h2", "", title), action("Close", close, { icon: "close", className: "bare" }));
  const dialog = make("dialog", { id, ariaLabel: title, onclose: () => dialog.remove() }, head, body, foot);
  document.body.append(dialog);
  dialog.showModal();
  return { dialog, body, foot, close };
}
