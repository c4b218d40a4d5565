// Draws hot spots along the road, on each map whose `data-hotspots` is the address of their JSON.
import { maps } from "../inventory/map.js";

async function draw(address, drawn) {
  const [reply, map] = await Promise.all([fetch(address), drawn]);
  if (!reply.ok) throw new Error(`${reply.status} from ${address}`);
  for (const spot of (await reply.json()).hot_spots) {
    const link = document.createElement("a");
    Object.assign(link, { href: spot.address, textContent: spot.label });
    const style = spot.has_site
      ? { color: "#5b2a86", weight: 12, opacity: 0.6 }
      : { color: "#b3191f", weight: 18, opacity: 0.8 };
    L.polyline(spot.line, { ...style, className: "hot-spot" }).bindPopup(link).addTo(map);
  }
}

for (const [container, drawn] of maps) {
  if (container.dataset.hotspots) draw(container.dataset.hotspots, drawn);
}
