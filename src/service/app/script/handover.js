// The documents of a plan, and the loader's page as the loader will see it.

import { byId, control } from "../../../report/html/viewer/dom.js";
import { answeredRequest, isEmbedded, sendToHost } from "./embedding.js";
import { download, saveWork } from "./files.js";
import { standingOf } from "./loads.js";
import { without } from "./paths.js";
import { wirePlan } from "./plans.js";
import { inUsersUnits } from "./request.js";
import { ask } from "./server.js";
import { commit, work } from "./store.js";
import { action, chooser, guarded, icon, make, notice, onChange, refill, settings } from "./ui.js";

const preview = control("preview", HTMLIFrameElement);
/** Ends when the frame shows the present plan. @type {Promise<unknown>} */
let previewed = Promise.resolve();

/** @param {string} format */
const rendered = (format) =>
  ask("render", {
    ...inUsersUnits(without(answeredRequest(), "pinned", "previous")),
    plan: work.plan && wirePlan(work.plan),
    format,
    language: work.language,
  });

/** @type {(format: string, ending: string) => Promise<void>} */
async function exportAs(format, ending) {
  const { content, binaryContent, mediaType } = await rendered(format);
  download(content ?? Uint8Array.from(atob(binaryContent), (letter) => letter.charCodeAt(0)), ending, mediaType);
}

async function printSheet() {
  await previewed;
  preview.contentWindow?.print();
}

const loadPreview = onChange(() => {
  preview.ariaBusy = "true";
  const own = rendered("FORMAT_HTML").then(async ({ content }) => {
    if (previewed !== own) return;
    await new Promise((onload) => Object.assign(preview, { onload, srcdoc: content }));
    preview.ariaBusy = "false";
  });
  previewed = own;
  guarded(() => own);
});

const buildExports = onChange(() => {
  if (!work.plan) return;
  /** @type {(id: string, name: string, title: string, text: string, run: () => unknown) => HTMLElement} */
  const way = (id, name, title, text, run) =>
    make(
      "button",
      { id, className: "equipment", onclick: () => guarded(run) },
      icon(name),
      make("span", "", make("b", "", title), make("small", "", text)),
    );
  const language = chooser(settings.languages, work.language, (code) => commit({ language: code }), { id: "language" });
  refill(
    byId("exports"),
    notice(...standingOf(work.plan)),
    isEmbedded && action("Send the plan back", sendToHost, { id: "send-back", icon: "send", className: "primary" }),
    make(
      "section",
      "card",
      make("header", "", make("h2", "", "For the dock")),
      make("label", "field", make("span", "", "The loader’s language"), language),
      way("print", "print", "Print the loading sheet", "On paper, or as a PDF", printSheet),
      way("export-page", "box", "Loader’s page", "Step by step in 3D. One file, works offline", () =>
        exportAs("FORMAT_HTML", ".html"),
      ),
    ),
    make(
      "section",
      "card",
      make("header", "", make("h2", "", "For the office")),
      way("export-workbook", "table", "Excel workbook", "Vehicles, cargo and every piece’s place", () =>
        exportAs("FORMAT_XLSX", ".xlsx"),
      ),
      way("export-csv", "download", "CSV", "Every piece’s place, in loading order", () => exportAs("FORMAT_CSV", ".csv")),
      way("save", "folder", "Save the work", "The order, the plan and your changes", saveWork),
    ),
  );
});

export function showHandover() {
  buildExports(work.plan, work.language);
  loadPreview(work.plan, work.language, work.units, work.request.order?.id, work.request.options);
}
