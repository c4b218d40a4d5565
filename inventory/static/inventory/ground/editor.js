// Layers, water and a slip, drawn over the boreholes. Each line lives in its text box.

import { drag, fewer, keyMove, more } from "../../common/handles.js";
import { drawSection, keepDrawn } from "./drawing.js";
import { LEAST_STEP_M, levelAt, lineText, readLine } from "./geometry.js";

const FIRST_POINTS = 6;

const form = document.getElementById("ground-form");
const figure = document.getElementById("editor");
const chooser = document.getElementById("chosen-line");
const stored = JSON.parse(document.getElementById("section-data").textContent);
const ground = stored.ground_m;
const slipBox = form.elements.slip_m;
const rowsOf = (name) => [...form.querySelectorAll(`[data-rows=${name}] li`)];
const boxOf = (row) => row.querySelector("textarea");
const lineOf = (box) => readLine(box.value);
const say = (sentence, values) => interpolate(sentence, values, true);
const cm = (metres) => Math.round(metres * 100) / 100;
let chosen = null; // The box of the line that has the handles.
let frame;

function entered() {
  const layers = rowsOf("layers").map((row) => {
    const { value, text } = row.querySelector("select").selectedOptions[0];
    return { soil: value, name: text, top_m: lineOf(boxOf(row)) };
  });
  const water = rowsOf("water")
    .map((row) => ({ date: row.querySelector("input").value, line_m: lineOf(boxOf(row)) }))
    .filter(({ line_m }) => line_m.length)
    .sort((a, b) => a.date.localeCompare(b.date));
  return { ...stored, layers, water, slip_m: lineOf(slipBox) };
}

function listLines() {
  const named = (name, sentence) =>
    rowsOf(name).map((row, i) => [boxOf(row), say(sentence, { number: i + 1 })]);
  const lines = [
    ...named("layers", gettext("Top of layer %(number)s")),
    ...named("water", gettext("Water level %(number)s")),
    [slipBox, gettext("Slip")],
  ].filter(([box]) => lineOf(box).length);
  if (!lines.some(([box]) => box === chosen)) chosen = lines[0]?.[0];
  chooser.replaceChildren(
    ...lines.map(([box, text]) => new Option(text, box.name, false, box === chosen)),
  );
  chooser.parentElement.hidden = !chosen;
}

function handleAt(point, index) {
  const handle = Object.assign(document.createElement("button"), { type: "button" });
  const [x, y] = frame.at(point);
  handle.className = "handle";
  handle.dataset.index = index;
  handle.ariaLabel = say(
    gettext(
      "Point %(number)s, at offset %(offset)s and level %(level)s: move it with the arrow keys",
    ),
    { number: index + 1, offset: point[0], level: point[1] },
  );
  handle.style.left = `${100 * x / frame.width}%`;
  handle.style.top = `${100 * y / frame.height}%`;
  return handle;
}

function draw({ keepsScale = false, focused } = {}) {
  listLines();
  const height = innerWidth < 992 ? 240 : 520;
  const drawn = drawSection(figure, entered(), { height, frame: keepsScale ? frame : undefined });
  frame = drawn.frame;
  const handles = chosen ? lineOf(chosen).map(handleAt) : [];
  drawn.canvas.append(...handles);
  handles[focused]?.focus({ preventScroll: true });
}

function write(box, line, options) {
  chosen = box;
  box.value = lineText(line);
  draw(options);
}

/** Move a point of `line`. It stays between its neighbours, and over the ground's width. */
function move(line, index, right, up, options) {
  const [x, y] = line[index];
  const least = index ? line[index - 1][0] + LEAST_STEP_M : Math.min(x, ground[0][0]);
  const most = line[index + 1] ? line[index + 1][0] - LEAST_STEP_M : Math.max(x, ground.at(-1)[0]);
  const point = [Math.min(Math.max(cm(x + right), least), most), cm(y + up)];
  write(chosen, line.with(index, point), { focused: index, ...options });
}

/** A first line to drag, which follows `above` at a depth. */
function below(above, share) {
  let line = above;
  while (line.length > FIRST_POINTS) line = fewer(line);
  return line.map(([x, y]) => [cm(x), cm(y - share * (ground.at(-1)[0] - ground[0][0]))]);
}

/** A bowl under the middle of the section, with both ends at the ground. */
function firstSlip() {
  const [left, width] = [ground[0][0], ground.at(-1)[0] - ground[0][0]];
  const [from, to] = [left + 0.2 * width, left + 0.8 * width];
  const chord = [from, to].map((x) => [x, levelAt(ground, x)]);
  return Array.from({ length: FIRST_POINTS }, (_, i) => {
    const share = i / (FIRST_POINTS - 1);
    const x = from + share * (to - from);
    const top = Math.min(levelAt(chord, x), levelAt(ground, x));
    return [cm(x), cm(top - 0.3 * width * share * (1 - share))];
  });
}

form.addEventListener("rowadded", ({ target: row }) => {
  const before = row.previousElementSibling;
  const last = before ? lineOf(boxOf(before)) : [];
  const isLayer = row.closest("[data-rows=layers]");
  if (isLayer && !before) return;
  write(boxOf(row), below(last.length ? last : ground, isLayer ? 0.05 : 0.03));
});

form.addEventListener("click", ({ target: { dataset } }) => {
  if (dataset.points) write(chosen, { more, fewer }[dataset.points](lineOf(chosen)));
  if (dataset.slip === "remove") write(slipBox, []);
  if (dataset.slip === "draw") {
    write(slipBox, slipBox.value.trim() ? lineOf(slipBox) : firstSlip(), { focused: 0 });
  }
});

form.addEventListener("input", ({ target }) => {
  if (target === chooser) chosen = form.elements[chooser.value];
  else if (target.matches("textarea")) chosen = target;
  draw();
});

figure.addEventListener("keydown", (event) => {
  const step = event.target.matches(".handle") && keyMove(event);
  if (!step) return;
  event.preventDefault();
  move(lineOf(chosen), Number(event.target.dataset.index), ...step);
});

figure.addEventListener("pointerdown", (start) => {
  if (!start.target.matches(".handle") || start.button) return;
  const [line, index, { scale }] = [lineOf(chosen), Number(start.target.dataset.index), frame];
  const follow = (right, down) =>
    move(line, index, right / scale, -down / scale, { keepsScale: true });
  drag(start, figure, follow, () => draw({ focused: index }));
});

keepDrawn(figure, draw);
