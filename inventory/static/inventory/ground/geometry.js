// Lines on a section, as inventory/ground/geometry.py has them. A point is [offset, level].

export const LEAST_STEP_M = 0.01;
export const LONGEST_LEG_M = 200;
export const mm = (metres) => Math.floor(metres * 1000 + 0.5) / 1000;

export function isLeg({ length_m, angle_deg }) {
  return [length_m, angle_deg].every(Number.isFinite) && length_m >= 0.01 &&
    length_m <= LONGEST_LEG_M && Math.abs(angle_deg) <= 90;
}

/** Each side's legs lead away from its edge of the road, or from the centre if that is unknown. */
export function lineFromLegs(legs, roadLeft, roadRight, roadLevel) {
  const walk = (side, sign, edge) => {
    let [x, y] = [edge ?? 0, roadLevel ?? 0];
    const points = [[mm(x), mm(y)]];
    for (const { length_m, angle_deg } of legs.filter((leg) => leg.side === side)) {
      const angle = angle_deg * (Math.PI / 180);
      x += sign * Math.max(length_m * Math.cos(angle), LEAST_STEP_M);
      y += length_m * Math.sin(angle);
      points.push([mm(x), mm(y)]);
    }
    return points;
  };
  const [left, right] = [walk("left", -1, roadLeft), walk("right", 1, roadRight)];
  const shared = left[0][0] === right[0][0] ? 1 : 0;
  return [...left.reverse(), ...right.slice(shared)];
}

/** A line is level beyond its ends. */
export function levelAt(line, x) {
  const i = line.findIndex(([offset]) => offset > x);
  if (i <= 0) return line.at(i)[1];
  const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
  return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
}

/** The part of a line between two offsets. */
export function between(line, from, to) {
  const inner = line.filter(([x]) => x > from && x < to);
  return [[from, levelAt(line, from)], ...inner, [to, levelAt(line, to)]];
}

/** The points of a text with two plain numbers to a row, from left to right. Else none. */
export function readLine(text) {
  const points = text.split("\n").map((row) => row.trim()).filter(Boolean).map((row) => {
    const mark = [/\t/, /;/, /,?\s+/].find((each) => each.test(row)) ?? ",";
    return row.split(mark).filter(Boolean).map((cell) => Number(cell.replace(",", ".")));
  });
  const isRead = points.every((point) => point.length === 2 && point.every(Number.isFinite));
  if (!isRead || points.length < 2) return [];
  return points[0][0] > points.at(-1)[0] ? points.reverse() : points;
}

export const lineText = (line) => line.map((point) => point.map(mm).join(", ")).join("\n");
