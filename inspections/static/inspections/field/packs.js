// What the phone knows with no network: packed roads and tasks, and the sites that it has added.

import { say } from "./dom.js";
import { partOfKey } from "./rules/register.js";
import { call, Failure, notOurServer } from "./server.js";
import { greet, session } from "./session.js";
import * as store from "./store.js";

const PICTURES_AT_ONCE = 4;
const lastKey = (uuid) => `last:${uuid}`;

/** Oldest first. */
export async function packs() {
  return (await store.packs()).sort((a, b) => a.packed_at.localeCompare(b.packed_at));
}

/** The last photos, and the tiles of relief along the road, which go by their addresses. */
function picturesOf(pack) {
  const lasts = pack.sites.flatMap((site) => [site.last, ...site.parts.map((part) => part.last)]);
  const photos = lasts.flatMap((last) => [last?.photo, last?.attention_photo, last?.patrol_photo])
    .filter(Boolean);
  const tiles = pack.roads.flatMap((road) => road.relief ?? [])
    .map(({ address }) => ({ uuid: address, thumbnail: address }));
  return [...new Map([...photos, ...tiles].map((each) => [each.uuid, each])).values()];
}

export const lastPicture = (uuid) => store.file(lastKey(uuid));

async function fetchPack(query) {
  const pack = await call("GET", `field/pack/?${new URLSearchParams(query)}`);
  if (!pack.packed_at) throw notOurServer();
  for (const site of pack.sites) site.packed_at = pack.packed_at;
  return pack;
}

async function fetchPicture({ uuid, thumbnail }) {
  const blob = await (await fetch(thumbnail)).blob();
  if (!["image/jpeg", "image/webp"].includes(blob.type)) throw notOurServer();
  await store.write(({ files }) => files.put(blob, lastKey(uuid)));
}

export async function missingPictures(pack) {
  const held = new Set(await store.fileKeys());
  return picturesOf(pack).filter(({ uuid }) => !held.has(lastKey(uuid)));
}

async function dropUnusedPictures() {
  const used = new Set((await packs()).flatMap(picturesOf).map(({ uuid }) => lastKey(uuid)));
  const unused = (await store.fileKeys()).filter((key) =>
    key.startsWith("last:") && !used.has(key)
  );
  await store.write(({ files }) => unused.forEach((key) => files.delete(key)));
}

/** `name` is a road's code, or empty for the person's tasks. The text is stored first. */
export async function makePack(name, onProgress) {
  navigator.storage?.persist?.().then(() => store.announce());
  await greet();
  const pack = {
    name,
    saved_at: Date.now(),
    ...await fetchPack(name ? { road: name } : { tasks: true }),
  };
  await store.write(({ kept }) => kept.put(pack, `pack:${name}`));
  const wanted = await missingPictures(pack);
  for (let done = 0; done < wanted.length; done += PICTURES_AT_ONCE) {
    onProgress(done, wanted.length);
    await Promise.allSettled(wanted.slice(done, done + PICTURES_AT_ONCE).map(fetchPicture));
  }
  await dropUnusedPictures();
}

export async function dropPack(name) {
  await store.write(({ kept }) => kept.delete(`pack:${name}`));
  await dropUnusedPictures();
}

/** Roads with their centre lines, by code. */
export async function packedRoads() {
  return new Map((await packs()).flatMap((pack) => pack.roads).map((road) => [road.code, road]));
}

/** Every site on the phone, along its road. One that was added here has no `code` until sent. */
export async function packedSites() {
  const sites = new Map();
  const all = await packs();
  for (const { kind, state, uuid, site, reply, sent_at } of await store.records()) {
    if (kind !== "new-site" || state === "draft") continue;
    const isStale = all.some((pack) => pack.name === site.road && pack.saved_at > sent_at);
    if (!isStale) sites.set(uuid, { ...site, code: reply?.code ?? "" });
  }
  for (const pack of all) {
    // A newer pack of a whole road also says which of its sites have been retired.
    for (const site of sites.values()) {
      if (site.road === pack.name && site.s_no) sites.delete(site.uuid);
    }
    for (const site of pack.sites) sites.set(site.uuid, site);
  }
  return [...sites.values()].sort((a, b) => a.road.localeCompare(b.road) || a.from_m - b.from_m);
}

/** A site by code or UUID: fresh from the office if it answers soon, or else from the packs. */
export async function findSite(name) {
  const isNamed = ({ uuid, code }) => uuid === name || code.toLowerCase() === name.toLowerCase();
  const packed = (await packedSites()).find(isNamed);
  const fresh = fetchPack({ site: name }).then((pack) => pack.sites[0]);
  if (packed) {
    const soon = new Promise((resolve) => setTimeout(resolve, 1000, packed));
    return Promise.race([fresh.catch(() => packed), soon]);
  }
  return fresh.catch((failure) => {
    if (failure.code === "not_found") failure.message = gettext("Your office has no such site.");
    if (failure.isLasting) throw failure;
    const lack = gettext("This site is not packed on this device.");
    throw new Failure(failure.code, `${lack} ${failure.message}`);
  });
}

/** A part's name in the form's language, which may not be the one that it was packed in. */
export function partName({ part, kind, label, is_new }) {
  const name = session.checklists[kind]?.name ?? label ?? kind;
  if (is_new) return say(gettext("%(name)s (new)"), { name });
  const { number } = partOfKey(part);
  return number > 1 ? `${name} #${number}` : name;
}

export function siteName(site) {
  return [site.code || gettext("New site"), site.name].filter(Boolean).join(" ");
}
