// Moving the points of a drawing, by dragging a `.handle` or with the arrow keys.

const KEY_STEP_M = 0.1;
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The metres [right, up] by which a key moves a handle, or null. Shift takes ten steps. */
export function keyMove({ key, shiftKey }) {
  return KEYS[key]?.map((way) => way * KEY_STEP_M * (shiftKey ? 10 : 1)) ?? null;
}

/**
 * Follow the pointer from the event `start`. `move` gets the pixels right and down from there.
 * `holder` keeps the pointer, so it must outlast any redrawing.
 */
export function drag(start, holder, move, end) {
  const dragging = new AbortController();
  const { signal } = dragging;
  holder.setPointerCapture(start.pointerId);
  holder.addEventListener("pointermove", ({ clientX, clientY }) => {
    move(clientX - start.clientX, clientY - start.clientY);
  }, { signal });
  holder.addEventListener("lostpointercapture", () => {
    dragging.abort();
    end();
  }, { signal });
}

/** Without the inner point that changes the shape least. */
export function fewer(points) {
  const areas = points.slice(1, -1).map(([x, y], i) => {
    const [[x0, y0], [x1, y1]] = [points[i], points[i + 2]];
    return Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0));
  });
  const least = areas.indexOf(Math.min(...areas));
  return areas.length ? points.filter((_, i) => i !== least + 1) : points;
}

/** With a point in the middle of the longest piece. */
export function more(points) {
  const lengths = points.slice(1).map(([x, y], i) =>
    Math.hypot(x - points[i][0], y - points[i][1])
  );
  const i = lengths.indexOf(Math.max(...lengths));
  const middle = points[i].map((value, k) => (value + points[i + 1][k]) / 2);
  return [...points.slice(0, i + 1), middle, ...points.slice(i + 1)];
}
