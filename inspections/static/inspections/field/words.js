// Numbers, dates and stations as people write them.

import { h, say } from "./dom.js";

const language = document.documentElement.lang;
const locale = language === "en" ? "en-GB" : language;
const dayFormat = new Intl.DateTimeFormat(locale, {
  dateStyle: "medium",
  timeZone: "UTC",
  numberingSystem: "latn",
});

export function westernDigits(text) {
  return text.replace(/[०-९]/g, (digit) => digit.charCodeAt(0) - "०".charCodeAt(0));
}

/** A typed number: null if nothing was typed, and NaN if it is no number. */
export function parseNumber(text) {
  const plain = westernDigits(String(text ?? "")).trim().replace(/,(?=\d{1,2}$)/, ".");
  if (!plain) return null;
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

export function stationText(metres) {
  const whole = Math.round(metres);
  return `${Math.floor(whole / 1000)}+${String(whole % 1000).padStart(3, "0")}`;
}

export function stretchText({ from_m, until_m }) {
  return [...new Set([from_m, until_m ?? from_m])].map(stationText).join(" – ");
}

/** Metres from `27+050`, or null. A bare number could be km or m, so it is not read. */
export function parseStation(text) {
  const match = /^(?:(?:sta|ch|km)\.?)?(\d{1,4})(?:km)?\+(\d{1,3})m?$/i
    .exec(westernDigits(text ?? "").replace(/\s/g, ""));
  return match && Number(match[1]) * 1000 + Number(match[2]);
}

export function distanceText(metres) {
  return metres < 1000
    ? say(gettext("%(distance)s m"), { distance: Math.round(metres) })
    : say(gettext("%(distance)s km"), { distance: (metres / 1000).toFixed(1) });
}

export function dayText(day) {
  const date = new Date(`${day}T00:00Z`);
  return isNaN(date) ? "" : dayFormat.format(date);
}

export function ageText(moment) {
  const minutes = Math.max(0, Math.floor((Date.now() - new Date(moment)) / 60_000));
  const [hours, days] = [Math.floor(minutes / 60), Math.floor(minutes / 1440)];
  if (days) return say(ngettext("%(days)s day ago", "%(days)s days ago", days), { days });
  if (hours) return say(ngettext("%(hours)s hour ago", "%(hours)s hours ago", hours), { hours });
  if (!minutes) return gettext("just now");
  return say(ngettext("%(minutes)s minute ago", "%(minutes)s minutes ago", minutes), { minutes });
}

/** `{ date, time }` now in an office's time zone, whatever zone the phone is set to. */
export function localNow(timeZone) {
  const [date, time] = new Date().toLocaleString("sv-SE", { timeZone }).split(" ");
  return { date, time };
}

export function labelOf(choices, value) {
  return choices.find((choice) => choice.value === value)?.label ?? "";
}

export function rankBadge(rank) {
  const label = rank ? say(gettext("Rank %(rank)s"), { rank }) : gettext("No rank");
  return h(`span.rank.rank-${rank || "none"}`, { role: "img", "aria-label": label }, rank || "–");
}
