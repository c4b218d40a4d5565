// A sketch pad for each hidden field of strokes.

import { sketchpad } from "../common/sketchpad.js";

for (const container of document.querySelectorAll("[data-sketch]")) {
  const field = document.getElementById(container.dataset.sketch);
  sketchpad(container, {
    strokes: JSON.parse(field.value || "[]") ?? [],
    label: container.dataset.label,
    onChange: (strokes) => field.value = JSON.stringify(strokes),
  });
}
