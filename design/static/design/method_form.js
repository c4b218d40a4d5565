// Keeps a method's outcome in step with its form. The server reads, calculates and draws.

import { drag, keyMove } from "../common/handles.js";

const TYPING_PAUSE_MS = 200;
const SUPPLIED = "bench-supplied";

const form = document.getElementById("bench");
const part = (id) => document.getElementById(id);
const control = (name) => form.elements.namedItem(name);

// One request at a time, in order, so that an old answer never covers a newer one.
let queue = Promise.resolve();
let pending = 0;
function enqueue(task) {
  pending += 1;
  form.ariaBusy = "true";
  queue = queue.then(task).catch(showFailure).finally(() => {
    pending -= 1;
    form.ariaBusy = String(pending > 0);
  });
}

// The tab keeps what was typed, through a reload, Back, a change of language or a new sign-in.
const keptAs = `method-form ${form.dataset.person} ${location.pathname}${location.search}`;
const UNKEPT = ["csrfmiddlewaretoken", "form_key", "save-plan", "save-may_overlap"];

function keep() {
  const isKept = ([name, value]) => typeof value === "string" && !UNKEPT.includes(name);
  sessionStorage.setItem(keptAs, JSON.stringify([...new FormData(form)].filter(isKept)));
}

function restore() {
  const kept = JSON.parse(sessionStorage.getItem(keptAs));
  if (!kept || "wasSent" in form.dataset) return;
  show("", ""); // The example's verdict says nothing of these values.
  for (const field of form.querySelectorAll("#inputs [name]")) {
    field.disabled = !UNKEPT.includes(field.name);
  }
  for (const [name, value] of kept) {
    if (name.startsWith("save-") && control(name)) control(name).value = value;
  }
  press("restore", Object.fromEntries(kept));
}

async function send(extra) {
  const body = new FormData(form);
  body.delete("form_key"); // Only Save needs its key against a double click, and Save is not fetched.
  for (const [name, value] of Object.entries(extra)) body.set(name, value);
  const reply = await fetch(form.action, { method: "POST", body });
  if (!reply.ok || reply.redirected) throw new Error(reply.status);
  return reply;
}

function showFailure() {
  const message = document.createElement("p");
  message.className = "alert alert-danger";
  message.textContent = gettext(
    "The server did not answer, or you were signed out. What is shown is out of date.",
  );
  part("status").replaceChildren(message);
  part("outcome").classList.add("stale");
}

const handles = () => [...form.querySelectorAll(".handle")];

function show(status, outcome) {
  part("status").innerHTML = status;
  part("outcome").classList.toggle("stale", !outcome);
  if (outcome) {
    const focused = handles().indexOf(document.activeElement);
    const folds = [...form.querySelectorAll("#outcome details")].map(({ id, open }) => [id, open]);
    part("outcome").innerHTML = outcome;
    for (const [id, open] of folds) part(id)?.toggleAttribute("open", open);
    handles()[focused]?.focus({ preventScroll: true });
  }
  decorate();
}

function decorate() {
  for (const each of form.querySelectorAll("#inputs [aria-invalid]")) each.ariaInvalid = null;
  for (const { dataset } of form.querySelectorAll("#status [data-control]")) {
    control(dataset.control)?.setAttribute?.("aria-invalid", "true");
  }
  for (const handle of handles()) {
    handle.style.left = `${handle.dataset.left}%`;
    handle.style.top = `${handle.dataset.top}%`;
  }
}

/** Resolves to the texts that `moves` changed, or to null if they give no result. */
async function preview(moves) {
  const extra = moves ? { "bench-moves": JSON.stringify(moves) } : {};
  const sent = new FormData(form);
  const reply = await (await send({ do: "preview", ...extra })).json();
  show(reply.status, reply.outcome);
  for (const each of form.querySelectorAll("[data-source]")) {
    each.textContent = reply.sources[each.dataset.source] ?? "";
  }
  part("doubts")?.replaceChildren(reply.doubts);
  if (!moves) follow(reply.texts, sent);
  return reply.outcome ? reply.texts : null;
}

/** Takes what the site gives for the values as typed. A new row or group needs a new form. */
function follow(texts, sent) {
  const isBox = (name) => name === SUPPLIED || control(name)?.matches(".form-control");
  if (!Object.keys(texts).every(isBox)) return press("calculate");
  for (const [name, text] of Object.entries(texts)) {
    const box = control(name);
    const isBeingTyped = box.value !== sent.get(name) ||
      (box === document.activeElement && !box.value);
    if (!isBeingTyped) box.value = text;
  }
  if (Object.keys(texts).length > 1) keep();
}

