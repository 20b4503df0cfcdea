// Calls to the JSON routes, and the token that they may need.

import { camelCase } from "./paths.js";
import { action, make, notice, openDialog, refill } from "./ui.js";

const TOKEN = "loadwright token";

/** The server's answer to a call that it does not take. */
export class Refusal extends Error {
  /** @param {Wire} status a `google.rpc.Status` */
  constructor(status) {
    super(status.message);
    /** @type {Wire[]} */
    const faults = (status.details ?? []).flatMap((/** @type {Wire} */ detail) => detail.fieldViolations ?? []);
    /** By the path with dots: `order.items.3.widthMm`. @type {Map<string, string>} */
    this.faults = new Map(faults.map(({ field, description }) => [camelCase(field).replace(/\[(\d+)\]/g, ".$1"), description]));
  }
}

/**
 * Reads or writes what lasts as long as this tab does. A frame may have no storage.
 * @param {string} key
 * @param {string} [value]
 */
export function forThisTab(key, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key) ?? "";
  } catch {
    return value ?? "";
  }
}

let token = forThisTab(TOKEN);
/** @type {{ given: Promise<void>, end(): void } | null} */
let signingIn = null;

/** @param {string} given */
export function useToken(given) {
  token = forThisTab(TOKEN, given.replace(/[^\x21-\x7e]/g, ""));
  signingIn?.end();
  signingIn = null;
}

function signIn() {
  if (signingIn) return signingIn.given;
  const { dialog, body, foot, close } = openDialog("sign-in", "Sign in");
  const input = make("input", { id: "token", type: "password", autocomplete: "current-password" });
  const enter = () => useToken(input.value);
  input.onkeydown = ({ key }) => void (key === "Enter" && enter());
  dialog.onclose = () => void (dialog.isConnected && dialog.showModal());
  refill(
    body,
    token && notice("broken", "The server does not know that token."),
    make("label", "field", make("span", "", "Access token"), input),
  );
  refill(foot, action("Sign in", enter, { id: "enter", className: "primary" }));
  input.focus();
  let end = close;
  /** @type {Promise<void>} */
  const given = new Promise((resolve) => (end = () => resolve(close())));
  signingIn = { given, end };
  return given;
}

/**
 * @param {string} route
 * @param {Wire} [message]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
async function send(route, message, signal) {
  const sent = token;
  const headers = { "content-type": "application/json", ...(sent && { authorization: `Bearer ${sent}` }) };
  // Relative, so that a proxy may put the server under a path of its own.
  const response = await fetch(`v1/${route}`, {
    headers,
    signal,
    ...(message && { method: "POST", body: JSON.stringify(message) }),
  }).catch(() => {
    throw new Error("The server cannot be reached. Your work is still here.");
  });
  if (response.status === 401) {
    if (sent === token) await signIn();
    return send(route, message, signal);
  }
  if (!response.ok) throw new Refusal(await response.json().catch(() => ({ message: `The server answers ${response.status}.` })));
  return response;
}

/** @type {(route: string, message?: Wire) => Promise<Wire>} */
export const ask = async (route, message) => (await send(route, message)).json();

/**
 * @param {Wire} request
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Wire>}
 */
export async function* streamPlan(request, signal) {
  const reader = (await send("pack/stream", request, signal)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.error) throw new Refusal(event.error);
      yield event;
    }
  }
}
