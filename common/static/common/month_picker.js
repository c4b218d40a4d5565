// A dialog that shows one Bikram Sambat month, for picking a day by touch, mouse or keyboard.

import { addDays } from "./bikram_sambat.js";

const STEPS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const TURNS = { PageUp: -1, PageDown: 1 };

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  if (tag === "button") made.type = "button";
  made.append(...children);
  return made;
}

function today() {
  return new Date().toLocaleDateString("sv-SE");
}

class MonthPicker {
  constructor(calendar, chosen) {
    Object.assign(this, { calendar, chosen });
    this.dialog = element("dialog", { className: "month-picker" });
    this.dialog.ariaLabel = gettext("Bikram Sambat calendar");
    const { months, first_bs_year } = calendar.table;
    const years = Array.from(
      { length: calendar.lastYear - first_bs_year + 1 },
      (_, index) => first_bs_year + index,
    );
    this.month = this.#select(gettext("Month"), months.map((name, i) => new Option(name, i + 1)));
    this.year = this.#select(gettext("Year"), years.map((year) => new Option(year, year)));
    this.days = element("div", { className: "days", onkeydown: (event) => this.#onKey(event) });
    this.note = element("small");
    const turn = (sign, ariaLabel, months) =>
      element("button", { ariaLabel, onclick: () => this.#turn(months) }, sign);
    const close = (text, day) => element("button", { onclick: () => this.dialog.close(day) }, text);
    this.dialog.append(
      element(
        "div",
        { className: "bar" },
        turn("‹", gettext("Previous month"), -1),
        this.month,
        this.year,
        turn("›", gettext("Next month"), 1),
      ),
      this.days,
      this.note,
      element(
        "div",
        { className: "bar" },
        close(gettext("Today"), today()),
        close(gettext("Cancel"), ""),
      ),
    );
  }

  #select(ariaLabel, options) {
    const onchange = () => {
      const [year, month] = this.at;
      this.#turn((this.year.value - year) * 12 + (this.month.value - month));
    };
    return element("select", { ariaLabel, onchange }, ...options);
  }

  #turn(months) {
    this.show(this.calendar.addMonths(this.at, months));
  }

  #onKey(event) {
    if (event.key in STEPS) {
      const next = addDays(this.calendar.toWestern(this.at), STEPS[event.key]);
      this.show(this.calendar.fromWestern(next));
    } else if (event.key in TURNS) {
      this.#turn(TURNS[event.key] * (event.shiftKey ? 12 : 1));
    } else {
      return;
    }
    event.preventDefault();
    this.focus();
  }

  #day(date) {
    const western = this.calendar.toWestern(date);
    return element(
      "button",
      {
        ariaLabel: this.calendar.text(date),
        ariaPressed: String(western === this.chosen),
        ariaCurrent: western === today() ? "date" : null,
        tabIndex: date[2] === this.at[2] ? 0 : -1,
        onclick: () => this.dialog.close(western),
      },
      date[2],
      element("small", {}, Number(western.slice(8))),
    );
  }

  /** Move to a day, unless it is outside the years on offer. */
  show(date) {
    const { calendar } = this;
    if (!date || date[0] < calendar.table.first_bs_year) return;
    const [year, month] = this.at = date;
    [this.year.value, this.month.value] = [year, month];
    const days = Array.from({ length: calendar.daysIn(year, month) }, (_, i) => i + 1);
    const [first, last] = [1, days.length].map((day) => calendar.toWestern([year, month, day]));
    const buttons = days.map((day) => this.#day([year, month, day]));
    buttons[0].style.gridColumnStart = new Date(first).getUTCDay() + 1;
    const weekdays = calendar.table.weekdays.map((name) =>
      element("b", { ariaHidden: true }, name)
    );
    this.days.replaceChildren(...weekdays, ...buttons);
    const sentence = year < calendar.table.first_provisional_year
      ? gettext("%(first)s to %(last)s AD")
      : gettext("%(first)s to %(last)s AD. This year’s months are provisional.");
    this.note.textContent = interpolate(sentence, { first, last }, true);
  }

  focus() {
    this.days.querySelector("[tabindex='0']").focus();
  }
}

/** Resolves to the Western date that was picked, or to "". */
export function pickDay(calendar, chosen) {
  const picker = new MonthPicker(calendar, chosen);
  picker.show(calendar.fromWestern(today()) ?? [calendar.table.first_bs_year, 1, 1]);
  picker.show(calendar.fromWestern(chosen));
  document.body.append(picker.dialog);
  picker.dialog.showModal();
  picker.focus();
  return new Promise((resolve) =>
    picker.dialog.addEventListener("close", () => {
      picker.dialog.remove();
      resolve(picker.dialog.returnValue);
    })
  );
}
