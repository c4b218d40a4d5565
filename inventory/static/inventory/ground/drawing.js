// Draws a section to true scale, from the data of inventory/ground/data.py.
// Only `ground_m` is needed. The frame that it returns lets a caller put more on the drawing.

import { between, levelAt } from "./geometry.js";

const SOILS = "#e6cf9f #c3a37c #aab4bb #cfd9a6 #e0b3a0 #b9a9c9 #9fc4bb #d9d2c5".split(" ");
const UNKNOWN = "#efece6";
const MARGIN = { left: 40, right: 12, top: 20, bottom: 36 };
let lastId = 0;

export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

function box(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

/** The largest frame of at most `width` by `height` pixels that holds a section. */
function frameOf(data, width, mostHeight) {
  const { ground_m, layers = [], water = [], slip_m, boreholes = [] } = data;
  const points = [
    ...ground_m,
    ...layers.flatMap((layer) => layer.top_m ?? []),
    ...water.flatMap((each) => each.line_m),
    ...slip_m ?? [],
    ...boreholes.map((hole) => [hole.offset_m, hole.level_m - (hole.depth_m ?? 0)]),
  ];
  const [xs, ys] = [0, 1].map((i) => points.map((point) => point[i]));
  const [left, right, top] = [Math.min(...xs), Math.max(...xs), Math.max(...ys)];
  const depth = Math.max(right - left, top - Math.min(...ys), 4) / 12;
  const bottom = Math.min(...ys) - depth;
  const room = width - MARGIN.left - MARGIN.right;
  const scale = Math.min(
    room / Math.max(right - left, 4),
    (mostHeight - MARGIN.top - MARGIN.bottom) / (top - bottom),
  );
  const start = MARGIN.left + (room - (right - left) * scale) / 2;
  const at = ([x, y]) => [start + (x - left) * scale, MARGIN.top + (top - y) * scale];
  const height = Math.ceil(at([0, bottom])[1] + MARGIN.bottom);
  return { left, right, top, bottom, scale, width, height, at };
}

function ticks(low, high, leastStep) {
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => each >= leastStep);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toFixed(3)));
}

const path = (frame, line) => line.map((point) => frame.at(point).join()).join(" ");
const label = ([x, y], text, more = {}) =>
  shape("text", { x, y, "text-anchor": "middle", ...more }, String(text));

function axes(frame) {
  const { left, right, top, bottom, scale, at } = frame;
  const rule = (...ends) => shape("polyline", { class: "rule", points: path(frame, ends) });
  const middle = at([(left + right) / 2, bottom]);
  return [
    ticks(left, right, 44 / scale).map((x) => [
      rule([x, bottom], [x, top]),
      label(at([x, bottom]), x, { dy: 14 }),
    ]),
    ticks(bottom, top, 28 / scale).map((y) => [
      rule([left, y], [right, y]),
      label(at([left, y]), y, { dx: -5, dy: 4, "text-anchor": "end" }),
    ]),
    label(middle, gettext("← left · offset (m) · right →"), { dy: 30 }),
  ];
}

function borehole(frame, hole, colourOf) {
  const at = (depth) => frame.at([hole.offset_m, hole.level_m - depth]);
  const [x, top] = at(0);
  const piece = (from, to, fill) => {
    const [y, height] = [at(from)[1], (to - from) * frame.scale];
    return shape("rect", { class: "hole", x: x - 4, width: 8, y, height, fill });
  };
  let lastY = -Infinity;
  const hasRoom = ({ depth_m }) => at(depth_m)[1] - lastY >= 11 && (lastY = at(depth_m)[1]);
  return [
    piece(0, hole.depth_m ?? 0, "#fff"),
    hole.layers.map((layer, i) =>
      piece(hole.layers[i - 1]?.to_m ?? 0, layer.to_m, layer.soil ? colourOf(layer) : "#fff")
    ),
    hole.spt.filter(hasRoom).map(({ depth_m, blows }) =>
      label(at(depth_m), blows, { class: "note", dx: 7, dy: 4, "text-anchor": "start" })
    ),
    hole.water.filter(({ depth_m }) => depth_m !== null).map(({ depth_m }) =>
      shape("path", { class: "water-mark", d: `M${x - 10} ${at(depth_m)[1]}l-4 -7h8z` })
    ),
    label([x, top - 7], hole.name, { class: "note name" }),
  ];
}

function key(entries) {
  const item = ([text, attributes]) => {
    const sample = attributes.fill
      ? shape("rect", { width: 22, height: 12, class: "hole", ...attributes })
      : shape("polyline", { points: "0,6 22,6", ...attributes });
    return box(
      "span",
      "",
      shape("svg", { width: 22, height: 12, "aria-hidden": true }, sample),
      text,
    );
  };
  return box("figcaption", "", ...entries.filter(Boolean).map(item));
}

