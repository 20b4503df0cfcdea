// Finding and making elements. Users' text reaches the page only as text nodes.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function control(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new TypeError(`#${id} is no ${kind.name}`);
}

/** @param {string} id */
export const byId = (id) => control(id, HTMLElement);

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
export function button(action, ...children) {
  const made = element("button", "", ...children);
  made.onclick = action;
  return made;
}

/** @param {string} colour */
export function swatch(colour) {
  const made = element("i", "paint");
  made.style.setProperty("--paint", colour);
  return made;
}

/** @param {{ id: string, name?: string }} item */
export const itemName = (item) => [element("bdi", "id", item.id), " ", element("bdi", "", item.name ?? "")];
