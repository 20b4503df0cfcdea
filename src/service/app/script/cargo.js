// The order's table, or the welcome that stands in for an empty one.

import { byId, swatch } from "../../../report/html/viewer/dom.js";
import { CARGO_COLUMNS, itemGroups } from "./fields.js";
import { openForm } from "./forms.js";
import { askForPaste, chooseFile } from "./importer.js";
import { NOT_A_NUMBER, boundInput, unitOf, withTyped } from "./inputs.js";
import { getIn } from "./paths.js";
import { colourAt, freshItem, idOf, itemsOf, listOf, totalsOf } from "./request.js";
import { sampleRequest } from "./sample.js";
import { commit, edit, opened, show, ui, work } from "./store.js";
import { action, chooser, icon, make, notice, onChange, plural, refill } from "./ui.js";
import { readNumber, volumeText, weightText } from "./units.js";

const ROWS_ON_A_PAGE = 100;
const MOST_FAULTS_LISTED = 4;
/** The first row that is shown. */
let firstRow = 0;

const groupsOfItem = () => itemGroups(listOf(work.request, "vehicles").map(idOf), listOf(work.request, "pallets").map(idOf));

/** @type {(index: number) => void} */
const openItem = (index) =>
  openForm(`Rules for ${itemsOf(work.request)[index].id ?? "this item"}`, ["order", "items", index], groupsOfItem());

/**
 * Turns to a row's page, and puts the keyboard in one of its cells.
 * @param {number} index
 * @param {string} key
 */
function focusCell(index, key) {
  firstRow = index - (index % ROWS_ON_A_PAGE);
  showCargo();
  const cell = byId("cargo").querySelector(`[data-path="order.items.${index}.${CSS.escape(key)}"]`);
  if (!(cell instanceof HTMLInputElement)) return openItem(index);
  cell.focus();
  cell.select();
}

function addRow() {
  const items = itemsOf(work.request);
  edit(["order", "items", items.length], freshItem(items));
  show({ isStrict: false });
  focusCell(items.length, "id");
}

function welcome() {
  /** @type {(id: string, name: string, title: string, text: string, run: () => void) => HTMLElement} */
  const way = (id, name, title, text, run) =>
    make("button", { id, className: "way", onclick: run }, icon(name), make("b", "", title), make("small", "", text));
  return make(
    "div",
    "welcome",
    make("h1", "", "What are you loading?"),
    make("p", "", "Paste rows from a spreadsheet anywhere on this page, or drop a file on it."),
    make(
      "div",
      "ways",
      way("paste-list", "paste", "Paste a list", "From Excel, Sheets or an e-mail", askForPaste),
      way("open-list", "upload", "Open a file", "XLSX, CSV, ODS or saved work", chooseFile),
      way("add-row", "table", "Type it in", "One line for each item", addRow),
    ),
    action("Try a sample order", () => commit({ request: sampleRequest(), plan: null }), {
      id: "sample",
      icon: "box",
      className: "quiet",
    }),
  );
}

/** @param {number} index */
function rowOf(index) {
  const cells = CARGO_COLUMNS.map((field) =>
    make("td", `${field.kind} ${field.key}`, ...boundInput(["order", "items", index], field, `${field.label}, row ${index + 1}`)),
  );
  const rules = action(`Rules for row ${index + 1}`, () => openItem(index), { icon: "sliders", className: "bare item-rules" });
  const remove = action(`Remove row ${index + 1}`, () => edit(["order", "items", index], undefined), {
    icon: "bin",
    className: "bare",
  });
  return make(
    "tr",
    "",
    make("th", "", swatch(colourAt(index)), String(index + 1)),
    ...cells,
    make("td", "row-actions", rules, remove),
  );
}

/** @type {(event: Event) => string[]} the row and the key of the cell that it happened in */
const cellOf = ({ target }) => (target instanceof HTMLInputElement && target.dataset.path?.split(".").slice(2)) || [];

/** Cells without headings fill the table from here on. Anything else is a list to read. @param {ClipboardEvent} event */
function pasteCells(event) {
  const [[row, key], columns] = [cellOf(event), CARGO_COLUMNS.filter(({ kind }) => kind !== "flag")];
  const lines = (event.clipboardData?.getData("text/plain") ?? "")
    .replace(/\r?\n$/, "")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const fields = columns.slice(columns.findIndex((field) => field.key === key));
  const isPlain =
    lines[0].some((text) => readNumber(text.trim()) >= 0) || lines.every((cells) => cells.length === 1 && !/[,;]/.test(cells[0]));
  if (fields[0].key !== key || lines.flat().length === 1 || !isPlain || lines.some((cells) => cells.length > fields.length))
    return;
  event.preventDefault();
  const items = [...itemsOf(work.request)];
  lines.forEach((cells, line) => {
    const index = Number(row) + line;
    items[index] = cells.reduce((item, text, column) => withTyped(item, fields[column], text), items[index] ?? freshItem(items));
  });
  edit(["order", "items"], items);
}

/** Enter and the arrows go up and down a column, as in a spreadsheet. @param {KeyboardEvent} event */
function moveInTable(event) {
  const [row, key] = cellOf(event);
  const by = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by || !key) return;
  event.preventDefault();
  const next = Number(row) + by;
  if (itemsOf(work.request)[next]) focusCell(next, key);
  else if (event.key === "Enter") addRow();
}

