// Bikram Sambat (BS) dates, by the server's table of month lengths.
// A BS date is `[year, month, day]`, and a Western one is text such as "2026-12-24".

import { plain } from "./spelling.js";

const TYPED = /^(\d{4}) ?[-/.।] ?(\d\d?) ?[-/.।] ?(\d\d?)(?: ([01]?\d|2[0-3]):([0-5]\d))?$/;
const DAY_MS = 86_400_000;
const SHORTEST_MONTH = 29;

export function addDays(western, days) {
  return new Date(Date.parse(western) + days * DAY_MS).toISOString().slice(0, 10);
}

export class BikramSambat {
  constructor(table) {
    this.table = table;
    this.lengths = [...table.lengths].map((digit) => SHORTEST_MONTH + Number(digit));
    this.lastYear = table.first_year + this.lengths.length / 12 - 1;
  }

  #index(year, month) {
    return (year - this.table.first_year) * 12 + month - 1;
  }

  /** Undefined for a month that is not in the table. */
  daysIn(year, month) {
    return month >= 1 && month <= 12 ? this.lengths[this.#index(year, month)] : undefined;
  }

  /** Null if there is no such day. */
  toWestern([year, month, day]) {
    if (!(day >= 1 && day <= this.daysIn(year, month))) return null;
    const before = this.lengths.slice(0, this.#index(year, month)).reduce((a, b) => a + b, 0);
    return addDays(this.table.first_day, before + day - 1);
  }

  /** Null outside the table. */
  fromWestern(western) {
    let left = (Date.parse(western) - Date.parse(this.table.first_day)) / DAY_MS;
    if (!(left >= 0)) return null;
    for (const [index, length] of this.lengths.entries()) {
      if (left < length) {
        return [this.table.first_year + Math.floor(index / 12), index % 12 + 1, left + 1];
      }
      left -= length;
    }
    return null;
  }

  /** Read a typed BS date into a Western `value`, or name its `fault`. Empty text gives neither. */
  read(text, keepsTime) {
    if (!plain(text)) return {};
    const [, year, month, day, hour, minute] = TYPED.exec(plain(text)) ?? [];
    if (!year || Boolean(hour) !== keepsTime) return { fault: "spelling" };
    const date = [year, month, day].map(Number);
    if (date[0] < this.table.first_bs_year) return { date, fault: "western-year" };
    const western = this.toWestern(date);
    if (!western) return { date, fault: this.daysIn(...date) ? "no-day" : "no-month" };
    return { date, value: keepsTime ? `${western}T${hour.padStart(2, "0")}:${minute}` : western };
  }

  /** The same day some months on, or the last of a shorter month. Null outside the table. */
  addMonths([year, month, day], months) {
    const count = year * 12 + month - 1 + months;
    const [y, m] = [Math.floor(count / 12), count % 12 + 1];
    return this.daysIn(y, m) ? [y, m, Math.min(day, this.daysIn(y, m))] : null;
  }

  monthName(month) {
    return this.table.months[month - 1];
  }

  text([year, month, day]) {
    const sentence = year < this.table.first_provisional_year
      ? gettext("%(day)s %(month)s %(year)s BS")
      : gettext("%(day)s %(month)s %(year)s BS, provisional");
    return interpolate(sentence, { day, month: this.monthName(month), year }, true);
  }
}
