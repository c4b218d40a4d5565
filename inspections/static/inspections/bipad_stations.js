// Picking BIPAD's stations on the map. Each dot works its check box in the list below.

import { maps } from "../inventory/map.js";

const NEAREST_IN_VIEW = 5;
const [map] = await Promise.all(maps.values());
const boxes = [...document.querySelectorAll(".bipad-stations input")];
const places = boxes.map((box) => box.dataset.at.split(",").map(Number));

boxes.forEach((box, index) => {
  const name = Object.assign(document.createElement("span"), { textContent: box.dataset.name });
  const style = { radius: 9, color: "#123f6d", weight: 2, fillOpacity: 1, className: "station" };
  const dot = L.circleMarker(places[index], style).bindTooltip(name).addTo(map);
  const paint = () => dot.setStyle({ fillColor: box.checked ? "#1c6fc4" : "#fff" });
  dot.on("click", () => box.click());
  box.addEventListener("change", paint);
  paint();
});
const nearest = L.latLngBounds(places.slice(0, NEAREST_IN_VIEW));
const hasRoad = map.getZoom() > 2;
map.fitBounds(hasRoad ? nearest.extend(map.getBounds()) : places, { padding: [20, 20] });
