// Readings of monitoring points, and how full a dam is.

import * as kit from "../../inspections/field/kit.js";
import { isDamFill, isFarFrom } from "./rules.js";

const { h, say } = kit;
const gaugesOf = (site) => site.extras?.maintenance ?? { points: [], dams: [] };
const hasGauges = (site) => gaugesOf(site).points.length + gaugesOf(site).dams.length > 0;

function siteCard(site) {
  const { points, dams } = gaugesOf(site);
  const link = (kind) => ({ uuid, label }) =>
    h("a.button.wide", { href: `#/${kind}/${site.uuid}/${uuid}` }, label);
  return kit.card(
    `${kit.siteName(site)} · ${kit.stationText(site.from_m)}`,
    h("div.buttons", {}, points.map(link("reading")), dams.map(link("dam-fill"))),
    h("p", {}, h("a", { href: `#/site/${site.uuid}` }, gettext("Fill the site’s sheets"))),
  );
}

// At #/readings, and for one site at #/readings/SITE.
kit.addScreen("readings", async (name) => {
  const sites = (name ? [await kit.findSite(name)] : await kit.packedSites()).filter(hasGauges);
  const none = gettext("No packed site has a monitoring point or a dam. Pack the road again.");
  return [h("h1", {}, gettext("Readings")), sites.length ? sites.map(siteCard) : h("p", {}, none)];
});

/** A draft from `UUID`, or from `SITE/GAUGE` a new one for a point or a dam of that site. */
async function draftOf(kind, list, argument) {
  const [name, uuid] = argument.split("/");
  if (!uuid) return kit.storedDraft(name);
  const site = await kit.findSite(name);
  const gauge = gaugesOf(site)[list].find((each) => each.uuid === uuid);
  if (!gauge) return void kit.go(`readings/${site.uuid}`, { replace: true });
  const { date, time } = kit.localNow(kit.roadOf(site.road)?.time_zone);
  const data = { gauge, date, time: time.slice(0, 5), value: "", note: "", marks: [] };
  return kit.newRecord(kind, data, { site: { uuid: site.uuid, code: site.code } });
}

const heading = ({ site, data }) => `${site.code} · ${data.gauge.label}`;
const lastText = ({ last, unit }) =>
  last && say(gettext("Last: %(value)s %(unit)s on %(date)s"), {
    value: last.value,
    unit,
    date: kit.dayText(last.date),
  });

/** The server asks the same of the last reading that it has, which may be a later one. */
function isDoubtful({ gauge, value, marks }) {
  const isFar = isFarFrom(kit.parseNumber(value), gauge.last?.value, gauge.slip_factor);
  return isFar && !marks.includes("baseline");
}

kit.addKind("reading", {
  title: (record) => `${heading(record)}: ${record.data.value} ${record.data.gauge.unit}`,
  details: ({ reply }) => reply?.alarm && kit.notice("danger", gettext("This is past its limit.")),
  request: ({ uuid, data }) => ({
    path: `readings/${uuid}/`,
    body: {
      point: data.gauge.uuid,
      date: data.date,
      time: data.time || null,
      value: kit.parseNumber(data.value)?.toFixed(4),
      unit: data.gauge.unit,
      is_new_baseline: data.marks.includes("baseline"),
      is_confirmed: data.marks.includes("confirmed"),
      note: data.note,
    },
  }),
});

kit.addScreen("reading", async (argument, signal) => {
  const record = await draftOf("reading", "points", argument);
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const save = () => draft.save();
  const marks = h("div");

  function drawMarks() {
    const choices = [
      { value: "baseline", label: gettext("First reading of a new gauge") },
      data.may_confirm && { value: "confirmed", label: gettext("I have checked it: it is right") },
    ];
    const legend = gettext("Only if it applies");
    kit.fill(marks, kit.choiceField(legend, data, "marks", save, choices.filter(Boolean), "list"));
  }

  /** A confirmation is of one value. */
  function retype() {
    data.marks = data.marks.filter((mark) => mark !== "confirmed");
    drawMarks();
    save();
  }

  function send() {
    if (!Number.isFinite(kit.parseNumber(data.value)) || !data.date) {
      return draft.submit([gettext("Give the reading as a number, and its date.")]);
    }
    data.may_confirm = true; // Also for when the office queries it, and it is edited.
    if (!isDoubtful(data) || data.marks.includes("confirmed")) return draft.submit();
    drawMarks();
    return draft.submit([
      gettext("That is far from the last reading. Check the decimal point, or confirm it."),
    ]);
  }

  drawMarks();
  const label = say(gettext("Reading (%(unit)s)"), data.gauge);
  // The decimal keypad of some phones has no minus sign.
  const keys = { inputmode: data.gauge.last?.value < 0 ? "text" : "decimal" };
  return [
    h("h1", {}, heading(record)),
    kit.card(
      "",
      h("p", {}, data.gauge.description),
      kit.textField(label, data, "value", retype, { ...keys, hint: lastText(data.gauge) }),
      marks,
      h(
        "div.beside",
        {},
        kit.textField(gettext("Date"), data, "date", save, { type: "date" }),
        kit.textField(gettext("Time"), data, "time", save, { type: "time" }),
      ),
      kit.textField(gettext("Note"), data, "note", save, { maxlength: 300 }),
    ),
    draft.footer(kit.button(gettext("Send"), send, "primary")),
  ];
});

kit.addKind("dam-fill", {
  title: (record) => `${heading(record)}: ${record.data.value}%`,
  request: ({ uuid, data: { gauge, date, value, note } }) => ({
    path: `dam-fills/${uuid}/`,
    body: { countermeasure: gauge.uuid, date, percent: kit.parseNumber(value), note },
  }),
});

kit.addScreen("dam-fill", async (argument, signal) => {
  const record = await draftOf("dam-fill", "dams", argument);
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const save = () => draft.save();

  function send() {
    const isSound = isDamFill(kit.parseNumber(data.value)) && data.date;
    return draft.submit(
      isSound ? [] : [gettext("Give a whole number from 0 to 100, and the date.")],
    );
  }

  return [
    h("h1", {}, heading(record)),
    kit.card(
      "",
      kit.textField(gettext("How full, in percent of its capacity"), data, "value", save, {
        inputmode: "numeric",
        hint: lastText(data.gauge),
      }),
      kit.textField(gettext("Date"), data, "date", save, { type: "date" }),
      kit.textField(gettext("Note"), data, "note", save, { maxlength: 300 }),
    ),
    draft.footer(kit.button(gettext("Send"), send, "primary")),
  ];
});

const link = (href) => h("a.button", { href }, gettext("Readings"));
kit.addAction("home", async () => (await kit.packedSites()).some(hasGauges) && link("#/readings"));
kit.addAction("site", (site) => hasGauges(site) && link(`#/readings/${site.uuid}`));