/**
 * Draw into a `.section-figure`. Pass an earlier `frame` to keep its scale.
 * Returns the `frame`, whose `at` gives the pixels of a point; the `svg`; and the `canvas` around it.
 */
export function drawSection(figure, data, { height = 460, frame } = {}) {
  const { ground_m: ground, layers = [], water = [], boreholes = [], road_edges_m } = data;
  frame ??= frameOf(data, Math.max(figure.clientWidth, 200), height);
  const [left, right] = [ground[0][0], ground.at(-1)[0]];
  const logged = boreholes.flatMap((hole) => hole.layers);
  const soils = new Map([...layers, ...logged].filter((l) => l.soil).map((l) => [l.soil, l.name]));
  const colourOf = ({ soil }) => SOILS[[...soils.keys()].indexOf(soil) % SOILS.length] ?? UNKNOWN;
  const whole = (line) => between(line, left, right);
  const stroke = (line, look) => shape("polyline", { class: look, points: path(frame, line) });
  const under = (line, attributes) => {
    const corners = [...whole(line), [right, frame.bottom], [left, frame.bottom]];
    return shape("polygon", { points: path(frame, corners), ...attributes });
  };
  const surveyed = data.surveyed_m === undefined ? [left, right] : data.surveyed_m;
  const hasTerrain = !surveyed || surveyed[0] > left || surveyed[1] < right;
  const waterLook = (i) => i === water.length - 1 ? "water" : "water earlier";
  const road = road_edges_m && between(ground, ...road_edges_m);
  const centre = road && (road[0][0] + road.at(-1)[0]) / 2;
  const id = `section-${++lastId}`;
  const description = interpolate(gettext("Section, %(width)s m wide and %(height)s m high"), {
    width: Math.round(right - left),
    height: Math.round(
      Math.max(...ground.map(([, y]) => y)) - Math.min(...ground.map(([, y]) => y)),
    ),
  }, true);

  const svg = shape(
    "svg",
    { viewBox: `0 0 ${frame.width} ${frame.height}`, role: "img", "aria-label": description },
    shape("clipPath", { id }, under(ground, {})),
    shape(
      "g",
      { "clip-path": `url(#${id})` },
      under(ground, { fill: layers[0] ? colourOf(layers[0]) : UNKNOWN }),
      layers.filter((layer) => layer.top_m?.length).map((layer) => [
        under(layer.top_m, { fill: colourOf(layer) }),
        stroke(whole(layer.top_m), "boundary"),
      ]),
    ),
    axes(frame),
    hasTerrain && stroke(ground, "terrain"),
    surveyed && stroke(between(ground, ...surveyed), "surveyed"),
    road && stroke(road, "roadway"),
    water.map((each, i) => stroke(whole(each.line_m), waterLook(i))),
    data.slip_m?.length && stroke(data.slip_m, "slip"),
    boreholes.map((hole) => borehole(frame, hole, colourOf)),
    road && !boreholes.length &&
      label(frame.at([centre, levelAt(ground, centre)]), gettext("Road"), { dy: -7 }),
  );
  const canvas = box("div", "section-canvas", svg);
  const hasTests = boreholes.some((hole) => hole.spt.length);
  figure.replaceChildren(
    canvas,
    key([
      ...[...soils].map(([soil, name]) => [name, { fill: colourOf({ soil }) }]),
      road && boreholes.length && [gettext("Road"), { class: "roadway" }],
      hasTerrain && [gettext("From the terrain"), { class: "terrain" }],
      water.length && [gettext("Latest water"), { class: "water" }],
      water.length > 1 && [gettext("Earlier water"), { class: "water earlier" }],
      data.slip_m?.length && [gettext("Slip"), { class: "slip" }],
      hasTests && [gettext("Borehole, with SPT values"), { fill: "#fff" }],
    ]),
  );
  return { frame, svg, canvas };
}

/** Call `draw` once the figure has a width, and whenever that changes. */
export function keepDrawn(figure, draw) {
  let width = 0;
  new ResizeObserver(() => {
    if (figure.clientWidth === width) return;
    width = figure.clientWidth;
    requestAnimationFrame(() => draw());
  }).observe(figure);
}

/** Draw a survey that is being entered, with a dot at each point. */
export function drawSurvey(figure, ground_m, road_edges_m, height) {
  if (ground_m.length < 2) {
    const waiting = gettext("The section is drawn here as you enter it.");
    return figure.replaceChildren(box("p", "section-waiting", waiting));
  }
  const { frame, svg } = drawSection(figure, { ground_m, road_edges_m }, { height });
  svg.append(...ground_m.map(frame.at).map(([cx, cy]) => shape("circle", { cx, cy, r: 2.5 })));
}
