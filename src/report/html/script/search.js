// Finds items by id, name or label, and says where each one rides.

import { byId, button, control, element, itemName } from "../viewer/dom.js";
import { collator } from "./legend.js";
import { partsByKey, piecesIn, scene } from "./plan.js";
import { counted, say, stepNumbers } from "./words.js";

const MOST_MATCHES = 12;

/** @param {string} text */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();

/**
 * The indexes of the items that have every word. An id that is just what was typed comes first.
 * @param {string} query
 */
function matches(query) {
  const typed = folded(query).trim();
  const words = typed.split(/\s+/);
  const found = [...scene.items.entries()].filter(([, { id, name, labels }]) => {
    const text = folded([id, name, ...Object.values(labels)].join(" "));
    return words.every((word) => text.includes(word));
  });
  /** @param {Item} item */
  const rank = (item) => Number(folded(item.id) !== typed);
  return found.sort(([, a], [, b]) => rank(a) - rank(b) || collator.compare(a.id, b.id)).map(([index]) => index);
}

/** @param {Change} goTo */
export function startSearch(goTo) {
  /** @type {Map<number, Part[]>[] | undefined} */
  let cargo;

  /**
   * A button for each vehicle or pallet that holds an item. A pallet's is followed by those of its vehicles.
   * @param {number} key
   * @returns {HTMLElement[]}
   */
  function placesOf(key, noun = "pieces") {
    cargo ??= scene.loads.map((load) => partsByKey(load, "item"));
    return cargo.flatMap((items, load) => {
      const [parts, { name, copies, pallet }] = [items.get(key), scene.loads[load]];
      if (!parts) return [];
      const pieces = counted(noun, piecesIn(parts));
      const text = `${name}: ${copies > 1 ? say("each", pieces) : pieces}, ${stepNumbers(parts)}`;
      const own = button(() => goTo({ load, step: null, sought: { by: "item", key } }), text);
      return pallet === null
        ? own
        : element("span", "ride", own, ...placesOf(pallet, "pallets").flatMap((vehicle) => ["→", vehicle]));
    });
  }

  /** @param {number} key */
  function whereItRides(key) {
    const [item, places] = [scene.items[key], placesOf(key)];
    if (item.left > 0) places.push(element("b", "left", say("left-behind", counted("pieces", item.left))));
    const built = scene.loads.findIndex(({ pallet }) => pallet === key);
    if (built >= 0) places.unshift(button(() => goTo({ load: built }), scene.loads[built].name));
    return element("li", "", element("span", "", ...itemName(item)), ...(places.length > 0 ? places : [say("not-ordered")]));
  }

  const input = control("search", HTMLInputElement);
  input.oninput = () => {
    const isAsked = input.value.trim() !== "";
    const found = isAsked ? matches(input.value) : [];
    const rows = found.slice(0, MOST_MATCHES).map(whereItRides);
    if (found.length > rows.length) rows.push(element("li", "", counted("more", found.length - rows.length)));
    if (isAsked && found.length === 0) rows.push(element("li", "", say("not-found")));
    byId("found").replaceChildren(...rows);
  };
}
