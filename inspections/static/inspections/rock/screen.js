// The joint sets and the block size of a rock face.

import * as kit from "../field/kit.js";

const { h, say } = kit;
const DECIMAL = { inputmode: "decimal" };
const MOST_SETS = 8;
const MEASURES = [
  ["face_angle_deg", gettext("Angle of the face (°)"), 10, 90],
  ["face_direction_deg", gettext("Dip direction of the face (°)"), 0, 360],
  ["block_size_m", gettext("Size of the largest loose blocks (m)"), 0.05, 5],
];
const OF_SET = [
  ["dip_deg", gettext("Dip (°)"), 0, 90],
  ["dip_direction_deg", gettext("Dip direction (°)"), 0, 360],
];

const filled = (typed, fields) => fields.filter(([key]) => typed[key].trim());
const setsOf = (data) => data.sets.filter((set) => filled(set, OF_SET).length);
const numbers = (typed, fields) =>
  Object.fromEntries(fields.map(([key]) => [key, kit.parseNumber(typed[key])]));
const blank = (fields) => Object.fromEntries(fields.map(([key]) => [key, ""]));

function faultsIn(typed, fields) {
  return fields.flatMap(([key, label, least, most]) => {
    const value = kit.parseNumber(typed[key]) ?? NaN;
    const message = gettext("%(label)s: give a number from %(least)s to %(most)s.");
    return value >= least && value <= most ? [] : [say(message, { label, least, most })];
  });
}

function faultsOf(data) {
  const [measures, sets] = [filled(data, MEASURES), setsOf(data)];
  if (!measures.length && !sets.length) {
    return [gettext("Give a joint set, the face or the size of a block.")];
  }
  return [...faultsIn(data, measures), ...sets.flatMap((set) => faultsIn(set, OF_SET))];
}

const titleOf = ({ site }) => [gettext("Joints and blocks"), site.code].filter(Boolean).join(" · ");

kit.addKind("joints", {
  title: titleOf,
  request: ({ uuid, site, data }) => ({
    path: `joint-surveys/${uuid}/`,
    body: {
      site: site.uuid,
      date: data.date || undefined,
      note: data.note,
      ...numbers(data, filled(data, MEASURES)),
      joint_sets: setsOf(data).map((set) => numbers(set, OF_SET)),
    },
  }),
});

async function newSurvey(name) {
  const { uuid, code, road, s_no } = await kit.findSite(name);
  const { date } = kit.localNow(kit.roadOf(road)?.time_zone);
  const data = { ...blank(MEASURES), date, note: "", sets: [blank(OF_SET)] };
  return kit.newRecord("joints", data, { site: { uuid, code }, after: s_no ? [] : [uuid] });
}

// At #/joints/new/SITE, and #/joints/UUID once it is a draft.
kit.addScreen("joints", async (argument, signal) => {
  const [first, site] = argument.split("/");
  const record = site ? await newSurvey(site) : await kit.storedDraft(first);
  if (!record) return;
  const { data } = record;
  const draft = kit.editing(record, signal);
  const save = () => draft.save();
  const boxes = (typed, fields) =>
    fields.map(([key, label]) => kit.textField(label, typed, key, save, DECIMAL));
  const sets = h("div");

  function showSets() {
    const add = () => data.sets.push(blank(OF_SET)) && showSets();
    kit.fill(
      sets,
      data.sets.map((set) => h("div.beside", {}, boxes(set, OF_SET))),
      data.sets.length < MOST_SETS && kit.button(gettext("Add a joint set"), add, "wide"),
    );
  }

  showSets();
  const hint = gettext("Give the bearing towards which each set dips, not its strike.");
  return [
    h("h1", {}, titleOf(record)),
    kit.card(gettext("Joint sets"), h("p", {}, hint), sets),
    kit.card(
      "",
      boxes(data, MEASURES),
      kit.textField(gettext("Date"), data, "date", save, { type: "date" }),
      kit.textField(gettext("Note"), data, "note", save, { maxlength: 500 }),
    ),
    draft.footer(kit.button(gettext("Send"), () => draft.submit(faultsOf(data)), "primary")),
  ];
});

kit.addAction("site", ({ uuid, hazards }) =>
  hazards?.includes("rockfall") &&
  h("a.button", { href: `#/joints/new/${uuid}` }, gettext("Joints and blocks")));
