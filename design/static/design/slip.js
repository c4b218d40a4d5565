// Turns the slip that a search found into the given slip, whose points can then be dragged.

import { fewer, more } from "../common/handles.js";

const FIRST_POINTS = innerWidth < 600 ? 6 : 8; // More would crowd under a finger.
const LEAST_STEP_M = 0.002;

const form = document.getElementById("bench");
const control = (name) => form.elements.namedItem(name);

/**
 * The points of the first line in "x,y x,y;…"; the next is its sample in the drawing's key.
 * A crack at the head is left off, as a buried end implies it.
 */
function read(text) {
  const points = text.split(";")[0].trim().split(" ").map((pair) => pair.split(",").map(Number));
  return points.filter(([x, y], i) =>
    ![points[i - 1], points[i + 1]].some((next) =>
      next && Math.abs(next[0] - x) < LEAST_STEP_M && next[1] < y
    )
  );
}

function take(points) {
  control("circle").checked = false;
  while (points.length > FIRST_POINTS) points = fewer(points);
  return points;
}

const ACTIONS = { take, more, fewer, remove: () => [] };

form.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-slip]");
  // A stale drawing shows other points than those typed, which would be lost.
  if (!button || (button.closest(".stale") && button.dataset.slip !== "remove")) return;
  const points = ACTIONS[button.dataset.slip](read(button.parentElement.dataset.points));
  const field = control("slip_m");
  field.value = points.map((point) => point.map((value) => +value.toFixed(3)).join(", "))
    .join("\n");
  field.dispatchEvent(new Event("input", { bubbles: true }));
});
