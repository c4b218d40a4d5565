// A board that fails to renew itself keeps its closures, and says that it is out of date.

function markStale(isStale) {
  document.querySelector("#board-stale").hidden = !isStale;
  if (isStale) document.querySelector("#all-open")?.remove();
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const reply = new DOMParser().parseFromString(detail.serverResponse, "text/html");
  detail.shouldSwap = Boolean(reply.querySelector("#board")); // Not so for the sign-in page.
  markStale(!detail.shouldSwap);
});
for (const failure of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(failure, () => markStale(true));
}
