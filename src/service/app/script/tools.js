// The controls over the 3D view.

import { byId } from "../../../report/html/viewer/dom.js";
import { piecesOnShow, setReach, viewport } from "./stage.js";
import { show, ui } from "./store.js";
import { action, chooser, make, onChange, refill } from "./ui.js";

/** Where cargo comes aboard. The depot is 0. */
const callsOnShow = () =>
  viewport.room?.deck ? [0] : [...new Set([0, ...piecesOnShow().map(({ item }) => item.pickupStop ?? 0)])].sort((a, b) => a - b);

const buildTools = onChange(() => {
  const calls = callsOnShow();
  const reaches = /** @type {const} */ (["piece", "stack", "block"]).map((reach) =>
    action(reach[0].toUpperCase() + reach.slice(1), () => setReach(reach), {
      id: `reach-${reach}`,
      ariaPressed: String(ui.reach === reach),
    }),
  );
  const views = [
    ["corner", "3D"],
    ["top", "Top"],
    ["side", "Side"],
    ["door", "Door"],
  ].map(([name, label]) => action(label, () => viewport.lookFrom(name), { id: `from-${name}` }));
  refill(
    byId("tools"),
    make("div", { className: "segments", role: "group", ariaLabel: "Select" }, ...reaches),
    calls.length > 1 &&
      chooser(
        calls.map((call) => [String(call), call ? `Leaving stop ${call}` : "Leaving the depot"]),
        String(ui.call),
        (call) => show({ call: Number(call), chosen: [] }),
        { id: "call", ariaLabel: "Point on the route" },
      ),
    chooser(
      [
        ["item", "Colour by item"],
        ["stop", "Colour by stop"],
      ],
      ui.colourBy,
      (by) => show({ colourBy: by === "stop" ? by : "item" }),
      { id: "colour", ariaLabel: "Colours" },
    ),
    make("div", { className: "segments", role: "group", ariaLabel: "View from" }, ...views),
  );
});

export const showTools = () => buildTools(ui.reach, ui.colourBy, ui.call, String(callsOnShow()));
