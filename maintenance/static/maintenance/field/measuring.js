// Measuring the works of an order that is under way.

import * as kit from "../../inspections/field/kit.js";

const { h, say } = kit;
const orders = () => kit.session.extras.works ?? [];
const SIZES = ["length_m", "breadth_m", "height_m"];

/** The boxes of a line: the sizes that give its unit, or else a plain quantity. */
function boxesOf({ line, way }) {
  if (!line.sizes || way === "quantity") {
    return { quantity: say(gettext("Quantity (%(unit)s)"), { unit: line.unit || "–" }) };
  }
  const labels = [gettext("Length (m)"), gettext("Breadth (m)"), gettext("Height (m)")];
  const sizes = SIZES.slice(0, line.sizes).map((name, index) => [name, labels[index]]);
  return { number: gettext("How many"), ...Object.fromEntries(sizes) };
}

const numbersOf = (data) => Object.keys(boxesOf(data)).map((name) => kit.parseNumber(data[name]));
const isSound = (data) => numbersOf(data).every((each) => each >= 0.001);
const quantityOf = (data) => +numbersOf(data).reduce((all, each) => all * each).toFixed(3);
const result = (data) => isSound(data) ? `${quantityOf(data)} ${data.line.unit}` : "";

kit.addScreen("works", () => {
  const link = (order) => (line) =>
    h("a.button.wide", { href: `#/measurement/${order.uuid}/${line.id}` }, line.work);
  const cards = orders().map((order) =>
    kit.card(order.title, h("div.buttons", {}, order.lines.map(link(order))))
  );
  const none = h("p", {}, gettext("No planned or contracted work is under way."));
  return [h("h1", {}, gettext("Measure works")), cards.length ? cards : none];
});

/** A draft from `UUID`, or from `ORDER/LINE` a new one. */
function draftOf(argument) {
  const [name, id] = argument.split("/");
  if (!id) return kit.storedDraft(name);
  const order = orders().find((each) => each.uuid === name);
  const line = order?.lines.find((each) => each.id === Number(id));
  if (!line) return void kit.go("works", { replace: true });
  const { date } = kit.localNow(kit.roadOf(order.road)?.time_zone);
  const data = { order: name, title: order.title, line, date, way: "sizes", number: "1", note: "" };
  return kit.newRecord("measurement", data);
}

kit.addKind("measurement", {
  title: ({ data }) => `${data.title} · ${data.line.work}: ${result(data)}`,
  request({ uuid, data }) {
    const figures = Object.keys(boxesOf(data)).map((name) => [
      name,
      kit.parseNumber(data[name])?.toFixed(3),
    ]);
    const { line, date, note } = data;
    return {
      path: `measurements/${uuid}/`,
      body: { item: line.id, unit: line.unit, date, note, ...Object.fromEntries(figures) },
    };
  },
  photoRequest: ({ uuid, data }, photo) => ({
    path: `work-photos/${photo.uuid}/`,
    fields: {
      order: data.order,
      measurement: uuid,
      stage: "during",
      caption: photo.caption,
      taken_at: null,
      latitude: null,
      longitude: null,
    },
  }),
});

kit.addScreen("measurement", async (argument, signal) => {
  const record = await draftOf(argument);
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const [boxes, total] = [h("div"), h("p", { role: "status" })];

  function show() {
    total.textContent = result(data) && say(gettext("That is %(quantity)s."), {
      quantity: result(data),
    });
  }

  function save() {
    show();
    draft.save();
  }

  function drawBoxes() {
    const box = ([name, label]) => kit.textField(label, data, name, save, { inputmode: "decimal" });
    kit.fill(boxes, Object.entries(boxesOf(data)).map(box));
    show();
  }

  function changeWay() {
    drawBoxes();
    draft.save();
  }

  function send() {
    const fault = gettext("Give each figure as a number above 0, and the date.");
    return draft.submit(isSound(data) && data.date ? [] : [fault]);
  }

  const ways = [
    { value: "sizes", label: gettext("By its sizes") },
    { value: "quantity", label: gettext("As one figure") },
  ];
  const soFar = gettext("The office has %(measured)s of %(ordered)s %(unit)s. Add only new work.");
  drawBoxes();
  return [
    h("h1", {}, data.line.work),
    kit.card(
      data.title,
      h("p", {}, say(soFar, data.line)),
      data.line.sizes > 0 && kit.choiceField(gettext("Measured"), data, "way", changeWay, ways),
      boxes,
      total,
      kit.photoField(draft, gettext("Photo")),
      kit.textField(gettext("Date"), data, "date", save, { type: "date" }),
      kit.textField(gettext("Note"), data, "note", save, { maxlength: 300 }),
    ),
    draft.footer(kit.button(gettext("Send"), send, "primary")),
  ];
});

kit.addAction(
  "home",
  () => orders().length > 0 && h("a.button", { href: "#/works" }, gettext("Measure works")),
);
