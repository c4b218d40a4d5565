// The phone's GPS.

import { Failure } from "./server.js";

const FRESH_MS = 120_000;
let latest = null;

function noFix(error) {
  const message = !isSecureContext
    ? gettext("GPS needs an HTTPS address. Type the station.")
    : error?.code === 1
    ? gettext("This browser may not use your location. Allow it, or type the station.")
    : gettext("There is no GPS fix. Type the station.");
  return new Failure("no_fix", message);
}

/** Follow the GPS until `signal` aborts. A fix is `{ latitude, longitude, accuracy }`. */
export function watchPosition(onFix, onFailure, signal) {
  if (!navigator.geolocation) return onFailure(noFix());
  const watch = navigator.geolocation.watchPosition(
    ({ coords: { latitude, longitude, accuracy } }) => {
      if (!latitude && !longitude) return onFailure(noFix());
      latest = { fix: { latitude, longitude, accuracy }, at: Date.now() };
      onFix(latest.fix);
    },
    (error) => onFailure(noFix(error)),
    { enableHighAccuracy: true, timeout: 30_000, maximumAge: 5000 },
  );
  signal.addEventListener("abort", () => navigator.geolocation.clearWatch(watch));
}

export function currentPosition() {
  const stop = new AbortController();
  return new Promise((resolve, reject) => watchPosition(resolve, reject, stop.signal))
    .finally(() => stop.abort());
}

export function recentPosition() {
  return latest && Date.now() - latest.at < FRESH_MS ? latest.fix : null;
}