const buildCargo = onChange(() => {
  const count = itemsOf(work.request).length;
  if (count === 0) return refill(byId("cargo"), welcome());
  const last = Math.min(count, firstRow + ROWS_ON_A_PAGE);
  /** @type {(label: string, to: number) => HTMLElement} */
  const turnTo = (label, to) => action(label, () => focusCell(to, "id"), { disabled: to < 0 || to >= count });
  /** @type {(kind: "length" | "weight", units: string[]) => HTMLElement} */
  const unitChooser = (kind, units) =>
    chooser(
      units.map((unit) => [unit, unit]),
      work.units[kind],
      (unit) => commit({ units: { ...work.units, [kind]: unit } }),
      { id: `${kind}-unit`, ariaLabel: `Unit of ${kind}` },
    );
  const heads = CARGO_COLUMNS.map((field) =>
    make("th", `${field.kind} ${field.key}`, field.label, unitOf(field) && make("small", "", ` ${unitOf(field)}`)),
  );
  const rows = Array.from({ length: last - firstRow }, (_, index) => rowOf(firstRow + index));
  const table = make(
    "table",
    { onkeydown: moveInTable, onpaste: pasteCells },
    make("thead", "", make("tr", "", make("th"), ...heads, make("th"))),
    make("tbody", "", ...rows),
  );
  const scrolled = byId("cargo").querySelector(".scrolls")?.scrollTop ?? 0;
  const scroller = make("div", "scrolls", table);
  refill(
    byId("cargo"),
    make(
      "header",
      "",
      make("h2", "", "Cargo"),
      make("p", { id: "totals" }),
      unitChooser("length", ["mm", "cm", "in"]),
      unitChooser("weight", ["kg", "lb"]),
      action("Paste", askForPaste, { id: "paste-list", icon: "paste" }),
      action("Import", chooseFile, { id: "open-list", icon: "upload" }),
    ),
    make("div", { id: "faults" }),
    scroller,
    make(
      "footer",
      "",
      action("Add a line", addRow, { id: "add-row", icon: "plus", className: "quiet aside" }),
      ...(count > ROWS_ON_A_PAGE
        ? [
            make("small", "", `${firstRow + 1}–${last} of ${count}`),
            turnTo("Earlier", firstRow - ROWS_ON_A_PAGE),
            turnTo("Later", last),
          ]
        : []),
    ),
  );
  scroller.scrollTop = scrolled;
});

/** Every fault is listed too, since its field may be on another page or in a dialog. */
const listFaults = onChange(() => {
  const items = itemsOf(work.request);
  const lines = [...ui.faults].slice(0, MOST_FAULTS_LISTED).map(([path, said]) => {
    const description = getIn(work.request, path.split("."))?.typed === undefined ? said : NOT_A_NUMBER;
    const [list, second, row, key = "id"] = path.split(".");
    if (list !== "order" || !items[Number(row)]) {
      const owner = Array.isArray(work.request[list]) && work.request[list][Number(second)];
      return make(
        "li",
        "",
        `${owner && idOf(owner) ? `${idOf(owner)}: ${path.split(".").slice(2).join(" ")}` : path} ${description}`,
      );
    }
    const label =
      [...CARGO_COLUMNS, ...groupsOfItem().flatMap(({ fields }) => fields)].find((field) => field.key === key)?.label ?? key;
    return make(
      "li",
      "",
      action(`Row ${Number(row) + 1}, ${label}`, () => focusCell(Number(row), key), { className: "link" }),
      ` ${description}`,
    );
  });
  const lacksWeights =
    [...ui.faults.keys()].some((path) => path.endsWith(".weightG")) && items.some(({ weightG }) => weightG === undefined);
  const weightless = () =>
    edit(
      ["order", "items"],
      itemsOf(work.request).map((item) => ({ weightG: 0, ...item })),
    );
  const rest = ui.faults.size > lines.length && make("li", "", "and more");
  const summary = notice(
    "broken",
    make("ul", "", ...lines, rest),
    lacksWeights && action("Count missing weights as 0", weightless),
  );
  refill(byId("faults"), ui.isStrict && lines.length > 0 && summary);
});

export function showCargo() {
  const items = itemsOf(work.request);
  if (firstRow >= items.length) firstRow = 0;
  buildCargo(items.length, firstRow, work.units, opened);
  if (items.length === 0) return;
  const { pieces, m3, grams } = totalsOf(work.request);
  byId("totals").textContent = [
    plural(items.length, "line"),
    plural(pieces, "piece"),
    volumeText(m3, work.units),
    weightText(grams, work.units),
  ].join(" · ");
  const folded = groupsOfItem()
    .flatMap(({ fields }) => fields)
    .filter(({ key }) => key !== "verticalSides");
  byId("cargo")
    .querySelectorAll(".item-rules")
    .forEach((rules, row) => {
      rules.classList.toggle(
        "is-set",
        folded.some(({ key }) => items[firstRow + row][key] !== undefined),
      );
    });
  listFaults(ui.faults, ui.isStrict, byId("faults"));
}
