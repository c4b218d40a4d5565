// Drawing with a finger or a mouse. The format of the strokes is in common/pictures/sketches.py.

const SVG = "http://www.w3.org/2000/svg";
const WIDTH = 1000;
const HEIGHT = 600;
const COLOURS = { black: "#1b1f23", red: "#c01c28", blue: "#1558b0", green: "#26762f" };
const SMALLEST_STEP = 4;
const MOST_STROKES = 2000;
const MOST_POINTS = 20000;

function pathOf({ colour, points }) {
  const path = document.createElementNS(SVG, "path");
  const attributes = {
    d: "M" + [points[0], ...points].map((point) => point.join(" ")).join("L"),
    stroke: COLOURS[colour],
    fill: "none",
    "stroke-width": 4,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
  return path;
}

/** Draw strokes as a picture. */
export function sketchOf(strokes, label) {
  const sheet = document.createElementNS(SVG, "svg");
  sheet.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  sheet.setAttribute("role", "img");
  sheet.setAttribute("aria-label", label);
  sheet.append(...strokes.map(pathOf));
  return sheet;
}

function button(text, onClick) {
  const element = document.createElement("button");
  element.type = "button";
  element.textContent = text;
  element.addEventListener("click", onClick);
  return element;
}

/** Fill `container` with a pad. Returns `{ replace(strokes) }`, a change that can be undone. */
export function sketchpad(container, { strokes = [], label, onChange }) {
  const earlier = [];
  let colour = "black";
  let isStraight = false;
  let drawing = null;
  let room = 0; // For points.
  const sheet = sketchOf([], label);

  const names = {
    black: gettext("Black"),
    red: gettext("Red"),
    blue: gettext("Blue"),
    green: gettext("Green"),
  };
  const pens = Object.keys(COLOURS).map((key) => {
    const pen = button("●", () => {
      colour = key;
      show();
    });
    pen.style.color = COLOURS[key];
    pen.setAttribute("aria-label", names[key]);
    return [key, pen];
  });
  const ruler = button(gettext("Straight"), () => {
    isStraight = !isStraight;
    show();
  });
  const undo = button(gettext("Undo"), () => settle(earlier.pop()));
  const clear = button(gettext("Clear"), () => replace([]));
  const tools = document.createElement("div");
  tools.className = "sketchpad-tools";
  tools.append(...pens.map(([, pen]) => pen), ruler, undo, clear);
  const full = document.createElement("p");
  full.setAttribute("role", "status");
  full.textContent = gettext("This sketch is full. Undo or clear it to draw more.");

  function show() {
    const drawn = strokes.reduce((sum, { points }) => sum + points.length, 0);
    room = strokes.length < MOST_STROKES ? MOST_POINTS - drawn : 0;
    full.hidden = room > 0;
    sheet.replaceChildren(...strokes.map(pathOf));
    for (const [key, pen] of pens) pen.setAttribute("aria-pressed", key === colour);
    ruler.setAttribute("aria-pressed", isStraight);
    undo.disabled = !earlier.length;
    clear.disabled = !strokes.length;
  }

  function settle(next) {
    strokes = next;
    show();
    onChange(strokes);
  }

  function replace(next) {
    earlier.push(strokes);
    settle(next);
  }

  function pointOf(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(sheet.getScreenCTM().inverse());
    const within = (value, limit) => Math.min(limit, Math.max(0, Math.round(value)));
    return [within(x, WIDTH), within(y, HEIGHT)];
  }

  sheet.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary || event.button || room <= 0) return;
    sheet.setPointerCapture(event.pointerId);
    drawing = { colour, points: [pointOf(event)] };
    sheet.append(pathOf(drawing));
  });
  sheet.addEventListener("pointermove", (event) => {
    if (!drawing || !event.isPrimary) return;
    const point = pointOf(event);
    const last = drawing.points.at(-1);
    if (Math.hypot(point[0] - last[0], point[1] - last[1]) < SMALLEST_STEP) return;
    if (isStraight) drawing.points.length = 1;
    if (drawing.points.length < room) drawing.points.push(point);
    sheet.lastChild.replaceWith(pathOf(drawing));
  });
  sheet.addEventListener("lostpointercapture", () => {
    if (drawing) replace([...strokes, drawing]);
    drawing = null;
  });

  container.classList.add("sketchpad");
  container.replaceChildren(sheet, tools, full);
  show();
  return { replace };
}
