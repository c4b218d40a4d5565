// Draws an import's rows, and a new centre line, on the map of the roads.
import { maps } from "./map.js";

const SIGNS = { new: "+", changed: "~", unchanged: "=", bad: "!" };
const drawing = JSON.parse(document.getElementById("import-drawing").textContent);
const { points, line, left_out: leftOut } = drawing;
const map = await maps.get(document.querySelector(".import-map"));

for (const { at, outcome, label } of points) {
  const sign = document.createElement("span");
  sign.className = `mark-${outcome || "unchanged"}`;
  sign.textContent = SIGNS[outcome] ?? "•";
  const icon = L.divIcon({ html: sign, className: "", iconSize: [20, 20] });
  const zIndexOffset = { bad: 2000, unchanged: 0 }[outcome] ?? 1000;
  L.marker(at, { icon, title: label, keyboard: false, zIndexOffset }).addTo(map);
}
for (const { label, line: piece } of leftOut) {
  L.polyline(piece, { color: "#b3261e", weight: 7, opacity: 0.6 }).addTo(map);
  // A stop is too small to see on a map of the whole road, so each piece has a mark too.
  const sign = document.createElement("span");
  sign.className = "mark-bad";
  sign.textContent = "×";
  const icon = L.divIcon({ html: sign, className: "", iconSize: [20, 20] });
  const text = document.createElement("span");
  text.textContent = label;
  L.marker(piece[piece.length >> 1], { icon, title: label }).bindPopup(text).addTo(map);
}
if (line.length) {
  L.polyline(line, { color: "#1d5fa8", weight: 3, dashArray: "6 5" }).addTo(map);
  map.getContainer().querySelector(".map-note").textContent = leftOut.length
    ? gettext("Dashed: the road. Red, with ×: left out.")
    : gettext("Dashed: the file’s line.");
}
const shown = [...points.map(({ at }) => at), ...line, ...leftOut.flatMap((each) => each.line)];
map.fitBounds(shown, { padding: [30, 30], maxZoom: 15 });
