// Who is signed in, and what the server last told them: roads, choices and checklists.

import { forget, holder, leaver, onHolderChange, remember } from "./person.js";
import { call, config, Failure, notOurServer, useCsrfToken } from "./server.js";
import * as store from "./store.js";

const START_PATIENCE_MS = 3000;

/** The reply of `GET field/session/`, with `clock_error_ms` and `has_expired`. */
export const session = {};

async function askServer() {
  const reply = await call("GET", "field/session/");
  if (!reply.person?.key) throw notOurServer();
  if (reply.person.key === leaver()) {
    const headers = { "X-CSRFToken": reply.csrf_token };
    const { ok, type } = await fetch(config.signOut, {
      method: "POST",
      headers,
      redirect: "manual",
    });
    if (ok || type === "opaqueredirect") forget({ isServerTold: true });
    throw new Failure("signed_out", gettext("Your sign-in has expired."));
  }
  return reply;
}

async function adopt({ csrf_token, ...reply }) {
  useCsrfToken(csrf_token);
  const clock_error_ms = Date.now() - new Date(reply.now);
  Object.assign(session, reply, { clock_error_ms, has_expired: false });
  await store.write(({ kept }) => kept.put({ ...session }, "session")).catch(() => {});
}

/** Make sure that the server still knows this person. It comes before anything is sent. */
export async function greet() {
  try {
    const reply = await askServer();
    if (reply.person.key === session.person.key) return await adopt(reply);
    remember(reply.person.key);
    location.replace(config.form);
    throw new Failure("signed_out", gettext("Someone else has signed in."));
  } catch (failure) {
    if (failure.code === "signed_out") session.has_expired = true;
    store.announce();
    throw failure;
  }
}

/** Open the store of whoever is signed in, or, with no answer, of whoever was. */
export async function start() {
  const asking = askServer().catch((failure) => failure);
  const waited = new Promise((resolve) => setTimeout(resolve, START_PATIENCE_MS, new Error()));
  let reply = await (holder() ? Promise.race([asking, waited]) : asking);
  onHolderChange(() => holder() !== session.person?.key && location.replace(config.form));
  if (reply instanceof Error && holder()) {
    await store.open(holder());
    Object.assign(session, await store.kept("session"), { clock_error_ms: 0 });
    session.has_expired = reply.code === "signed_out";
    if (session.person) return;
    reply = await asking;
  }
  if (reply instanceof Error) throw reply;
  remember(reply.person.key);
  await store.open(reply.person.key);
  await adopt(reply);
}

export function signInAddress() {
  const next = location.pathname + location.search + location.hash;
  return `${config.signIn}?${new URLSearchParams({ next })}`;
}

/** With no network the store is hidden at once, and the server is told at the next chance. */
export function signOut() {
  forget({ isServerTold: false });
  location.replace(config.form);
}

export function roadOf(code) {
  return session.roads.find((road) => road.code === code);
}
