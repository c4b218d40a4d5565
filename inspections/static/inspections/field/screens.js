// The screens, each at `#/NAME/ARGUMENT`, and the links that lead to them.

import { fill, h, notice } from "./dom.js";

const screens = new Map();
const actions = [];
let leaving = new AbortController();

/** `render(argument, signal)` gives the screen's nodes. `signal` aborts when it is left. */
export function addScreen(name, render) {
  screens.set(name, render);
}

/** `action(site)` gives a node or nothing, for the "home" screen or the head of a "site"'s sheet. */
export function addAction(place, action) {
  actions.push({ place, action });
}

export function actionsAt(place, site) {
  return Promise.all(
    actions.filter((each) => each.place === place).map((each) => each.action(site)),
  );
}

export function go(path, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", `${location.pathname}#/${path}`);
  return show();
}

async function draw() {
  leaving.abort();
  const { signal } = leaving = new AbortController();
  const [name = "", ...rest] = location.hash.slice(2).split("/");
  let nodes;
  try {
    const render = screens.get(name) ?? screens.get("");
    nodes = await render(decodeURIComponent(rest.join("/")), signal);
  } catch (error) {
    if (!error.code) reportError(error);
    nodes = [notice("danger", error.message), h("a.button", { href: "#/" }, gettext("Sites"))];
  }
  if (signal.aborted) return null;
  const main = fill(document.querySelector("main"), nodes);
  main.dataset.screen = name;
  document.title = [main.querySelector("h1")?.textContent, "Slopekeeper"].filter(Boolean).join(
    " · ",
  );
  for (const tab of document.querySelectorAll("nav a")) {
    tab.setAttribute("aria-current", tab.hash === `#/${name}` ? "page" : "false");
  }
  return main;
}

/** Draw the screen again where it stands. */
export async function redraw() {
  const top = scrollY;
  if (await draw()) scrollTo(0, top);
}

export async function show() {
  const main = await draw();
  main?.focus({ preventScroll: true });
  if (main) scrollTo(0, 0);
}
