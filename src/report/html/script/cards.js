// The step and the chosen piece, in words.

import { byId, button, element, itemName, swatch } from "./dom.js";
import { leaves, pickupOf, piecesIn, scene } from "./plan.js";
import { callName, counted, facts, grouped, pattern, placeOf, placeOfPart } from "./words.js";

/** @param {string} text */
const paragraph = (text) => element("p", "", text);

/** @param {string[]} lines */
const placeList = (lines) => element("ul", "place", ...lines.map((line) => element("li", "", line)));

/** @param {Part} part */
function aboutEach(part) {
  const { weight, stop, pickup } = scene.items[part.item];
  return facts(`${part.each} ${scene.unit}`, weight, pickup > 0 && `collected at stop ${pickup}`, stop !== null && `stop ${stop}`);
}

/** @param {State} state */
function stepCard({ load: vehicle, step, call, colourBy }) {
  const load = scene.loads[vehicle];
  const [total, steps] = [piecesIn(load.parts), parseInt(load.parts.at(-1)?.number ?? "0")];
  if (step === null && load.parts.some((part) => pickupOf(part) > 0)) {
    const aboard = load.parts.filter((part) => leaves(part, call));
    const loaded = piecesIn(aboard.filter((part) => pickupOf(part) === call));
    return [element("h3", "", callName(call)), paragraph(`${counted(piecesIn(aboard), "piece")} aboard, ${grouped(loaded)} loaded here`)];
  }
  if (step === null) {
    return [element("h3", "", "The whole load"), paragraph(`${counted(total, "piece")} in ${counted(steps, "step")}`)];
  }
  const part = load.parts[step];
  const aboard = `${grouped(piecesIn(load.parts.slice(0, step + 1)))} of ${counted(total, "piece")}`;
  const count = element("b", "", `${grouped(piecesIn([part]))} × `);
  return [
    element("h3", "", `Step ${part.number} of ${steps}${call ? `, at stop ${call}` : ""} `, element("small", "", aboard)),
    element("p", "what", swatch(part.colours[colourBy]), count, ...itemName(scene.items[part.item])),
    element("p", "pose", facts(part.pose, pattern(part))),
    placeList(placeOfPart(load, step)),
    element("small", "", `Each ${aboutEach(part)}`),
  ];
}

/**
 * One that leads to the item's build sheet, if it is a pallet.
 * @param {Item} item
 */
function palletButtons(item) {
  const sheets = [...document.querySelectorAll(".build")].filter((sheet) => sheet.getAttribute("data-pallet") === item.id);
  return sheets.map((sheet) => button(() => sheet.scrollIntoView(), "Open the pallet"));
}

/**
 * @param {Load} load
 * @param {Piece} piece
 * @param {Change} change
 */
function pieceCard(load, piece, change) {
  const part = load.parts[piece.part];
  const item = scene.items[part.item];
  return [
    element("h3", "", ...itemName(item)),
    paragraph(facts(`Piece ${grouped(piece.placement + 1)}`, part.pose)),
    placeList(placeOf(load, part, piece)),
    paragraph(aboutEach(part)),
    ...Object.entries(item.labels).map(([name, value]) => paragraph(`${name}: ${value}`)),
    ...palletButtons(item),
    button(() => change({ step: piece.part }), `Go to step ${part.number}`),
    button(() => change({ piece: null }), "Close"),
  ];
}

/**
 * @param {State} state
 * @param {Change} change
 */
export function showCards(state, change) {
  byId("step").replaceChildren(...stepCard(state));
  byId("details").replaceChildren(...(state.piece ? pieceCard(scene.loads[state.load], state.piece, change) : []));
}
