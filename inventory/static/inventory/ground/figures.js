// Draws each figure of a page from the JSON script that its `data-section` names.

import { drawSection, keepDrawn } from "./drawing.js";

for (const figure of document.querySelectorAll("[data-section]")) {
  const data = JSON.parse(document.getElementById(figure.dataset.section).textContent);
  const height = Number(figure.dataset.height) || undefined;
  keepDrawn(figure, () => drawSection(figure, data, { height }));
}
