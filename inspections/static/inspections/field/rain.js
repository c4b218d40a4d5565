// The rain watch: each stretch's level, and typing "90 mm in 3 hours".

import * as kit from "./kit.js";
import { call } from "./server.js";
import * as store from "./store.js";

const { h, say, session } = kit;
const ASK_EVERY_MS = 30_000;
const TRUSTED_FOR_MS = 5 * 60_000;
const LOOKS = { danger: "danger", watch: "warning", wet: "info", unknown: "info", normal: "good" };

const extras = () => session.rain ?? { gauges: [], lengths: [], levels: {} };
const chosen = (choices, value) => choices.find((each) => each.value === value);
const instant = ({ date, time, time_zone }) => kit.instantIn(`${date}T${time}`, time_zone);
const isAlarm = ({ level }) => level === "danger" || level === "watch";

function title({ data }) {
  const length = chosen(extras().lengths, data.minutes)?.label ?? "?";
  const rain = say(gettext("%(mm)s mm in %(length)s"), { mm: data.mm || "?", length });
  return [rain, chosen(extras().gauges, data.gauge)?.label].filter(Boolean).join(", ");
}

kit.addKind("rain", {
  isUrgent: true,
  title,
  details: ({ uuid, reply }) =>
    reply
      ? [
        kit.notice("good", gettext("The office has this report.")),
        h("a.button", { href: `/rain/timed/${uuid}/` }, gettext("Correct it")),
      ]
      : kit.notice(
        "danger",
        gettext("The office does not know yet. If the rain is heavy, call it."),
      ),
  request: ({ uuid, data }) => ({
    path: `timed-rain/${uuid}/`,
    body: {
      gauge: Number(data.gauge),
      minutes: Number(data.minutes),
      rain_mm: kit.parseNumber(data.mm).toFixed(2),
      ended_at: instant(data).toISOString(),
    },
  }),
});

function faults({ data }) {
  const [mm, length] = [kit.parseNumber(data.mm), chosen(extras().lengths, data.minutes)];
  const hasTime = data.date && data.time;
  return [
    !data.gauge && gettext("Choose the gauge."),
    !(Number.isFinite(mm) && mm >= 0) && gettext("Give the rain in millimetres."),
    !length && gettext("Say how long it took to fall."),
    length && mm > length.most_mm && say(
      gettext("%(rain)s is more than has ever fallen. Check the amount and the length."),
      { rain: title({ data }) },
    ),
    !hasTime && gettext("Give the date and the time."),
    hasTime && instant(data) > Date.now() &&
    gettext("This time is in the future."),
  ].filter(Boolean);
}

function start() {
  const { gauges } = extras(), { time_zone } = gauges[0];
  const { date, time } = kit.localNow(time_zone);
  const gauge = gauges.length === 1 ? gauges[0].value : "";
  const data = { gauge, mm: "", minutes: "", date, time: time.slice(0, 5), time_zone };
  return kit.newRecord("rain", data);
}

kit.addScreen("rain", async (uuid, signal) => {
  const { gauges, lengths } = extras();
  if (!uuid && !gauges.length) return kit.go("", { replace: true }).then(() => null);
  const record = uuid ? await kit.storedDraft(uuid) : start();
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const save = () => draft.save();
  const none = { value: "", label: "–" };
  return [
    h("h1", {}, gettext("Enter rain now")),
    kit.card(
      "",
      kit.selectField(gettext("Gauge"), data, "gauge", save, [none, ...gauges]),
      h(
        "div.beside",
        {},
        kit.textField(gettext("Rain (mm)"), data, "mm", save, { inputmode: "decimal" }),
        kit.selectField(gettext("It fell in"), data, "minutes", save, [none, ...lengths]),
      ),
      h(
        "div.beside",
        {},
        kit.textField(gettext("Up to this date"), data, "date", save, { type: "date" }),
        kit.textField(gettext("Up to this time"), data, "time", save, { type: "time" }),
      ),
    ),
    draft.footer(
      kit.button(gettext("Send the report"), () => draft.submit(faults(record)), "primary"),
    ),
  ];
});

// The levels as last heard, which outlast the signal. An alarm shows above every screen.

const [banner, panel] = [h("div.rain-levels"), h("div.rain-levels")];
let heard, isAsking = false;

function line(each, isOld) {
  const level = isOld && !isAlarm(each) ? "unknown" : each.level;
  const age = each.read_at &&
    say(gettext("Last reading %(age)s"), { age: kit.ageText(each.read_at) });
  const oldNews = say(gettext("Last heard from the office %(age)s. It may have changed."), {
    age: kit.ageText(heard.at),
  });
  return kit.notice(
    LOOKS[level],
    h(
      "strong",
      {},
      say(gettext("Rain, %(level)s: %(stretches)s"), {
        level: extras().levels[level],
        stretches: each.name,
      }),
    ),
    level === each.level && h("small.line", {}, each.reason, " ", age),
    isOld && h("small.line", {}, oldNews),
  );
}

function draw() {
  if (!heard) return;
  const isOld = Math.abs(Date.now() - heard.at) > TRUSTED_FOR_MS;
  const calm = heard.stretches.filter((each) => !isAlarm(each));
  for (const [place, levels] of [[banner, heard.stretches.filter(isAlarm)], [panel, calm]]) {
    const lines = levels.map((each) => line(each, isOld));
    const others = lines.splice(1); // The worst is first, and the screen is small.
    const more = others.length &&
      h("details", {}, h("summary", {}, gettext("Other stretches"), ` (${others.length})`), others);
    const next = h("div", {}, lines, more);
    if (next.textContent !== place.textContent) kit.fill(place, next); // An alert is read out once.
  }
}

async function ask() {
  if (!isAsking && !document.hidden && navigator.onLine && extras().gauges.length) {
    isAsking = true;
    try {
      const { stretches } = await call("GET", "rain-watch/?gauges=none");
      heard = { at: Date.now(), stretches };
      await store.write(({ kept }) => kept.put(heard, "rain-levels"));
    } catch { /* The levels then show their age. */ }
    isAsking = false;
  }
  draw();
}

/** Show the levels, and keep asking for them while the form is in view. */
export async function watchRain() {
  document.querySelector("main").before(banner);
  heard = extras().gauges.length ? await store.kept("rain-levels") : null;
  draw();
  setInterval(ask, ASK_EVERY_MS);
  addEventListener("online", ask);
  document.addEventListener("visibilitychange", ask);
  store.onChange(async ({ uuid }) => {
    const record = uuid && await store.record(uuid);
    if (record?.kind === "rain" && record.state === "sent") ask();
  });
  ask();
}

export const calmLevels = () => panel;

kit.addAction(
  "home",
  () =>
    extras().gauges.length ? h("a.button", { href: "#/rain" }, gettext("Enter rain now")) : null,
);
