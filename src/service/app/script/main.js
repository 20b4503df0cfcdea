// Starts the app, and has what is the same at every stage: the bar, the banners and the keys.

import { byId, control } from "../../../report/html/viewer/dom.js";
import { showCargo } from "./cargo.js";
import { isEmbedded, listenToHost } from "./embedding.js";
import { saveWork } from "./files.js";
import { fleetCards } from "./fleet.js";
import { showHandover } from "./handover.js";
import { acceptLists, chooseFile } from "./importer.js";
import { refreshInputs } from "./inputs.js";
import { showInspector } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { showLoads } from "./loads.js";
import { pinsIn } from "./pins.js";
import { planLoad } from "./planning.js";
import { findFaults, isOutOfDate, itemsOf, loadPresets } from "./request.js";
import { showRules } from "./rules.js";
import { forThisTab } from "./server.js";
import { showStage } from "./stage.js";
import { isAtRisk, isUnkept, keepWork, recentWorks, restore, resume } from "./storage.js";
import { begin, blankWork, edit, onShow, show, trail, travel, ui, watch, work } from "./store.js";
import { showTools } from "./tools.js";
import { action, clearToast, guarded, make, notice, onChange, openDialog, plural, refill } from "./ui.js";

/** A request is checked once typing has paused for so long. */
const PAUSE_MS = 350;
const TAB = "loadwright tab";

/** @type {Record<string, (() => unknown)[]>} */
const STAGES = {
  plan: [showCargo, ...fleetCards, showRules],
  adjust: [showLoads, showStage, showTools, showInspector],
  handover: [showHandover],
};

async function openFiles() {
  const recent = await recentWorks();
  const { body, foot, close } = openDialog("files", "Your work");
  /** @param {() => unknown} run */
  const closing = (run) => () => {
    close();
    return run();
  };
  const rows = recent.map((entry) => {
    const { request, plan } = entry.work;
    const facts = [
      new Date(entry.at).toLocaleString(),
      plural(itemsOf(request).length, "line"),
      plan ? "planned" : "not planned",
    ].join(" · ");
    const label = make("span", "", make("b", "", request.order?.id || "Untitled order"), make("small", "", facts));
    return make("button", { className: "equipment", onclick: closing(() => resume(entry)) }, label);
  });
  refill(body, make("h3", "", "Recent, in this browser"), ...rows, rows.length === 0 && make("p", "empty", "Nothing yet."));
  refill(
    foot,
    action(
      "New order",
      closing(() => begin({ ...blankWork(), units: work.units, language: work.language })),
      { id: "new", icon: "plus", className: "aside" },
    ),
    action("Open a file", closing(chooseFile), { id: "open", icon: "upload" }),
    action("Save as a file", closing(saveWork), { id: "save-work", icon: "download", className: "primary" }),
  );
}

/** @param {"undo" | "redo"} way */
function stepThrough(way) {
  clearToast();
  travel(way);
}

const commands = {
  undo: action("Undo", () => stepThrough("undo"), { id: "undo", icon: "undo", className: "bare" }),
  redo: action("Redo", () => stepThrough("redo"), { id: "redo", icon: "redo", className: "bare" }),
  files: action("File", openFiles, { id: "file-menu", icon: "folder", ariaLabel: "File" }),
  plan: action("Plan the load", () => planLoad(), { id: "plan-load", icon: "play", className: "primary" }),
};

const buildBanners = onChange(() =>
  refill(
    byId("banners"),
    isUnkept &&
      notice("near", "This browser is not keeping your work. Save it as a file before you leave.", action("Save", saveWork)),
    ui.tab !== "plan" &&
      !ui.search &&
      isOutOfDate() &&
      notice(
        "near",
        "The order has changed since this plan was made.",
        action("Update the plan", () => planLoad(true), { id: "update" }),
      ),
  ),
);

let pause = 0;
const checkRequest = onChange(() => {
  clearTimeout(pause);
  pause = setTimeout(findFaults, PAUSE_MS);
});

function showApp() {
  if (!onShow().plan) ui.tab = "plan";
  forThisTab(TAB, ui.tab);
  for (const stage of Object.keys(STAGES)) {
    byId(stage).hidden = stage !== ui.tab;
    Object.assign(byId(`tab-${stage}`), {
      ariaCurrent: stage === ui.tab ? "step" : null,
      disabled: stage !== "plan" && !(stage === "adjust" ? onShow() : work).plan,
    });
  }
  const [name, id] = [control("order-name", HTMLInputElement), work.request.order?.id ?? ""];
  if (name.value !== id) name.value = id;
  document.title = id ? `${id} · Loadwright` : "Loadwright";
  for (const way of /** @type {const} */ (["undo", "redo"]))
    commands[way].disabled = trail[way].length === 0 || ui.search !== null;
  commands.plan.disabled = ui.search !== null || itemsOf(work.request).length === 0;
  commands.plan.lastChild?.replaceWith(
    make("span", "", pinsIn(work.plan) > 0 ? "Plan the rest" : work.plan ? "Plan again" : "Plan the load"),
  );
  byId("app").ariaBusy = String(ui.search !== null || ui.draft !== null);
  buildBanners(isUnkept, ui.tab !== "plan" && !ui.search && isOutOfDate());
  for (const part of STAGES[ui.tab]) part();
  refreshInputs();
  checkRequest(work.request);
  keepWork();
}

/** @param {KeyboardEvent} event */
function onShortcut(event) {
  const isInDialog = document.querySelector("dialog") !== null;
  /** @type {Record<string, (() => unknown) | undefined>} */
  const shortcuts = {
    z: () => stepThrough(event.shiftKey ? "redo" : "undo"),
    y: () => stepThrough("redo"),
    s: saveWork,
    o: chooseFile,
    enter: () => planLoad(),
  };
  const run = (event.ctrlKey || event.metaKey) && !event.altKey && !isInDialog && shortcuts[event.key.toLowerCase()];
  if (!run) return;
  event.preventDefault();
  event.stopPropagation();
  guarded(run);
}

async function startApp() {
  const tab = forThisTab(TAB);
  const hasWork = await restore(!isEmbedded);
  if (hasWork && Object.hasOwn(STAGES, tab)) ui.tab = tab;
  const presetsLoaded = loadPresets();
  if (isEmbedded) listenToHost(hasWork, presetsLoaded);
  await presetsLoaded;

  refill(byId("commands"), ...Object.values(commands));
  for (const stage of Object.keys(STAGES)) {
    byId(`tab-${stage}`).onclick = () => {
      clearToast();
      show({ tab: stage });
    };
  }
  byId("order-name").oninput = () => edit(["order", "id"], control("order-name", HTMLInputElement).value, "order.id");
  addEventListener("keydown", onShortcut, { capture: true });
  addEventListener("beforeunload", (event) => isAtRisk() && event.preventDefault());
  acceptLists();
  listenToKeys();
  watch(showApp);
  byId("app").hidden = false;
  show();
}

guarded(startApp);
