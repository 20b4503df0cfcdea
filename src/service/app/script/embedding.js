// The app in a frame: a page of a listed origin hands it a request, and gets the edited plan back.

import { openWork } from "./files.js";
import { withPinned } from "./pins.js";
import { wirePlan } from "./plans.js";
import { useToken } from "./server.js";
import { work } from "./store.js";
import { settings, toast } from "./ui.js";

/** The policy lets only the listed origins frame the app. */
export const isEmbedded = window.parent !== window;

/** @param {Wire} message */
function tellHost(message) {
  const host = location.ancestorOrigins?.[0];
  // A browser that hides the host's origin delivers only the message that names it.
  for (const origin of settings.frameOrigins.includes(host) ? [host] : settings.frameOrigins)
    window.parent.postMessage(message, origin);
}

/** The request that the plan answers, under the order's present name. @returns {Wire} */
export const answeredRequest = () => ({
  ...work.planned,
  order: { ...work.planned.order, id: work.request.order?.id },
  options: { ...work.planned.options, ...work.request.options },
});

export function sendToHost() {
  if (!work.plan) return;
  tellHost({
    type: "loadwright:plan",
    request: withPinned(answeredRequest()),
    plan: wirePlan(work.plan),
    violations: work.plan.violations,
  });
  toast("fine", "The plan has been sent back.");
}

/**
 * @param {boolean} hasWork whether this frame has come back from a reload with what it had
 * @param {Promise<unknown>} started ends when the app can show a request
 */
export function listenToHost(hasWork, started) {
  addEventListener("message", async ({ source, origin, data }) => {
    if (source !== window.parent || !settings.frameOrigins.includes(origin) || data?.type !== "loadwright:open") return;
    try {
      if (typeof data.token === "string") useToken(data.token);
      await started;
      if (data.request) await openWork({ request: data.request, plan: data.plan, language: data.language });
      tellHost({ type: "loadwright:opened" });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      toast("broken", message);
      tellHost({ type: "loadwright:error", message });
    }
  });
  tellHost({ type: "loadwright:ready", orderId: hasWork ? (work.request.order?.id ?? "") : null });
}
