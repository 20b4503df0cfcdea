// Puts a changed plan to the checker. It is kept, or refused with the reason.

import { rebuilt } from "./decks.js";
import { loadAt, pieceKey, piecesOf, placementOf, roomOf } from "./pieces.js";
import { findingText, judged } from "./plans.js";
import { commit, show, ui, work } from "./store.js";
import { action, clearToast, make, toast } from "./ui.js";

/**
 * A plan that differs in some loads, with the pieces to leave chosen.
 * @typedef {{ plan: Plan, changed: number[], load: number, chosen: Wire[], emptied: number[] }} Proposal
 */

/**
 * A vehicle that is left empty goes.
 * @param {Plan} plan
 * @param {(Target & { others: Placed[], moved?: Placed[] })[]} changes all in vehicles or all on pallets. The last is shown.
 * @returns {Proposal}
 */
export function proposal(plan, changes) {
  const loads = [...plan.loads];
  /** @type {Wire[]} */
  let chosen = [];
  let onDecks = plan;
  for (const { load, vehicleId, others, moved = [] } of changes) {
    chosen = moved.map(placementOf);
    const kept = others.map((piece) =>
      pieceKey(piece.placement) === `${piece.at} ${piece.item.id}` ? piece.placement : placementOf(piece),
    );
    const [shown, placements] = [{ plan: onDecks, planned: work.planned }, [...kept, ...chosen]];
    const deck = !vehicleId && roomOf(shown, load)?.deck;
    if (deck) onDecks = rebuilt(shown, loadAt(onDecks, load) ?? {}, deck, placements);
    else loads[load] = { ...loads[load], vehicleId: vehicleId ?? "", placements };
  }
  if (onDecks !== plan) return { plan: onDecks, changed: [], load: changes[changes.length - 1].load, chosen, emptied: [] };
  const emptied = [...loads.keys()].filter((index) => loads[index].placements.length === 0);
  const renumbered = (/** @type {number} */ load) => load - emptied.filter((index) => index < load).length;
  const changed = changes.filter(({ load }) => !emptied.includes(load)).map(({ load }) => renumbered(load));
  return {
    plan: { ...plan, loads: loads.filter((_, index) => !emptied.includes(index)) },
    changed,
    load: changed.at(-1) ?? 0,
    chosen,
    emptied,
  };
}

/**
 * One for each kind that a load has more of than it had, so that a broken plan can be mended move by move.
 * @param {Wire[]} before
 * @param {Wire[]} after
 * @param {number[]} emptied
 */
function newFindings(before, after, emptied) {
  /** @type {(finding: Wire, gone: number[]) => string} */
  const kindOf = ({ rule, kind, load }, gone) =>
    `${rule ?? kind} ${gone.includes(load) ? "gone" : load - gone.filter((index) => index < load).length}`;
  const [old, now] = [
    Map.groupBy(before, (finding) => kindOf(finding, emptied)),
    Map.groupBy(after, (finding) => kindOf(finding, [])),
  ];
  return [...now].flatMap(([kind, findings]) => {
    const known = (old.get(kind) ?? []).map(({ message }) => message);
    return findings.length > known.length ? [findings.find(({ message }) => !known.includes(message)) ?? findings[0]] : [];
  });
}

/**
 * @param {Plan} before
 * @param {Proposal} proposed
 */
async function verdictOn(before, proposed) {
  const plan = await judged(work.planned, proposed.plan, proposed.changed);
  const [violations, warnings] = /** @type {const} */ (["violations", "warnings"]).map((list) =>
    newFindings(before[list], plan[list], proposed.emptied),
  );
  // Nearly every loose piece needs securing, so that is no reason to look for another place.
  const harms = warnings.filter(({ kind }) => kind !== "WARNING_KIND_NEEDS_SECURING").length;
  return { ...proposed, plan, violations, warnings, flaws: 1000 * violations.length + harms };
}

/** @type {(findings: Wire[], lead: string) => HTMLElement} */
const reasons = (findings, lead) =>
  make("div", "", make("b", "", lead), ...findings.slice(0, 2).map((finding) => make("p", "", findingText(finding, false))));

/**
 * Keeps the first of these that breaks no rule and harms nothing, or else the best that breaks no rule.
 * @param {string} done what to say if one is kept
 * @param {Proposal[]} proposals
 */
export async function attempt(done, proposals) {
  const [before, { plan, planned }] = [work, work];
  if (!plan || ui.draft) return;
  const shown =
    proposals.length === 1 &&
    proposals[0].emptied.length === 0 &&
    proposals[0].load === ui.load &&
    proposals[0].plan.loads.length === plan.loads.length
      ? proposals[0].plan
      : plan;
  const wasChosen = ui.chosen;
  clearToast();
  show({ draft: { plan: shown, planned }, ...(shown !== plan && { chosen: indexesIn(shown, proposals[0]) }) });
  let best;
  try {
    for (const proposed of proposals) {
      const verdict = await verdictOn(plan, proposed);
      if (!best || verdict.flaws < best.flaws) best = verdict;
      if (best.flaws === 0) break;
    }
  } finally {
    show({ draft: null, chosen: work === before ? wasChosen : [] });
  }
  if (!best || work !== before) return;
  const verdict = best;
  const keep = () => {
    clearToast();
    if (work !== before) return;
    commit({ plan: verdict.plan });
    show({ load: verdict.load, chosen: indexesIn(verdict.plan, verdict) });
  };
  if (verdict.violations.length > 0)
    return toast("broken", reasons(verdict.violations, "Refused"), action("Do it anyway", keep, { id: "anyway" }));
  keep();
  toast(verdict.warnings.length > 0 ? "near" : "fine", reasons(verdict.warnings, done));
}

/** @type {(plan: Plan, proposed: Proposal) => number[]} */
function indexesIn(plan, { load, chosen }) {
  const keys = new Set(chosen.map(pieceKey));
  return piecesOf({ plan, planned: work.planned }, load).flatMap(({ placement }, index) =>
    keys.has(pieceKey(placement)) ? [index] : [],
  );
}
