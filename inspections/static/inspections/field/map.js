// A small map: the packed relief, the centre line, km ticks, the sites and the inspector. North is up.

import { button, fill, h, svg } from "./dom.js";
import { lastPicture, siteName } from "./packs.js";
import { planeAt, positionAt } from "./rules/places.js";
import { distanceText } from "./words.js";

const [WIDTH, HEIGHT] = [340, 220];
const SPANS_M = [250, 500, 1000, 2500, 5000, 10_000, 25_000, 50_000];
const MOST_LABELS = 12;

const tileUrls = new Map(); // By address. A tile is read from the store once.

async function tileUrl(address) {
  if (!tileUrls.has(address)) {
    const blob = await lastPicture(address);
    if (blob) tileUrls.set(address, URL.createObjectURL(blob));
  }
  return tileUrls.get(address);
}

function relief(roads, at) {
  return roads.flatMap((road) => road.relief ?? []).flatMap(({ address, bounds }) => {
    const [west, south, east, north] = bounds;
    const [[x, y], [right, bottom]] = [at([west, north]), at([east, south])];
    if (x > WIDTH || y > HEIGHT || right < 0 || bottom < 0) return [];
    const size = { width: right - x + 0.3, height: bottom - y + 0.3 }; // Leaves no seam.
    const image = svg("image", { x, y, ...size, preserveAspectRatio: "none" });
    tileUrl(address).then((url) => url && image.setAttribute("href", url));
    return [image];
  });
}

function drawing(centre, roads, sites, span) {
  const scale = WIDTH / span;
  const flat = planeAt(centre);
  const at = (point) => {
    const [east, north] = flat(point);
    return [WIDTH / 2 + east * scale, HEIGHT / 2 - north * scale].map((n) => +n.toFixed(1));
  };
  const placed = (thing) => {
    const [x, y] = at([thing.longitude, thing.latitude]);
    return x > 0 && x < WIDTH && y > 0 && y < HEIGHT ? [{ ...thing, x, y }] : [];
  };
  const step = span > 5000 ? span / 5 : 1000;
  const ticks = roads.filter(({ line }) => line.length).flatMap((road) =>
    Array.from({ length: road.line.at(-1)[2] / step + 1 }, (_, i) => i * step).flatMap(
      (station) => {
        const position = positionAt(road, station);
        return position ? placed({ ...position, km: station / 1000 }) : [];
      },
    )
  );
  const shown = sites.filter(({ latitude }) => latitude != null).flatMap(placed);
  const [cx, cy] = [WIDTH / 2, HEIGHT / 2];
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": gettext("Map") },
    relief(roads, at),
    roads.map(({ line }) => svg("polyline", { class: "road", points: line.map(at).join(" ") })),
    ticks.map(({ x, y, km }) => [
      svg("circle", { class: "tick", cx: x, cy: y, r: 3 }),
      svg("text", { x: x - 8, y: y + 4, "text-anchor": "end" }, `${km}+000`),
    ]),
    centre.accuracy && svg("circle", { class: "accuracy", cx, cy, r: centre.accuracy * scale }),
    shown.map((site) =>
      svg(
        "a",
        { href: `#/site/${site.uuid}`, class: `marker marker-${site.rank}`, tabindex: -1 },
        svg("circle", { cx: site.x, cy: site.y, r: 9 }),
        svg("text", { class: "letter", x: site.x, y: site.y + 4 }, site.rank || "–"),
        shown.length <= MOST_LABELS &&
          svg("text", { x: site.x + 12, y: site.y + 4 }, site.code || siteName(site)),
      )
    ),
    svg("circle", { class: "me", cx, cy, r: 6 }),
    svg("path", { class: "scale", d: `M10 ${HEIGHT - 14}v5h${WIDTH / 5}v-5` }),
    svg("text", { x: 14, y: HEIGHT - 15 }, distanceText(span / 5)),
    svg("text", { x: 10, y: 18 }, "↑ ", pgettext("north", "N")),
  );
}

/** Gives `{ element, show(centre) }`. */
export function smallMap(roads, sites) {
  let zoom = 3, centre;
  const sheet = h("div");
  const draw = () => fill(sheet, drawing(centre, roads, sites, SPANS_M[zoom]));
  const zoomBy = (step) => () => {
    zoom = Math.min(SPANS_M.length - 1, Math.max(0, zoom + step));
    draw();
  };
  const element = h(
    "div.map",
    { hidden: true },
    sheet,
    button("+", zoomBy(-1), "", { "aria-label": gettext("Zoom in") }),
    button("−", zoomBy(1), "", { "aria-label": gettext("Zoom out") }),
  );
  function show(position) {
    centre = position;
    element.hidden = !centre;
    if (centre) draw();
  }
  return { element, show };
}
