// Saying that a blocked road has changed, and when. It may be sent long afterwards.

import * as kit from "../../inspections/field/kit.js";
import { extras, labelOf, notSent, title as incidentTitle } from "./incident.js";

const { h, session } = kit;
const title = ({ data }) => `${labelOf(extras().blockages, data.state) ?? "?"}: ${data.title}`;

/** Give the instant of an office's date and time. An untouched time keeps its seconds. */
function instant({ date, time, started, time_zone: timeZone }) {
  return kit.instantIn(`${date}T${started.startsWith(time) ? started : time}`, timeZone);
}

kit.addKind("road-state", {
  isUrgent: true,
  title,
  details: ({ data, reply }) =>
    reply
      ? [
        kit.notice("good", gettext("The office has this report.")),
        reply.state && h("a.button", { href: `/incidents/${data.incident}/` }, gettext("Open it")),
      ]
      : notSent(data.road, `${title({ data })}. ${data.date} ${data.time}. ${session.person.name}`),
  request: ({ uuid, data }) => ({
    path: `road-states/${uuid}/`,
    body: { incident: data.incident, state: data.state, at: instant(data).toISOString() },
  }),
});

/** List the office's closures as last heard, and those reported on this phone. */
async function closures() {
  const found = new Map();
  for (const record of await kit.records()) {
    const { uuid, kind, state, data } = record;
    // The office's list is the newer word, once it was fetched after the report arrived.
    const isKnown = record.reply && Date.parse(record.reply.received_at) < Date.parse(session.now);
    if (kind === "incident" && state !== "draft" && data.blockage !== "open" && !isKnown) {
      found.set(uuid, { uuid, title: incidentTitle(record), road: data.road });
    }
  }
  for (const each of extras().closures ?? []) found.set(each.uuid, each);
  return [...found.values()];
}

async function start(uuid) {
  const closure = (await closures()).find((each) => each.uuid === uuid);
  if (!closure) return kit.go("", { replace: true }).then(() => null);
  const { title, road } = closure, { time_zone } = kit.roadOf(road);
  const { date, time } = kit.localNow(time_zone);
  const moment = { date, time: time.slice(0, 5), started: time, time_zone };
  const data = { incident: uuid, title, road, state: "", ...moment };
  return kit.newRecord("road-state", data, { after: [uuid] });
}

function faults({ data }) {
  const hasTime = data.date && data.time;
  return [
    !data.state && gettext("Say whether the road is open."),
    !hasTime && gettext("Give the date and the time."),
    hasTime && instant(data) > Date.now() && gettext("This time is in the future."),
  ].filter(Boolean);
}

// At #/road-state/of/INCIDENT and #/road-state/UUID.
kit.addScreen("road-state", async (argument, signal) => {
  const isNew = argument.startsWith("of/");
  const record = await (isNew ? start(argument.slice(3)) : kit.storedDraft(argument));
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const save = () => draft.save();
  return [
    h("h1", {}, data.title),
    kit.card(
      "",
      kit.choiceField(gettext("The road now"), data, "state", save, extras().blockages),
      h(
        "div.beside",
        {},
        kit.textField(gettext("Date"), data, "date", save, { type: "date" }),
        kit.textField(gettext("Since"), data, "time", save, { type: "time" }),
      ),
    ),
    draft.footer(
      kit.button(gettext("Send the report"), () => draft.submit(faults(record)), "primary"),
    ),
  ];
});

kit.addAction("home", async () => {
  const links = (await closures()).map(({ uuid, title }) =>
    h("a.button.wide", { href: `#/road-state/of/${uuid}` }, title)
  );
  return links.length ? kit.card(gettext("Has a blocked road changed?"), links) : null;
});
