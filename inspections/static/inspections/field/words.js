// Distances, dates and ranks as the form shows them.

import { BikramSambat } from "../../common/bikram_sambat.js";
import { h, say } from "./dom.js";
import { session } from "./session.js";

// Chromium has no Nepali dates of its own, and would write them the American way.
const MONTHS = gettext("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split(" ");

let calendar;

export function distanceText(metres) {
  return metres < 1000
    ? say(gettext("%(distance)s m"), { distance: Math.round(metres) })
    : say(gettext("%(distance)s km"), { distance: (metres / 1000).toFixed(1) });
}

/** Write a day in each calendar that the person's offices use. */
export function dayText(day) {
  const date = new Date(`${day}T00:00Z`);
  if (isNaN(date)) return "";
  calendar ??= session.bikram_sambat && new BikramSambat(session.bikram_sambat);
  const second = calendar?.fromWestern(day);
  const western = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  if (!second) return western;
  return `${western} (${calendar.text(second).replace(" ", "\u00a0")})`;
}

export function taskText({ reason, due, text }) {
  const facts = { reason: labelOf(session.choices.reasons ?? [], reason), due: dayText(due) };
  return facts.reason ? say(gettext("%(reason)s, due %(due)s"), facts) : text;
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

/** Give the instant of a local date and time, such as "2026-10-21T03:00". */
export function instantIn(local, timeZone) {
  const asUtc = Date.parse(`${local}Z`);
  const there = new Date(asUtc).toLocaleString("sv-SE", { timeZone }).replace(" ", "T");
  return new Date(2 * asUtc - Date.parse(`${there}Z`));
}

/** Give today's date in an office. A phone's clock that is behind the server's does not count. */
export function todayAt(road, { now }) {
  return [localNow(road?.time_zone).date, now.slice(0, 10)].sort().pop();
}

export function labelOf(choices, value) {
  return choices.find((choice) => choice.value === value)?.label ?? "";
}

export function rankBadge(rank) {
  const label = rank ? say(gettext("Rank %(rank)s"), { rank }) : gettext("No rank");
  return h(`span.rank.rank-${rank || "none"}`, { role: "img", "aria-label": label }, rank || "–");
}
