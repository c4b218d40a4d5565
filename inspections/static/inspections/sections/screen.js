// A section from tape and clinometer legs, drawn as it is measured.

import { drawSurvey, keepDrawn } from "../../inventory/ground/drawing.js";
import { isLeg, lineFromLegs, LONGEST_LEG_M } from "../../inventory/ground/geometry.js";
import * as kit from "../field/kit.js";

const { h, say } = kit;
const DECIMAL = { inputmode: "decimal" }; // It has no minus sign, so a leg says up or down.
const WIDEST_ROAD_M = 100;
const SIDES = {
  left: { title: gettext("Left of the road"), add: gettext("Add a leg on the left") },
  right: { title: gettext("Right of the road"), add: gettext("Add a leg on the right") },
};

const isEmpty = ({ length, angle }) => !length.trim() && !angle.trim();

function measured({ side, length, angle, way }) {
  const size = kit.parseNumber(angle) ?? NaN;
  const angle_deg = size < 0 ? NaN : way === "down" ? 0 - size : size;
  return { side, length_m: kit.parseNumber(length), angle_deg };
}

function edgesOf({ width }) {
  const metres = kit.parseNumber(width);
  return metres >= 1 && metres <= WIDEST_ROAD_M ? [-metres / 2, metres / 2] : null;
}

function faultsOf({ data, site }) {
  const road = kit.roadOf(site.road);
  const legFaults = Object.entries(SIDES).flatMap(([side, { title }]) =>
    data.legs.filter((leg) => leg.side === side).map((leg, i) =>
      !isEmpty(leg) && !isLeg(measured(leg)) && say(
        gettext(
          "%(side)s, leg %(number)s: give a length up to %(most)s m, and an angle from 0 to 90.",
        ),
        { side: title, number: i + 1, most: LONGEST_LEG_M },
      )
    )
  );
  return [
    road && kit.faultOfStation(data.station, road),
    data.width.trim() && !edgesOf(data) && gettext("Give the road’s width in metres, or nothing."),
    data.legs.every(isEmpty) && gettext("Measure at least one leg."),
    ...legFaults,
  ].filter(Boolean);
}

kit.addKind("section", {
  title: ({ site, data }) =>
    [gettext("Section"), site.code, data.station].filter(Boolean).join(" · "),
  request: ({ uuid, site, data }) => ({
    path: `sections/${uuid}/`,
    body: {
      site: site.uuid,
      station_m: kit.parseStation(data.station),
      surveyed_on: data.date || null,
      road_left_m: edgesOf(data)?.[0] ?? null,
      road_right_m: edgesOf(data)?.[1] ?? null,
      legs: data.legs.filter((leg) => !isEmpty(leg)).map(measured),
      note: data.note,
    },
  }),
});

async function newSection(name) {
  const { uuid, code, road, s_no, from_m, until_m } = await kit.findSite(name);
  const station = kit.stationText(Math.floor((from_m + (until_m ?? from_m)) / 2));
  const { date } = kit.localNow(kit.roadOf(road)?.time_zone);
  const data = { station, date, width: "", legs: [], note: "" };
  return kit.newRecord("section", data, { site: { uuid, code, road }, after: s_no ? [] : [uuid] });
}

function sideCard(side, data, changed) {
  const list = h("div");
  const own = () => data.legs.filter((leg) => leg.side === side);
  const ways = [{ value: "up", label: gettext("Up") }, { value: "down", label: gettext("Down") }];

  function legFields(leg, i) {
    const title = say(gettext("Leg %(number)s"), { number: i + 1 });
    const remove = () => {
      data.legs.splice(data.legs.indexOf(leg), 1);
      show();
      changed();
    };
    return h(
      "div.leg",
      { role: "group", "aria-label": `${SIDES[side].title}, ${title}` },
      h("header", {}, h("h3", {}, title), kit.button(gettext("Remove"), remove, "quiet")),
      h(
        "div.beside",
        {},
        kit.textField(gettext("Tape length (m)"), leg, "length", changed, DECIMAL),
        kit.textField(gettext("Angle (°)"), leg, "angle", changed, DECIMAL),
      ),
      kit.choiceField(gettext("Going away from the road"), leg, "way", changed, ways),
    );
  }

  const show = () => kit.fill(list, own().map(legFields));
  function add() {
    data.legs.push({ side, length: "", angle: "", way: own().at(-1)?.way ?? "up" });
    show();
    list.lastElementChild.querySelector("input").focus();
  }

  show();
  return kit.card(SIDES[side].title, list, kit.button(SIDES[side].add, add, "wide"));
}

// At #/section/new/SITE, and #/section/UUID once it is a draft.
kit.addScreen("section", async (argument, signal) => {
  const [first, site] = argument.split("/");
  const record = site ? await newSection(site) : await kit.storedDraft(first);
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const figure = h("figure.section-figure");

  function draw() {
    const edges = edgesOf(data);
    const ground = lineFromLegs(data.legs.map(measured).filter(isLeg), edges?.[0], edges?.[1]);
    drawSurvey(figure, ground, edges, 190);
  }

  function changed() {
    draw();
    draft.save();
  }

  keepDrawn(figure, draw);
  return [
    h("h1", {}, [gettext("Section"), record.site.code].filter(Boolean).join(" · ")),
    h("div.card.section-in-sight", {}, figure),
    kit.card(
      "",
      h(
        "div.beside",
        {},
        kit.stationField(gettext("Station"), data, "station", changed),
        kit.textField(gettext("Road width (m)"), data, "width", changed, DECIMAL),
      ),
      h("p", {}, gettext("Face rising stations. Start each side at the road’s edge.")),
    ),
    Object.keys(SIDES).map((side) => sideCard(side, data, changed)),
    kit.card(
      "",
      kit.textField(gettext("Date"), data, "date", changed, { type: "date" }),
      kit.textField(gettext("Note"), data, "note", changed, { maxlength: 500 }),
    ),
    draft.footer(kit.button(gettext("Send"), () => draft.submit(faultsOf(record)), "primary")),
  ];
});

kit.addAction(
  "site",
  ({ uuid }) => h("a.button", { href: `#/section/new/${uuid}` }, gettext("Measure a section")),
);
