// The phone's store: one IndexedDB database for each person.
//
// `records` is the outbox. `files` holds its photos and the packs' small pictures. `kept` holds what
// the server said last: the session and the packs.

// The store's version is the length of this list. Add a step; never change one that has shipped.
const UPGRADES = [
  (database) => {
    database.createObjectStore("records", { keyPath: "uuid" });
    database.createObjectStore("files");
    database.createObjectStore("kept");
  },
];
export const VERSION = UPGRADES.length;

const changes = new EventTarget();
let database, otherTabs;

function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function open(person) {
  const name = `slopekeeper:${person}`;
  const request = indexedDB.open(name, VERSION);
  request.onupgradeneeded = ({ oldVersion }) => {
    for (const step of UPGRADES.slice(oldVersion)) step(request.result, request.transaction);
  };
  database = await outcome(request);
  database.onversionchange = () => {
    database.close();
    location.reload();
  };
  otherTabs = new BroadcastChannel(name);
  otherTabs.onmessage = ({ data }) => announce({ ...data, isElsewhere: true });
}

/** Tell this tab that something changed. `detail` may name a record's `uuid`. */
export function announce(detail = {}) {
  changes.dispatchEvent(new CustomEvent("change", { detail }));
}

export function onChange(listener, signal) {
  changes.addEventListener("change", ({ detail }) => listener(detail), { signal });
}

const reading = (name) => database.transaction(name).objectStore(name);
export const record = (uuid) => outcome(reading("records").get(uuid));
export const file = (key) => outcome(reading("files").get(key));
export const fileKeys = () => outcome(reading("files").getAllKeys());
export const kept = (key) => outcome(reading("kept").get(key));

const PACKS = IDBKeyRange.bound("pack:", "pack:\uffff");
export const packs = () => outcome(reading("kept").getAll(PACKS));
export const hasPacks = () => outcome(reading("kept").count(PACKS));

/** Oldest first. */
export async function records() {
  const all = await outcome(reading("records").getAll());
  return all.sort((a, b) => a.started_at.localeCompare(b.started_at));
}

export async function unsentRecords() {
  return (await records()).filter(({ state }) => state !== "sent");
}

/** Run `work({ records, files, kept })`: all of it reaches the disk, or none. */
export function write(work, detail = {}) {
  return new Promise((resolve, reject) => {
    const names = [...database.objectStoreNames];
    const transaction = database.transaction(names, "readwrite", { durability: "strict" });
    transaction.onabort = () => reject(transaction.error ?? new Error("The write was aborted."));
    transaction.oncomplete = () => {
      otherTabs.postMessage(detail);
      announce(detail);
      resolve();
    };
    try {
      work(Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)])));
    } catch (error) {
      reject(error);
      transaction.abort();
    }
  });
}

/** Change a record as it is now, if it is in one of `states`. */
export function change(uuid, states, edit) {
  return write((stores) => {
    stores.records.get(uuid).onsuccess = ({ target: { result } }) => {
      if (!states.includes(result?.state)) return;
      edit(result, stores);
      stores.records.put(result);
    };
  }, { uuid });
}

export const smallKey = (uuid) => `${uuid}:small`;

export function dropPhoto(files, uuid) {
  files.delete(uuid);
  files.delete(smallKey(uuid));
}

/** Found by trying, since Chrome reports the same free space however full the phone is. */
export async function hasRoomFor(megabytes) {
  const filler = new Blob(Array(megabytes).fill(new Blob([new Uint8Array(2 ** 20)])));
  const [tried] = await Promise.allSettled([
    write(({ files }) => files.put(filler, "trial:room")),
    write(({ files }) => files.delete("trial:room")), // Queued at once: no photo comes between.
  ]);
  return tried.status === "fulfilled";
}
