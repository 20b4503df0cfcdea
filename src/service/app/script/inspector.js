// Beside the picture: the chosen pieces and what can be done with them, the findings, and what is left behind.

import { byId, itemName, swatch } from "../../../report/html/viewer/dom.js";
import { bringIn, placeChosen, sendChosen, sidesOf, takeOffChosen, tipChosen, turnChosen } from "./moves.js";
import { itemNamed, loadAt, outlineOf, palletsIn } from "./pieces.js";
import { pinsIn, togglePins, unpinAll } from "./pins.js";
import { findingText, piecesNamed } from "./plans.js";
import { idOf, listOf } from "./request.js";
import { piecesOnShow } from "./stage.js";
import { onShow, show, ui, work } from "./store.js";
import { action, chooser, guarded, make, onChange, plural, refill } from "./ui.js";
import { UNITS, lengthText, readNumber, sizeText, tidy, weightText } from "./units.js";

const MOST_LISTED = 100;

/** @type {(id: string, title: string, count: number | false, ...rest: import("./ui.js").Child[]) => HTMLElement} */
const panel = (id, title, count, ...rest) =>
  make("section", { id }, make("h2", "", title, count !== false && make("small", "", count.toLocaleString("en"))), ...rest);

/** @param {HTMLElement[]} rows */
const listed = (rows) =>
  make(
    "ul",
    "",
    ...rows.slice(0, MOST_LISTED),
    rows.length > MOST_LISTED && make("li", "", make("small", "", `and ${rows.length - MOST_LISTED} more`)),
  );

/** @param {Wire} item */
const itemLabel = ({ id, name, colour }) => make("span", "item", swatch(colour), make("span", "", ...itemName({ id, name })));

/**
 * The plan's other vehicles, and a new one of each type; or, for cartons, its other pallets.
 * @param {Plan} plan
 * @param {string} label
 * @param {boolean} isCarton
 * @param {(target: Target) => unknown} send
 * @param {Partial<HTMLSelectElement>} more
 */
function destinations(plan, label, isCarton, send, more, but = -1) {
  const loads = plan.loads
    .map(({ vehicleId }, load) => ({ load, vehicleId, name: `Vehicle ${load + 1}: ${vehicleId}` }))
    .filter(({ load }) => load !== but);
  const fresh = listOf(work.planned, "vehicles").map((own) => ({
    load: plan.loads.length,
    vehicleId: idOf(own),
    name: `A new ${idOf(own)}`,
  }));
  const pallets = palletsIn(plan).map(({ id }, index) => ({ load: plan.loads.length + index, name: `Pallet ${id}` }));
  const all = isCarton ? pallets.filter(({ load }) => load !== but) : [...loads, ...fresh];
  /** @param {string} index */
  const choose = (index) => {
    select.value = "";
    return index && send(all[Number(index)]);
  };
  const select = chooser(
    [["", label], ...all.map(({ name }, index) => /** @type {[string, string]} */ ([String(index), name]))],
    "",
    choose,
    { ariaLabel: label, ...more },
  );
  return all.length > 0 && select;
}

/** @param {Plan} plan */
function chosenPanel(plan) {
  const pieces = ui.chosen.map((index) => piecesOnShow()[index]);
  const [{ at, size }, { item }, { units }] = [outlineOf(pieces), pieces[0], work];
  const [isOneItem, grams] = [
    pieces.every((piece) => piece.item.id === item.id),
    pieces.reduce((sum, piece) => sum + Number(piece.item.weightG ?? 0), 0),
  ];
  const facts = [sizeText(size, units), grams > 0 && weightText(grams, units), isOneItem && item.stop && `stop\u00a0${item.stop}`]
    .filter(Boolean)
    .join(" · ");
  const head = [isOneItem && itemLabel(item), make("p", "facts", facts)];
  const title = pieces.length === 1 ? `Piece ${ui.chosen[0] + 1}` : plural(pieces.length, "piece");
  const pallet = ui.load < plan.loads.length ? null : palletsIn(plan)[ui.load - plan.loads.length];

  const places = (pallet ? ["Along", "Across", "Up"] : ["From cab", "From left", "From floor"]).map((label, axis) => {
    const input = make("input", {
      id: `place-${axis}`,
      title: `In ${units.length}`,
      className: "number",
      inputMode: "decimal",
      value: lengthText(at[axis], units),
      readOnly: axis === 2,
    });
    input.onchange = () => {
      const mm = tidy(readNumber(input.value.trim()) * UNITS[units.length]);
      input.value = lengthText(at[axis], units);
      if (mm >= 0) guarded(() => placeChosen(at.with(axis, pieces[0].placement.exact ? mm : Math.round(mm))));
    };
    return make("label", "field", make("span", "", label), input);
  });
  const built = isOneItem ? palletsIn(plan).findIndex(({ id }) => id === item.id) : -1;
  const actions = [
    action("Turn", turnChosen, { id: "turn", icon: "turn", title: "R" }),
    action("Tip", tipChosen, { id: "tip", icon: "tip", title: "T", disabled: pieces.length > 1 || sidesOf(item).length < 2 }),
    !pallet &&
      action("Pin", togglePins, {
        id: "pin",
        icon: "pin",
        title: "P",
        ariaPressed: String(pieces.every(({ placement }) => placement.isPinned)),
      }),
    action("Take off", takeOffChosen, { id: "take-off", icon: "out", title: "Delete" }),
  ];
  return panel(
    "chosen",
    title,
    false,
    ...head,
    make("div", "fields", ...places),
    make("div", "actions", ...actions),
    destinations(plan, "Move to…", Boolean(pallet), sendChosen, { id: "send" }, ui.load),
    pallet !== null &&
      pallet.quantity > 1 &&
      make("small", "", `A change applies to all ${pallet.quantity} pallets that are built alike.`),
    built >= 0 &&
      action("See its cartons", () => show({ load: plan.loads.length + built, chosen: [] }), {
        icon: "pallet",
        className: "quiet",
      }),
  );
}

