// Calls to the API. Whatever goes wrong becomes a Failure with a sentence for the inspector.

import { say } from "./dom.js";

export const config = JSON.parse(document.getElementById("config").textContent);
const PATIENCE_MS = 30_000;
const SLOWEST_BYTES_PER_MS = 2; // A poor 2G link.
let csrfToken = "";

export class Failure extends Error {
  /** One that `isLasting` needs a person. Any other is tried again. */
  constructor(code, message, { isLasting = false, facts = {} } = {}) {
    super(message);
    Object.assign(this, { code, isLasting, facts });
  }
}

/** A token dies with its sign-in, so no request can go out under the next person's name. */
export function useCsrfToken(token) {
  csrfToken = token;
}

export function csrfHeader() {
  return { "X-CSRFToken": csrfToken };
}

export function notOurServer() {
  return new Failure(
    "portal",
    gettext("Something other than the office answered, such as a Wi-Fi login page."),
  );
}

function sentences(value) {
  return typeof value === "object" ? Object.values(value ?? {}).flatMap(sentences) : [value];
}

function failureOf({ status }, reply, size) {
  if (status === 413) {
    const message = gettext("At %(size)s MB this is over the upload limit of the office’s server.");
    return new Failure("too_large", say(message, { size: (size / 2 ** 20).toFixed(1) }), {
      isLasting: true,
    });
  }
  if (status === 503 || status === 429) {
    return new Failure("busy", gettext("The office’s server is busy."));
  }
  if (status >= 500 && status !== 511) {
    const message = gettext("The office’s server had an error (%(status)s).");
    return new Failure("server", say(message, { status }));
  }
  if (!reply || status < 400) return notOurServer();
  if (status === 401 || String(reply.detail).startsWith("CSRF")) {
    return new Failure("signed_out", gettext("Your sign-in has expired."));
  }
  const message = reply.detail ?? sentences(reply).join(" ");
  return new Failure(reply.code ?? "invalid", message, { isLasting: true, facts: reply });
}

/** `path` is under the API's root, and `body` is FormData or a value for JSON. */
export async function call(method, path, body) {
  const headers = { Accept: "application/json", ...csrfHeader() };
  const isForm = body instanceof FormData;
  if (body && !isForm) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const size = isForm ? body.get("file")?.size ?? 0 : body?.length ?? 0;
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PATIENCE_MS + size / SLOWEST_BYTES_PER_MS);
  let response, text;
  try {
    const options = { method, headers, body, signal: stop.signal, cache: "no-store" };
    response = await fetch(config.api + path, { ...options, redirect: "manual" });
    if (method === "GET") clearTimeout(timer); // A big pack may take long to come down.
    text = await response.text();
  } catch {
    throw navigator.onLine
      ? new Failure("cut", gettext("The link to the office was cut, or there is no signal."))
      : new Failure("offline", gettext("There is no network."));
  } finally {
    clearTimeout(timer);
  }
  if (response.status === 204 && method === "DELETE") return null;
  let reply = null;
  try {
    reply = JSON.parse(text);
  } catch { /* It is not the API's. */ }
  if (response.ok && reply) return reply;
  throw failureOf(response, reply, size);
}
