// Levels that fail to renew themselves say so, and none of them stays green.

function markStale({ target }) {
  if (target.id !== "rain-levels") return;
  target.classList.add("is-stale");
  for (const warning of target.querySelectorAll(".rain-stale")) warning.hidden = false;
}

document.addEventListener("htmx:beforeSwap", (event) => {
  if (event.target.id !== "rain-levels") return;
  const reply = new DOMParser().parseFromString(event.detail.serverResponse, "text/html");
  event.detail.shouldSwap = Boolean(reply.querySelector("#rain-levels")); // Not the sign-in page.
  if (!event.detail.shouldSwap) markStale(event);
});
for (const failure of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(failure, markStale);
}
