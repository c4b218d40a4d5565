// The site ahead: where it is, how it looked last time, and what to watch.

import * as kit from "../field/kit.js";

const { h, labelOf, session } = kit;
const POOR = 3; // From this condition on, a part is named.

function lastPhoto(site) {
  const visited = site.last?.photo ?? site.parts?.map((part) => part.last?.photo).find(Boolean);
  const patrolled = site.last?.patrol_photo;
  const photo = !visited || patrolled?.date > visited.date ? patrolled : visited;
  if (!photo) return h("small.line", {}, gettext("No earlier photo"));
  return h(
    "figure",
    {},
    kit.picture(kit.lastPicture(photo.uuid), photo.thumbnail, gettext("Last photo")),
    h("figcaption", {}, h("small", {}, kit.dayText(photo.date))),
  );
}

function poorPart(part) {
  const { kind, last } = part;
  const isPoor = (key) =>
    session.choices.answers.find(({ value }) => value === last.answers?.[key])?.condition >= POOR;
  const questions = Object.entries(session.checklists[kind]?.questions ?? {});
  const defects = questions.filter(([key]) => isPoor(key)).map(([, text]) => text);
  const words = [...defects, last.remarks].filter(Boolean).join("; ");
  return h(
    "li",
    {},
    h("strong", {}, kit.partName(part)),
    ": ",
    words || labelOf(session.choices.conditions, last.condition),
  );
}

function toWatch(site) {
  const { hazards } = session.choices;
  const poor = (site.parts ?? []).filter(({ last }) => last?.condition >= POOR)
    .sort((a, b) => b.last.condition - a.last.condition);
  const kinds = site.hazards.map((each) => labelOf(hazards, each)).join(", ");
  const usual = gettext("Fresh soil or rock, new cracks, water where there was none");
  return [
    h("h3", {}, gettext("What to watch")),
    h(
      "ul",
      {},
      poor.map(poorPart),
      kinds && h("li", {}, kinds),
      !poor.length && h("li", {}, usual),
    ),
  ];
}

export function siteCard(site, ...more) {
  const side = labelOf(session.choices.sides, site.side);
  return h(
    "section.card.patrol-site",
    {},
    h(
      "h2",
      {},
      kit.rankBadge(site.rank),
      h("span", {}, kit.siteName(site), h("small.line", {}, kit.stretchText(site), " ", side)),
    ),
    h("div.beside", {}, lastPhoto(site), h("div", {}, toWatch(site))),
    more,
  );
}
