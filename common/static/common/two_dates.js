// <two-dates> keeps a Western date box and a Bikram Sambat (BS) box in step.
// It refuses what common/pages/date_inputs.py refuses, since the field form has no server to ask.

import { BikramSambat } from "./bikram_sambat.js";
import { element, pickDay } from "./month_picker.js";

const pad = (number) => String(number).padStart(2, "0");
const say = (sentence, values) => interpolate(sentence, values, true);

class TwoDates extends HTMLElement {
  #isWriting = false;

  connectedCallback() {
    if (this.calendar) return;
    this.calendar = new BikramSambat(JSON.parse(this.dataset.table));
    [this.western, this.typed] = this.querySelectorAll("input");
    this.note = this.querySelector("small");
    this.keepsTime = this.western.type === "datetime-local";
    this.typedName = this.typed.name;
    this.western.required ||= "required" in this.dataset;
    this.querySelector("[type=hidden]")?.remove();

    const [label] = this.western.labels;
    if (label) this.typed.setAttribute("aria-describedby", label.id ||= `${this.western.id}-label`);
    this.typed.nextElementSibling.replaceWith(element("button", {
      title: gettext("Bikram Sambat calendar"),
      ariaHasPopup: "dialog",
      disabled: this.typed.disabled,
      onclick: () => this.#pick(),
    }, gettext("BS")));

    this.western.addEventListener("input", () => this.#isWriting || this.#followWestern());
    this.western.form?.addEventListener("reset", () => setTimeout(() => this.#followWestern()));
    this.typed.addEventListener("input", () => this.#followTyped({ isFinished: false }));
    this.typed.addEventListener("change", () => this.#followTyped({ isFinished: true }));
    if (!this.typed.value) this.#followWestern();
  }

  #followWestern() {
    const [day, time] = this.western.value.split("T");
    const year = Number(day.split("-")[0]);
    const isMisplaced = year > this.calendar.table.last_western_year;
    const date = !isMisplaced && this.calendar.fromWestern(day);
    this.typed.value = date ? [date.map(pad).join("-"), time].filter(Boolean).join(" ") : "";
    const fault = gettext("%(year)s looks like a Bikram Sambat year. Use the BS box.");
    this.#report(this.western, date, isMisplaced ? say(fault, { year }) : "");
  }

  #followTyped({ isFinished }) {
    const { date, value = "", fault = "" } = this.#read(this.typed.value);
    this.#report(this.typed, date, fault);
    if (fault && !isFinished) this.note.textContent = "";
    // A day that can't be read empties the other box, so that its old day is not saved instead.
    this.#isWriting = true;
    this.western.value = value;
    this.western.dispatchEvent(new Event("input", { bubbles: true }));
    if (isFinished && !fault) this.western.dispatchEvent(new Event("change", { bubbles: true }));
    this.#isWriting = false;
  }

  #read(text) {
    const { date, value, fault } = this.calendar.read(text, this.keepsTime);
    if (!fault) return { date, value };
    const [year, month] = date ?? [];
    const sentence = {
      "spelling": gettext("Write it as %(example)s."),
      "western-year": gettext("%(year)s looks like a Western year. Use the other box."),
      "no-month": gettext("The calendar has no such month."),
      "no-day": gettext("%(month)s %(year)s has %(days)s days."),
    }[fault];
    const example = this.keepsTime ? "2083-09-24 14:30" : "2083-09-24";
    const [name, days] = [this.calendar.monthName(month), this.calendar.daysIn(year, month)];
    return { fault: say(sentence, { example, year, month: name, days }) };
  }

  #report(box, date, fault) {
    for (const each of [this.western, this.typed]) {
      each.setCustomValidity(each === box ? fault : "");
    }
    this.classList.toggle("has-fault", Boolean(fault));
    this.note.textContent = fault || (date ? this.calendar.text(date) : "");
    // The server sees the BS box only when it has to refuse it.
    this.typed.name = fault && box === this.typed ? this.typedName : "";
  }

  async #pick() {
    const [chosen, time = ""] = this.western.value.split("T");
    const day = await pickDay(this.calendar, chosen);
    if (!day) return;
    const text = this.calendar.fromWestern(day).map(pad).join("-");
    this.typed.value = this.keepsTime ? `${text} ${time}` : text;
    this.#followTyped({ isFinished: true });
    if (this.keepsTime && !time) this.typed.focus();
  }
}

customElements.define("two-dates", TwoDates);

/** Put a BS box beside a date input that a script has made, and return the pair. */
export function withBikramSambat(input, table) {
  const typed = element("input", {
    ariaLabel: gettext("Bikram Sambat (BS)"),
    placeholder: input.type === "date" ? "YYYY-MM-DD" : "YYYY-MM-DD HH:MM",
    autocomplete: "off",
  });
  const pair = document.createElement("two-dates");
  pair.dataset.table = JSON.stringify(table);
  pair.append(
    input,
    element("span", { className: "bs-box" }, typed, element("span")),
    element("small", { ariaLive: "polite" }),
  );
  return pair;
}
