// A map of roads, km ticks and sites by rank. Each `.map` element says what to draw:
//   data-roads, data-sites   addresses of the JSON (inventory/roads/maps.py)
//   data-centre              "latitude,longitude" to open on, in place of the whole road
//   data-selected            the code of a site to ring
//   data-follows-filters     add the page's own query to data-sites, and redraw when it changes
//   data-layers              keys of background layers to show that are otherwise off
// Other scripts get the Leaflet map from `maps`.

import { addLayers } from "./map_layers.js";

const RANK_ORDER = ["", "D", "C", "B", "A"];
const KM_STEPS = [1, 2, 5, 10, 20, 50, 100, 500];
const PIXELS_BETWEEN_LABELS = 70;
const ROOM_FOR_LABELS = { paddingTopLeft: [65, 30], paddingBottomRight: [25, 45] };

async function read(address) {
  const reply = await fetch(address);
  if (!reply.ok) throw new Error(`${reply.status} from ${address}`);
  return reply.json();
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function drawTicks(map, layer, roads) {
  layer.clearLayers();
  const bounds = map.getBounds();
  const pixelsPerKm = map.getSize().x * 1000 /
    bounds.getNorthWest().distanceTo(bounds.getNorthEast());
  const step = KM_STEPS.find((km) => km * pixelsPerKm >= PIXELS_BETWEEN_LABELS) ?? 1000;
  for (const [km, ...at] of roads.flatMap((road) => road.ticks)) {
    if (km % step || !bounds.contains(at)) continue;
    const style = { radius: 3, color: "#16302e", weight: 1.5, fillColor: "#fff", fillOpacity: 1 };
    const label = { permanent: true, direction: "left", offset: [-12, -8], className: "km-label" };
    L.circleMarker(at, { ...style, interactive: false })
      .bindTooltip(`${km}+000`, { ...label, pane: "overlayPane" })
      .addTo(layer);
  }
}

function marker(site, isSelected) {
  const badge = element("span", {
    className: `rank rank-${site.rank || "none"}`,
    textContent: site.rank || "?",
  });
  const popup = element("div");
  const link = element("a", { href: `/sites/${site.code}/`, textContent: site.code });
  popup.append(link, " ", site.name ?? "", element("br"), site.stations);
  return L.marker(site.at, {
    icon: L.divIcon({ html: badge, className: isSelected ? "selected" : "", iconSize: [20, 20] }),
    title: `${site.code}, ${site.stations}`,
    keyboard: false, // The list beside the map leads to the same sites.
    zIndexOffset: 1000 * (isSelected ? RANK_ORDER.length : RANK_ORDER.indexOf(site.rank)),
  }).bindPopup(popup);
}

async function draw(container) {
  const settings = container.dataset;
  const map = L.map(container, { attributionControl: false, zoomSnap: 0.25, maxZoom: 19 });
  const [ticks, sites] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  const note = element("div", { className: "map-note" });
  Object.assign(L.control({ position: "topright" }), { onAdd: () => note }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  let isComplete = true;

  async function drawSites(bounds = "") {
    if (!settings.sites) return [];
    const address = new URL(settings.sites, location.href);
    if ("followsFilters" in settings) address.search = location.search;
    address.searchParams.set("bounds", bounds);
    const found = await read(address);
    isComplete = found.is_complete && !bounds;
    note.textContent = found.is_complete ? "" : gettext("The worst are shown. Zoom in for all.");
    sites.clearLayers();
    for (const site of found.sites) sites.addLayer(marker(site, site.code === settings.selected));
    return found.sites;
  }

  const [{ roads }, shown] = await Promise.all([read(settings.roads), drawSites()]);
  const points = [...roads.flatMap((road) => road.line), ...shown.map((site) => site.at)];
  if (settings.centre) map.setView(settings.centre.split(",").map(Number), 14);
  else if (points.length) map.fitBounds(points, { ...ROOM_FOR_LABELS, maxZoom: 16 });
  else {
    map.setView([0, 0], 2);
    note.textContent = gettext("Load the road’s centre line to see it here.");
  }
  for (const road of roads) {
    L.polyline(road.line, { color: "#fff", weight: 8, interactive: false }).addTo(map);
    L.polyline(road.line, { color: "#546066", weight: 3.5, interactive: false }).addTo(map);
  }

  function follow() {
    drawTicks(map, ticks, roads);
    if (!isComplete) drawSites(map.getBounds().pad(0.2).toBBoxString());
  }
  follow();
  map.on("moveend", follow);
  if ("followsFilters" in settings) {
    document.addEventListener("htmx:pushedIntoHistory", () => drawSites());
  }
  await addLayers(map, settings.layers?.split(" ") ?? []);
  container.dataset.ready = "";
  return map;
}

/** For each `.map` element, a promise of its Leaflet map. */
export const maps = new Map(
  [...document.querySelectorAll(".map")].map((container) => [container, draw(container)]),
);
