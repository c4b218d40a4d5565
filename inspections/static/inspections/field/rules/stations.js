// Reading and writing stations, as inventory/stations.py does.

import { plain } from "../../../common/spelling.js";

const MAX_STATION_M = 9_999_999;
const NUMBER = String.raw`\d{1,7}(?:\.\d{1,12})?`;
const PREFIX = "(?:(?:station|stn|sta|st|chainage|ch|चेनेज) ?[.:-]{0,2} ?)?";
const KM_AND_M = new RegExp(
  String
    .raw`^${PREFIX}(?:km\.? ?|k)?(\d{1,4}) ?(?:(?:km\.?|k)? ?\+|km\.?) ?(${NUMBER}) ?(?:k?m\.?)?$`,
);
const ONE_NUMBER = new RegExp(String.raw`^${PREFIX}(?:(km)\.? ?)?(${NUMBER}) ?(km|m)?\.?$`);

function metresOf(text) {
  const spelt = plain(text).toLowerCase()
    .replace(/कि\.? ?म(?:ि|ी)\.?|किलोमिटर|k\.m\.?/g, "km")
    .replace(/मिटर|म(?:ि|ी)\.?/g, "m")
    .replace(/(\d),(?=\d{3}(?:\.\d+)? ?m\.?$)/, "$1") // 27,050 m
    .replace(/(\d),(?=\d)/g, "$1."); // 27,05 km
  const [, km, metres] = KM_AND_M.exec(spelt) ?? [];
  if (km) return metres < 1000 ? km * 1000 + Number(metres) : NaN;
  const [, before, number, after] = ONE_NUMBER.exec(spelt) ?? [];
  const unit = before ?? after;
  if (!number || (!unit && Number(number))) return NaN;
  return Number(unit === "km" ? `${number}e3` : number);
}

/** Read metres from `27+050` or `27km 50`, or give null. A bare number could be km or m. */
export function parseStation(text) {
  const metres = Math.round(metresOf(text));
  return metres <= MAX_STATION_M ? metres : null;
}

export function stationText(metres) {
  const whole = Math.round(metres);
  return `${Math.floor(whole / 1000)}+${String(whole % 1000).padStart(3, "0")}`;
}

export function stretchText({ from_m, until_m }) {
  return [...new Set([from_m, until_m ?? from_m])].map(stationText).join(" – ");
}

export function isOnRoad(station_m, { start_m, end_m }) {
  return station_m >= start_m && station_m <= (end_m ?? Infinity);
}
