// The outbox as one JSON file. Loading it puts its records into this browser's outbox, which sends
// them as any others, so it does no harm if the phone sends them too.

import { card, download, fill, h, labelled, notice, say } from "./dom.js";
import { kinds, send } from "./outbox.js";
import { addScreen, go } from "./screens.js";
import { session } from "./session.js";
import * as store from "./store.js";

const FORMAT = "slopekeeper-outbox";
const unsentPhotos = ({ photos }) => photos.filter((photo) => !photo.is_sent);

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export async function saveFile(chosen) {
  if (!chosen.length) throw new Error(gettext("There is nothing to save."));
  const wanted = new Set(chosen.flatMap(({ uuid, after }) => [uuid, ...after]));
  const records = (await store.unsentRecords()).filter(({ uuid }) => wanted.has(uuid));
  const head = { format: FORMAT, version: store.VERSION, person: session.person, records };
  // Piece by piece, so that the photos are never all in memory.
  const pieces = [JSON.stringify(head).slice(0, -1), ',"files":{'];
  for (const [index, { uuid }] of records.flatMap(unsentPhotos).entries()) {
    const file = await store.file(uuid);
    pieces.push(
      new Blob([
        index ? "," : "",
        `"${uuid}":`,
        JSON.stringify(file ? await base64Of(file) : null),
      ]),
    );
  }
  const name = `outbox-${session.person.key}-${new Date().toISOString().slice(0, 10)}.json`;
  download(new Blob([...pieces, "}}"], { type: "application/json" }), name);
}

const isUuid = (text) => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);

async function read(file) {
  const refuse = (message) => {
    throw new Error(say(message, file));
  };
  const foreign = gettext("%(name)s is not an outbox file, or it was cut short.");
  const content = await file.text().then(JSON.parse).catch(() => refuse(foreign));
  if (content?.format !== FORMAT) refuse(foreign);
  if (content.version > store.VERSION) {
    refuse(gettext("%(name)s is from a newer version. Reload this page."));
  }
  try {
    const blobs = new Map();
    for (const record of content.records) {
      const uuids = [record, ...record.photos].map(({ uuid }) => uuid);
      if (![...uuids, ...record.after, ...record.removed_photos ?? []].every(isUuid)) {
        refuse(foreign);
      }
      kinds.get(record.kind).title(record);
      record.started_at = new Date(record.started_at).toISOString();
      for (const { uuid } of unsentPhotos(record)) {
        if (content.files[uuid] === null) continue;
        blobs.set(
          uuid,
          new Blob([Uint8Array.from(atob(content.files[uuid]), (c) => c.charCodeAt(0))]),
        );
      }
    }
    return {
      person: content.person,
      isOwn: content.person.key === session.person.key,
      records: content.records,
      blobs,
    };
  } catch {
    refuse(foreign);
  }
}

async function load(file) {
  const { person, isOwn, records, blobs } = await read(file);
  if (!isOwn && !session.may_load_for_others) {
    throw new Error(
      say(gettext("This is the outbox of %(name)s. Only they or an engineer can load it."), person),
    );
  }
  const here = new Set((await store.unsentRecords()).map(({ uuid }) => uuid));
  await store.write((stores) => {
    for (const record of records.filter(({ uuid }) => !here.has(uuid))) {
      const isDraft = record.state === "draft";
      // Another person's unfinished sheet goes to the office as their draft.
      const state = isDraft && (isOwn || record.kind !== "visit") ? "draft" : "waiting";
      if (isDraft) Object.assign(record, { is_complete: false, is_text_sent: false });
      if (!isOwn) record.author ??= person;
      stores.records.put({
        ...record,
        state,
        problem: null,
        photos: record.photos.map((photo) => ({ ...photo, problem: null })),
      });
      for (const { uuid } of record.photos) {
        if (blobs.has(uuid)) stores.files.put(blobs.get(uuid), uuid);
      }
    }
  });
  send();
  await go("outbox");
}

addScreen("load", () => {
  const outcome = h("div");
  const input = h("input", {
    type: "file",
    async onchange() {
      fill(outcome, notice("info", gettext("Reading the file…")));
      await load(input.files[0]).catch(({ message }) => fill(outcome, notice("danger", message)));
      input.value = "";
    },
  });
  return [
    h("h1", {}, gettext("Load an outbox file")),
    card(
      "",
      h(
        "p",
        {},
        gettext(
          "Its sheets and photos are sent from this computer, and the sheets keep their inspector’s name. Loading a file twice does no harm.",
        ),
      ),
      labelled(gettext("Outbox file"), input),
      outcome,
    ),
  ];
});