function fill(texts) {
  part("notes")?.remove();
  for (const [name, text] of Object.entries(texts ?? {})) control(name).value = text;
  keep();
}

let isPreviewDue = false;
function previewSoon() {
  if (isPreviewDue) return;
  isPreviewDue = true;
  enqueue(async () => {
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    isPreviewDue = false;
    await preview();
  });
}

/** A button that changes the form itself. */
function press(action, extra = {}) {
  enqueue(async () => {
    const typing = document.activeElement?.name ?? "";
    part("inputs").inert = true; // What was typed meanwhile would be lost.
    try {
      const html = await (await send({ do: action, ...extra })).text();
      const page = new DOMParser().parseFromString(html, "text/html");
      part("inputs").replaceWith(page.getElementById("inputs"));
      show(page.getElementById("status").innerHTML, page.getElementById("outcome").innerHTML);
      keep();
    } finally {
      part("inputs").inert = false;
    }
    const pressed = [...form.querySelectorAll("button")].find(({ value }) => value === action);
    const next = control(action.split(":")[1] ?? "");
    const isButton = pressed?.offsetParent && action !== "calculate";
    (isButton ? pressed : next ?? control(typing))?.focus?.({ preventScroll: true });
  });
}

form.addEventListener("input", ({ target }) => {
  keep();
  if (target.dataset.do) press(target.dataset.do);
  else if (target.name === "save-plan") previewSoon(); // The cost is at that plan's rates.
  else if (target.closest("#inputs") && !target.dataset.enter) {
    part("notes")?.classList.add("opacity-50");
    previewSoon();
  }
});

form.addEventListener("submit", (event) => {
  const action = event.submitter?.value;
  if (action === "save") return;
  event.preventDefault();
  if (action === "forget") {
    sessionStorage.removeItem(keptAs);
    location.replace(form.action);
  } else if (action === "calculate") previewSoon();
  else press(action);
});

form.addEventListener("click", ({ target }) => {
  const pick = target.closest("[data-pick]");
  if (!pick) return;
  const field = control(pick.dataset.pick);
  field.value = pick.value;
  bootstrap.Dropdown.getInstance(field.nextElementSibling).hide();
  field.focus();
  keep();
  previewSoon();
});

form.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!event.target.matches("[data-table] input") || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  press(`paste:${event.target.name}`, { "bench-pasted": text });
});

function movesOf({ x, xPer, xStart, y, yPer, yStart }, right, up) {
  return [[x, right * xPer, Number(xStart)], [y, up * yPer, Number(yStart)]]
    .filter(([path, by]) => path && by);
}

form.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Enter" && target.dataset.enter) {
    event.preventDefault();
    press(target.dataset.enter);
  } else if (key === "Enter" && target.matches("#saving input")) {
    event.preventDefault();
    form.requestSubmit(form.querySelector("[value=save]"));
  } else if (target.matches(".handle") && keyMove(event)) {
    event.preventDefault();
    const moves = movesOf(target.dataset, ...keyMove(event));
    if (moves.length && pending < 3) enqueue(async () => fill(await preview(moves)));
  }
});

// The form stays as it was until the point is let go, and each move is measured from the start.
form.addEventListener("pointerdown", (start) => {
  const handle = start.target.closest(".handle");
  if (!handle || start.button) return;
  const canvas = handle.parentElement;
  const metresPerPixel = canvas.dataset.widthM / canvas.clientWidth;
  const marker = document.createElement("span");
  let latest = null;
  let accepted = null;

  marker.className = "handle held";
  drag(start, form, (across, along) => {
    const right = handle.dataset.x ? across : 0;
    const down = handle.dataset.y ? along : 0;
    marker.style.left = `${start.clientX + right}px`;
    marker.style.top = `${start.clientY + down}px`;
    document.body.append(marker);
    const isQueued = latest !== null;
    latest = movesOf(handle.dataset, right * metresPerPixel, -down * metresPerPixel);
    if (isQueued) return;
    enqueue(async () => {
      const moves = latest;
      latest = null;
      accepted = await preview(moves) ?? accepted;
    });
  }, () => {
    marker.remove();
    enqueue(async () => {
      fill(accepted);
      if (part("outcome").classList.contains("stale")) await preview();
    });
  });
});

decorate();
restore();
