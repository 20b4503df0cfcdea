// Reads a pasted or dropped list: shows what each column was read as, and settles doubts with a click.

import { openJson, unitsOf } from "./files.js";
import { setIn } from "./paths.js";
import { freeId, idOf, itemsOf, listOf, totalsOf } from "./request.js";
import { ask } from "./server.js";
import { commit, show, work } from "./store.js";
import { action, chooser, guarded, make, notice, openDialog, plural, refill } from "./ui.js";
import { SIDES, readNumber, volumeText, weightText } from "./units.js";

/** As the server's limit. */
const MOST_LIST_BYTES = 32 << 20;
const MOST_WARNINGS = 5;

/** What a column may hold, as `ColumnMapping` spells it. */
const COLUMN_KINDS =
  `id name quantity length width height diameter dimensions weight total-weight net-weight unit pieces per-package
  stop pickup-stop stackable not-stackable max-stack max-top-load fragile this-way-up may-tip no-turn floor-only priority group class
  shape palletised pallet-type vehicles zones remarks label`.split(/\s+/);

/** @param {string} kind */
const kindLabel = (kind) =>
  kind === "id" ? "Item" : kind === "name" ? "Description" : kind[0].toUpperCase() + kind.slice(1).replaceAll("-", " ");

/** @type {(index: number) => string} */
const letterOf = (index) => (index < 26 ? "" : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** @type {(list: Blob) => Promise<string>} */
const inBase64 = (list) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/s, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(list);
  });

/** @type {(options: Wire, more: Wire) => Wire} lists are appended, and other values replaced */
const merged = (options, more) => ({
  ...options,
  ...Object.fromEntries(
    Object.entries(more).map(([key, value]) => [key, Array.isArray(value) ? [...(options[key] ?? []), ...value] : value]),
  ),
});

/**
 * The first rows, each column under what it was read as.
 * @param {Wire} answer
 * @param {(options: Wire) => void} settle
 */
function previewOf({ columns = [], firstRows = [], refusal }, settle) {
  /** @type {Wire[][]} */
  const [known, rows] = [columns, firstRows];
  const width = Math.max(0, ...rows.map(({ cells = [] }) => cells.length));

  const letters = Array.from({ length: width }, (_, index) => letterOf(index));
  const heads = letters.map((letter) => {
    const { field = "", unit } = known.find((column) => column.letter === letter) ?? {};
    /** @type {[string, string][]} */
    const options = [...new Set([...COLUMN_KINDS, field])]
      .filter(Boolean)
      .map((kind) => [kind, kindLabel(kind) + (kind === field && unit ? `, ${unit}` : "")]);
    const choose = (/** @type {string} */ kind) => settle({ columns: [{ field: kind || "ignore", column: letter }] });
    return make(
      "th",
      field ? "read" : "",
      chooser([["", "Ignored"], ...options], field, choose, { id: `column-${letter}`, ariaLabel: `Column ${letter}` }),
    );
  });
  const lines = rows.map(({ number, cells = [] }) => {
    const isAtFault = (/** @type {string} */ letter) => refusal?.row === number && (refusal.column ?? letter) === letter;
    const own = letters.map((letter, index) => make("td", isAtFault(letter) ? "at-fault" : "", cells[index]));
    return make(
      "tr",
      known.some(({ headerRow }) => headerRow === number) ? "heading" : "",
      make("th", "", String(number)),
      ...own,
    );
  });
  return (
    width > 0 &&
    make(
      "div",
      "scrolls",
      make("table", "", make("thead", "", make("tr", "", make("th"), ...heads)), make("tbody", "", ...lines)),
    )
  );
}

/**
 * @param {Wire} answer
 * @param {boolean} replaces
 * @param {string} name
 */
function takeOrder({ order, columns = [], weightUnit }, replaces, name) {
  const items = replaces ? [] : [...itemsOf(work.request)];
  const [ids, isFirst] = [new Set(items.map(({ id }) => id)), items.length === 0];
  for (const item of order.items ?? [])
    items.push({ ...item, id: ids.has(item.id) ? freeId([...ids, ...order.items.map(idOf)], item.id) : item.id });
  const request = setIn(work.request, ["order"], { ...work.request.order, id: work.request.order?.id || name, items });
  const units = unitsOf({ order, options: { weightUnit } });
  if (units.length === "mm" && columns.some((/** @type {Wire} */ { unit }) => unit === "cm" || unit === "m")) units.length = "cm";
  commit({ request, ...(isFirst && { units }) });
  show({ tab: "plan" });
}

/**
 * @param {File | string} list a file, or pasted text
 * @param {Wire} known the options to start from
 */