/**
 * Each leads to the pieces that it is about. Those of a whole vehicle come first.
 * @param {Plan} plan
 * @param {"violations" | "warnings"} list
 */
function findingsPanel(plan, list) {
  const rows = plan[list]
    .toSorted((a, b) => Number("step" in a) - Number("step" in b))
    .map((finding) => {
      const built = palletsIn(plan).findIndex(({ id }) => id === (finding.builtPalletId ?? finding.itemId));
      const load = finding.load ?? (built < 0 ? ui.load : plan.loads.length + built);
      const count = loadAt(plan, load)?.placements.length;
      const follow = () =>
        show({
          load,
          chosen: finding.load === undefined && built < 0 ? [] : piecesNamed(finding).filter((step) => step < count),
        });
      return make(
        "li",
        "",
        make(
          "button",
          { onclick: follow },
          finding.load !== undefined && make("b", "", `Vehicle ${load + 1}: `),
          findingText(finding),
        ),
      );
    });
  return rows.length > 0 && panel(list, list === "violations" ? "Violations" : "Warnings", rows.length, listed(rows));
}

/**
 * Cartons come back in one by one, or as a pallet that was taken off.
 * @param {Plan} plan
 */
function leftPanel(plan) {
  const left = new Map(
    [...Map.groupBy(plan.unplaced, ({ itemId }) => itemId)].map(([id, entries]) => [
      id,
      entries.reduce((sum, { quantity }) => sum + quantity, 0),
    ]),
  );
  /** @type {(pallet: Wire) => number} */
  const spare = ({ placements = [] }) =>
    Math.min(
      ...[...Map.groupBy(placements, (/** @type {Wire} */ { itemId }) => itemId)].map(([id, own]) =>
        Math.floor((left.get(id) ?? 0) / own.length),
      ),
    );
  const pallets = plan.builtPallets
    .map((pallet) => ({ itemId: pallet.id, quantity: spare(pallet) }))
    .filter(({ quantity }) => quantity > 0 && listOf(work.planned, "vehicles").length > 0);
  /** @type {Wire[]} */
  const entries = [...pallets, ...plan.unplaced];
  const rows = entries.slice(0, MOST_LISTED + 1).map(({ itemId, quantity, reason, message }, index) => {
    const item = itemNamed({ plan, planned: work.planned }, itemId);
    const into = destinations(plan, "Load…", item.palletIds?.length > 0, (target) => bringIn(itemId, target), {
      id: `bring-${index}`,
    });
    return make(
      "li",
      "",
      itemLabel(item),
      make("b", "", `× ${quantity}`),
      into,
      reason !== "UNPLACED_REASON_NOT_IN_LOADS" && message && make("small", "", message),
    );
  });
  return rows.length > 0 && panel("left-behind", "Left behind", plan.summary.unplacedPieces ?? 0, listed(rows));
}

/** @type {(count: number) => HTMLElement | false} */
const pinsPanel = (count) =>
  count > 0 &&
  panel(
    "pins",
    "Pinned",
    count,
    make("small", "", "A new plan leaves these where they are."),
    action("Unpin all", unpinAll, { id: "unpin" }),
  );

/** Pressing an item chooses all of its pieces. */
function contentsPanel() {
  const pieces = piecesOnShow();
  const rows = [...Map.groupBy(pieces.keys(), (index) => pieces[index].item.id).values()].map((chosen) =>
    make(
      "li",
      "",
      make(
        "button",
        { onclick: () => ui.draft || show({ chosen }) },
        itemLabel(pieces[chosen[0]].item),
        make("b", "", `× ${chosen.length}`),
      ),
    ),
  );
  return rows.length > 0 && panel("contents", "Cargo", pieces.length, listed(rows));
}

const buildInspector = onChange(() => {
  const { plan } = onShow();
  if (!plan) return;
  const lists = ui.search
    ? []
    : [findingsPanel(plan, "violations"), pinsPanel(pinsIn(plan)), leftPanel(plan), findingsPanel(plan, "warnings")];
  refill(byId("inspector"), ui.chosen.length > 0 && chosenPanel(plan), ...lists, contentsPanel());
});

/** It holds still while a move is judged. */
export const showInspector = () =>
  (ui.draft && !ui.search) || buildInspector(onShow().plan, ui.load, ui.chosen, ui.search, work.units);
