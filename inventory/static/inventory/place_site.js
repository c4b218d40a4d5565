// A click on the map fills in the site form's position, station, side and distance.

import { maps } from "./map.js";

const container = document.querySelector(".map");
const fields = document.querySelector("#site-form").elements;
const status = document.querySelector("#placed");
const map = await maps.get(container);
const pin = L.circleMarker([0, 0], { radius: 8, color: "#b3191f", interactive: false });

map.on("click", async ({ latlng }) => {
  const road = container.dataset.road ?? fields.road.selectedOptions[0].text.split(" ")[0];
  if (fields.road && !fields.road.value) {
    status.textContent = gettext("Choose the road first.");
    return;
  }
  const position = { latitude: latlng.lat.toFixed(6), longitude: latlng.lng.toFixed(6) };
  const query = new URLSearchParams(position);
  const reply = await fetch(`${container.dataset.roadList}${road}/locate/?${query}`);
  const found = await reply.json();
  if (!reply.ok) {
    status.textContent = found.detail ?? Object.values(found).flat().join(" ");
    return;
  }
  if (found.offset_m > Number(container.dataset.farthest)) {
    status.textContent = interpolate(gettext("That is %s km from the road. Click nearer to it."), [
      (found.offset_m / 1000).toFixed(1),
    ]);
    return;
  }
  pin.setLatLng(latlng).addTo(map);
  fields.latitude.value = position.latitude;
  fields.longitude.value = position.longitude;
  fields.from_m.value = found.station;
  fields.until_m.value = "";
  fields.side.value = found.side;
  fields.offset_m.value = Math.round(found.offset_m);
  status.textContent = interpolate(gettext("Placed at %s, %s m from the centre."), [
    found.station,
    fields.offset_m.value,
  ]);
});

// A station that is typed after a click replaces the click.
fields.from_m.addEventListener("input", () => {
  if (!map.hasLayer(pin)) return;
  pin.remove();
  fields.latitude.value = fields.longitude.value = "";
  status.textContent = gettext("The position now follows the station.");
});