export async function importList(list, known = {}) {
  const [name, bytes] = typeof list === "string" ? ["", new Blob([list])] : [list.name, list];
  if (bytes.size > MOST_LIST_BYTES) throw new Error(`A list may have at most ${MOST_LIST_BYTES >> 20} MiB.`);
  const content = await inBase64(bytes);
  const { body, foot, close } = openDialog("import", name ? `Read ${name}` : "Read the pasted list");
  /** The options at each turn, so that a choice can be taken back. @type {Wire[]} */
  const turns = [{ ...known, palletIds: listOf(work.request, "pallets").map(idOf) }];
  /** @param {Wire} more */
  const settle = (more) => turns.push(merged(turns[turns.length - 1], more)) && read();
  /** @type {(level: string, problem: Wire) => HTMLElement} */
  const doubt = (level, { message, choices = [], missingFields = [], isHeadless }) => {
    // Pasted text has no encoding to doubt.
    const open = choices.filter((/** @type {Wire} */ { options }) => name || !options?.encoding);
    const ways = open.map((/** @type {Wire} */ { label, options }) => action(label, () => settle(options ?? {})));
    if (typeof list === "string" && (missingFields.length > 0 || isHeadless) && !known.columns) {
      const readAsRows = () => {
        close();
        return importRows(list);
      };
      ways.push(action("These rows have no headings", readAsRows, { id: "no-headings" }));
    }
    const missing =
      missingFields.length > 0 && make("p", "", `Choose a column below for: ${missingFields.map(kindLabel).join(", ")}.`);
    return notice(level, make("div", "", make("p", "", message), missing, make("div", "choices", ...ways)));
  };

  async function read() {
    const options = turns[turns.length - 1];
    body.ariaBusy = "true";
    const answer = await ask("read", { content, options }).catch((error) => ({ refusal: { message: error.message } }));
    if (options !== turns[turns.length - 1]) return;
    /** @type {Wire} */
    const { order, refusal, warnings = [], columns = [] } = answer;
    const numbered = columns.find((/** @type {Wire} */ { field, title = "" }) => SIDES.includes(field) && readNumber(title) > 0);
    if (order && numbered)
      warnings.unshift({
        message: `Row ${numbered.headerRow} is read as the headings, so it and the rows over it are not loaded.`,
        isHeadless: true,
      });
    const [{ pieces, m3, grams }, units] = [totalsOf({ order }), unitsOf({ order })];
    const facts = [
      plural(order?.items?.length ?? 0, "line"),
      plural(pieces, "piece"),
      volumeText(m3, units),
      grams > 0 && weightText(grams, units),
    ];
    const doubts = warnings.map((/** @type {Wire} */ warning) => doubt("near", warning));
    const rest = doubts.splice(MOST_WARNINGS);
    const folded = rest.length > 0 && make("details", "", make("summary", "", plural(rest.length, "more warning")), ...rest);
    refill(
      body,
      refusal
        ? doubt(refusal.choices || refusal.missingFields ? "near" : "broken", refusal)
        : notice("fine", facts.filter(Boolean).join(" · ")),
      ...doubts,
      folded,
      previewOf(answer, settle),
    );
    body.ariaBusy = "false";
    /** @param {boolean} replaces */
    const take = (replaces) => () => {
      takeOrder(answer, replaces, name.replace(/\.\w+$/, ""));
      close();
    };
    refill(
      foot,
      turns.length > 1 &&
        action("Take back the last choice", () => turns.pop() && read(), { icon: "undo", className: "quiet aside" }),
      action("Cancel", close),
      itemsOf(work.request).length > 0 && action("Replace the cargo", take(true), { id: "replace-cargo", disabled: !order }),
      action("Add to the order", take(false), { id: "add-cargo", className: "primary", disabled: !order }),
    );
  }
  await read();
}

/**
 * Gives pasted rows a header, so that none of them is taken for one.
 * @param {string} text
 */
function importRows(text) {
  const [first] = text.split("\n");
  const mark = ["\t", ";"].find((own) => first.includes(own)) ?? ",";
  const titles = first.split(mark).map((_, index) => `Column ${index + 1}`);
  return importList(`${titles.join(mark)}\n${text}`, { columns: [] });
}

/** @param {File} file */
export const openFile = (file) => (/\.json$/i.test(file.name) ? openJson(file) : importList(file));

export function chooseFile() {
  const input = make("input", { id: "file", type: "file", hidden: true, accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json" });
  input.onchange = () => guarded(() => input.files?.[0] && openFile(input.files[0]));
  document.getElementById("file")?.remove();
  document.body.append(input);
  input.click();
}

/** For a tablet, which pastes only into a field. */
export function askForPaste() {
  const { body, foot, close } = openDialog("paste", "Paste from a spreadsheet");
  const area = make("textarea", {
    id: "pasted",
    rows: 10,
    ariaLabel: "The list",
    placeholder: "Copy the rows with their headings, and paste them here",
  });
  const read = () => {
    close();
    return importList(area.value);
  };
  refill(body, area);
  refill(foot, action("Cancel", close), action("Read the list", read, { id: "read-list", className: "primary" }));
  area.focus();
}

/** A list may be pasted or dropped anywhere. */
export function acceptLists() {
  document.onpaste = (event) => {
    const text = event.clipboardData?.getData("text/plain").trimEnd() ?? "";
    if (event.defaultPrevented || document.querySelector("dialog") || !text.includes("\n")) return;
    event.preventDefault();
    guarded(() => importList(text));
  };
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("is-dropping");
  };
  document.ondragleave = () => document.body.classList.remove("is-dropping");
  document.ondrop = (event) => {
    const file = event.dataTransfer?.files[0];
    document.body.classList.remove("is-dropping");
    if (!file) return;
    event.preventDefault();
    if (!document.querySelector("dialog")) guarded(() => openFile(file));
  };
}
