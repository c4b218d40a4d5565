// Distances, and a position's place along a road, as common/geodesy.py and inventory/roads work
// them out. A road's `line` is a list of [longitude, latitude, station].

const RADIUS_M = 6_378_137; // WGS 84
const ECCENTRICITY_SQUARED = 0.00669438;
export const FARTHEST_M = 2000; // Of a site from its road.

/** Gives `[east, north]` in metres on the plane that touches the earth at `origin`. */
export function planeAt({ latitude, longitude }) {
  const angle = latitude * Math.PI / 180;
  const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(angle) ** 2;
  const degree = RADIUS_M * Math.PI / 180 / Math.sqrt(squeeze);
  const [east, north] = [degree * Math.cos(angle), degree * (1 - ECCENTRICITY_SQUARED) / squeeze];
  return ([lon, lat]) => [(lon - longitude) * east, (lat - latitude) * north];
}

export function distance(here, { latitude, longitude }) {
  return Math.hypot(...planeAt(here)([longitude, latitude]));
}

/** The nearest place on any of `roads`: `{ road, station_m, side, offset_m }`, or null. */
export function locate(position, roads) {
  const flat = planeAt(position);
  let best = null;
  for (const { code, line } of roads) {
    for (let i = 1; i < line.length; i++) {
      const [[x, y], [x2, y2]] = [flat(line[i - 1]), flat(line[i])];
      const [dx, dy] = [x2 - x, y2 - y];
      const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const offset_m = Math.hypot(x + share * dx, y + share * dy);
      if (best && best.offset_m <= offset_m) continue;
      const station_m = Math.round(line[i - 1][2] + share * (line[i][2] - line[i - 1][2]));
      best = { road: code, station_m, side: dy * x - dx * y > 0 ? "left" : "right", offset_m };
    }
  }
  return best;
}

/** The point of the centre line at a station, or null. */
export function positionAt({ line }, station_m) {
  const i = line.findIndex((point, index) => index && point[2] >= station_m);
  if (i < 0 || station_m < line[0][2]) return null;
  const [from, to] = [line[i - 1], line[i]];
  const share = (station_m - from[2]) / (to[2] - from[2]) || 0;
  const between = (axis) => from[axis] + share * (to[axis] - from[axis]);
  return { longitude: between(0), latitude: between(1) };
}
