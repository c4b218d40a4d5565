// Choosing between this phone's version of a visit and the office's. The office keeps both.

import { button, card, h, notice, say } from "./dom.js";
import { send } from "./outbox.js";
import { conditionBadge } from "./parts.js";
import { addScreen, go } from "./screens.js";
import { call } from "./server.js";
import { greet, session } from "./session.js";
import * as store from "./store.js";
import { partId, photosOf, visitBody } from "./visit.js";
import { dayText, labelOf } from "./words.js";

function version(title, visit, site, choice) {
  const label = ({ part, countermeasure }) => {
    const id = countermeasure ?? partId(site, part);
    return site.parts.find((each) => each.id === id).label;
  };
  const count = visit.photos.length;
  return card(
    title,
    h(
      "p",
      {},
      dayText(visit.date),
      " · ",
      say(ngettext("%(count)s photo", "%(count)s photos", count), { count }),
    ),
    h("p.prose", {}, visit.description),
    visit.parts.map((part) =>
      h(
        "p",
        {},
        label(part),
        " ",
        conditionBadge(part.condition),
        h("small.line.prose", {}, part.remarks),
      )
    ),
    h("p", {}, labelOf(session.choices.adequacies, visit.adequacy)),
    h("p.prose", {}, visit.evaluation),
    choice,
  );
}

/** Gives null if someone at the office has chosen already. */
async function settle({ uuid, problem }, adopt) {
  try {
    return await call("POST", `inspections/${uuid}/settle/`, { copy: problem.facts.copy, adopt });
  } catch (failure) {
    if (failure.code === "conflict") return null;
    throw failure;
  }
}

async function resume(record, changes) {
  await store.write(({ records }) => {
    records.delete(record.uuid);
    records.put({ ...record, state: "waiting", problem: null, ...changes });
  }, { uuid: record.uuid });
  send();
  await go("outbox");
}

async function useMine(record, theirs) {
  const reply = await settle(record, true);
  if (theirs.status !== "checked") return resume(record, { reply: reply ?? theirs });
  const revision = reply ?? await call("POST", `inspections/${record.uuid}/revise/`);
  const copied = await photosOf(revision, (key) => partId(record.site, key));
  const arrived = theirs.photos.filter((uuid) => !theirs.awaited_photos.includes(uuid));
  const own = record.photos.filter(({ uuid, is_sent }) => !is_sent && !arrived.includes(uuid));
  const photos = [...copied, ...own];
  return resume(record, { uuid: revision.uuid, reply: revision, photos, removed_photos: [] });
}

/** This phone's new photos still go. */
async function useTheirs(record, theirs) {
  await settle(record, false);
  const photos = record.photos.map((photo) => ({ ...photo, is_relabelled: false }));
  return resume(record, { reply: theirs, is_text_sent: true, photos, removed_photos: [] });
}

addScreen("conflict", async (uuid) => {
  const record = await store.record(uuid);
  if (!record?.problem?.facts?.copy) return go("outbox", { replace: true });
  await greet();
  const theirs = await call("GET", `inspections/${uuid}/`);
  const mine = theirs.status === "checked"
    ? gettext("Send mine as a revision")
    : gettext("Use mine");
  return [
    h("h1", {}, gettext("Two versions")),
    notice("info", gettext("Whichever you choose, the other stays on record at the office.")),
    version(
      gettext("On this phone"),
      visitBody(record),
      record.site,
      button(mine, () => useMine(record, theirs), "primary.wide"),
    ),
    version(
      gettext("At the office"),
      theirs,
      record.site,
      button(gettext("Keep the office’s"), () => useTheirs(record, theirs), "wide"),
    ),
  ];
});
