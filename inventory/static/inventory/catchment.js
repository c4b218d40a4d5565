// Marks the chosen crossing's catchment on the map, and shows the whole of it.

import { maps } from "./map.js";

const chosen = document.getElementById("chosen-outline");
if (chosen) {
  const map = await maps.get(document.querySelector(".map"));
  const outline = L.GeoJSON.coordsToLatLngs(JSON.parse(chosen.textContent));
  const style = { color: "#b3191f", weight: 2.5, fillOpacity: 0.12, interactive: false };
  map.fitBounds(L.polygon(outline, style).addTo(map).getBounds().pad(0.3), { maxZoom: 15 });
}
