// Goes through a load's steps, by the buttons under the picture and by the rows of the sheet.

import { byId, control } from "../viewer/dom.js";
import { scene } from "./plan.js";
import { openParts, showTicks, tick, ticksOf } from "./ticks.js";
import { say } from "./words.js";

/** Playing shows a step for so long, unless the load would then take longer than the most. */
const STEP_MS = 450;
const MOST_PLAYING_MS = 30_000;
/** A second press of Done within this is a bounce: nobody has read the next step yet. */
const BOUNCE_MS = 700;

/**
 * @param {State} state
 * @param {Change} change
 * @param {Change} goTo also brings the viewer into sight
 * @returns {() => void} shows the state
 */
export function startStepper(state, change, goTo) {
  const slider = control("slider", HTMLInputElement);
  /** The last press of Done, and the step that it led to. */
  let pressed = { at: -Infinity, step: state.step };
  let ticksShownFor = "";
  /** @type {{ load: number, step: number | null, frame: number } | null} */
  let playing = null;

  const length = () => scene.loads[state.load].parts.length;
  const position = () => state.step ?? length();
  /** Past the last step is the whole load. @param {number} step */
  const stepAt = (step) => (step < length() ? step : null);
  /** @param {number} step */
  const seek = (step) => change({ step: stepAt(Math.max(0, step)) });
  const forward = () => (state.step === null ? seek(openParts(state)[0] ?? 0) : seek(state.step + 1));

  /** On a phone the buttons can be in sight while the step's words are not. @param {() => void} action */
  const inSight = (action) => () => {
    action();
    for (const id of ["picture", "stepper", "step"]) byId(id).scrollIntoView({ block: "nearest" });
  };

  function pause() {
    cancelAnimationFrame(playing?.frame ?? 0);
    playing = null;
    byId("play").textContent = say("play");
  }

  function play() {
    const [from, began] = [state.step ?? 0, performance.now()];
    const stepMs = Math.min(STEP_MS, MOST_PLAYING_MS / length());
    const advance = () => {
      const step = stepAt(from + Math.floor((performance.now() - began) / stepMs));
      playing = { load: state.load, step, frame: requestAnimationFrame(advance) };
      if (step !== state.step) change({ step });
      if (step === null) pause();
    };
    byId("play").textContent = say("pause");
    advance();
  }

  function toggleDone() {
    if (state.step === null || (state.step === pressed.step && performance.now() - pressed.at < BOUNCE_MS)) return;
    const isDone = !ticksOf(state).has(state.step);
    tick(state, [state.step], isDone);
    showTicks(state);
    seek(state.step + Number(isDone));
    pressed = { at: performance.now(), step: state.step };
  }

  function showAllTicks() {
    for (const load of scene.loads.keys()) showTicks(load === state.load ? state : { load, copy: 0 });
  }

  function show() {
    if (playing && (playing.load !== state.load || playing.step !== state.step)) pause();
    slider.max = String(length());
    slider.valueAsNumber = position();
    slider.ariaValueText = byId("step").firstChild?.textContent ?? "";
    if (ticksShownFor !== `${state.load} ${state.copy}`) showTicks(state);
    ticksShownFor = `${state.load} ${state.copy}`;
    const done = ticksOf(state);
    const isDone = state.step !== null && done.has(state.step);
    byId("forward").textContent = say(state.step !== null ? "next" : done.size > 0 && done.size < length() ? "resume" : "start");
    byId("done").textContent = say(isDone ? "not-done" : "done");
    byId("done").ariaDisabled = String(state.step === null);
    byId("step").classList.toggle("done", isDone);
    byId("clear").hidden = done.size === 0;
  }

  slider.oninput = () => seek(slider.valueAsNumber);
  byId("back").onclick = inSight(() => seek(position() - 1));
  byId("forward").onclick = inSight(forward);
  byId("whole").onclick = () => change({ step: null, call: 0 });
  byId("play").onclick = () => (playing ? pause() : play());
  byId("done").onclick = inSight(toggleDone);
  byId("clear").onclick = () => {
    if (!confirm(`${scene.loads[state.load].name}: ${say("clear")}?`)) return;
    tick(state, [...ticksOf(state)], false);
    showTicks(state);
    change({});
  };
  byId("sheets").onclick = ({ target }) => {
    const row = target instanceof Element && target.closest("tr[data-part]");
    if (!row) return;
    const step = Number(row.getAttribute("data-part"));
    if (target instanceof HTMLButtonElement) goTo({ step });
    if (!(target instanceof HTMLInputElement)) return;
    tick(state, [step], target.checked);
    showTicks(state);
    change({});
  };
  addEventListener("storage", ({ key }) => {
    if (key !== null && !key.includes(" done ")) return;
    showAllTicks();
    change({});
  });
  showAllTicks();
  return show;
}
