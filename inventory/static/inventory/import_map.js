// Draws an import's rows, and a new centre line, on the map of the roads.
import { maps } from "./map.js";

const SIGNS = { new: "+", changed: "~", unchanged: "=", bad: "!" };
const { points, line } = JSON.parse(document.getElementById("import-drawing").textContent);
const map = await maps.get(document.querySelector(".import-map"));

for (const { at, outcome, label } of points) {
  const sign = document.createElement("span");
  sign.className = `mark-${outcome || "unchanged"}`;
  sign.textContent = SIGNS[outcome] ?? "•";
  const icon = L.divIcon({ html: sign, className: "", iconSize: [20, 20] });
  const zIndexOffset = { bad: 2000, unchanged: 0 }[outcome] ?? 1000;
  L.marker(at, { icon, title: label, keyboard: false, zIndexOffset }).addTo(map);
}
if (line.length) {
  L.polyline(line, { color: "#1d5fa8", weight: 3, dashArray: "6 5" }).addTo(map);
  map.getContainer().querySelector(".map-note").textContent = gettext("Dashed: the file’s line.");
}
map.fitBounds([...points.map(({ at }) => at), ...line], { padding: [30, 30], maxZoom: 15 });
