// The page's 3D picture.

import { byId, control, element, itemName } from "../viewer/dom.js";
import { Viewport } from "../viewer/viewport.js";
import { showDrawings } from "./drawings.js";
import { layersOf } from "./layers.js";
import { pick } from "./picking.js";
import { pieceOf, piecesIn, scene, shownParts } from "./plan.js";
import { facts, say, stepNumbers } from "./words.js";

/**
 * @param {State} state
 * @param {Change} change
 * @returns {() => void} shows the state
 */
export function startPicture(state, change) {
  const canvas = control("canvas", HTMLCanvasElement);
  /** @type {Viewport} */
  const viewport = new Viewport(canvas, {
    layers: () => layersOf(state),
    pins() {
      const { centre } = scene.loads[state.load];
      return centre && state.step === null && state.call === 0 ? [{ kind: "centre", text: "", at: centre }] : [];
    },
    // In metres, or in yards.
    ruling: () => (scene.unit === "in" ? 914.4 : 1000),
    name: say,
    describe(pixels) {
      const piece = pick(state, viewport.camera, pixels);
      if (!piece) return [];
      const part = scene.loads[state.load].parts[piece.part];
      return [
        ...itemName(scene.items[part.item]),
        element("small", "", facts(stepNumbers([part]), `${part.each} ${scene.unit}`)),
      ];
    },
    tapped: (pixels) => change({ piece: pick(state, viewport.camera, pixels) }),
    restarted: show,
  });

  function show() {
    byId("viewer").classList.toggle("flat", !viewport.renderer);
    if (!viewport.renderer) showDrawings(state);
    viewport.show(scene.loads[state.load]);
  }

  /** The keyboard's way to a piece: each of the step in turn, or each of the load. */
  function nextPiece() {
    const load = scene.loads[state.load];
    const { aboard } = shownParts(state);
    if (aboard.length === 0) return null;
    const part = state.step ?? state.piece?.part ?? aboard[0];
    const turn = state.piece?.part === part ? state.piece.placement - pieceOf(load, part, 0).placement + 1 : 0;
    if (turn < piecesIn([load.parts[part]])) return pieceOf(load, part, turn);
    return pieceOf(load, state.step ?? aboard.find((other) => other > part) ?? aboard[0], 0);
  }

  canvas.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" || key === "Escape") change({ piece: key === "Enter" ? nextPiece() : null });
  });
  for (const name of ["door", "side", "top", "corner"]) byId(`from-${name}`).onclick = () => viewport.lookFrom(name);
  return show;
}
