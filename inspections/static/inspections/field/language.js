// The language switch. The words come from the server, so it needs a network.

import { button, fill } from "./dom.js";
import { config, csrfHeader, Failure } from "./server.js";
import { greet, session } from "./session.js";

/** The phone keeps the form in one language, so wait until it has kept the new one. */
async function keepAnew() {
  const registration = await navigator.serviceWorker?.getRegistration();
  await registration?.update();
  const worker = registration?.installing ?? registration?.waiting;
  while (worker && !["activated", "redundant"].includes(worker.state)) {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
  if (worker?.state === "redundant") throw new Error();
}

async function choose(language) {
  await greet();
  try {
    const { ok } = await fetch(config.language, {
      method: "POST",
      headers: { Accept: "application/json", ...csrfHeader() },
      body: new URLSearchParams({ language }),
    });
    if (!ok) throw new Error();
    await keepAnew();
  } catch {
    throw new Failure("cut", gettext("The link to the office was cut, or there is no signal."));
  }
  location.reload();
}

export function drawSwitch(place) {
  const others = session.languages?.filter(({ value }) => value !== document.documentElement.lang);
  fill(
    place,
    others?.map(({ value, label }) => button(label, () => choose(value), "", { lang: value })),
  );
}
