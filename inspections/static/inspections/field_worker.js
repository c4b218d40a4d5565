// The form's service worker. The view that serves it puts `BUILD` above this line:
// `{ version, files: [{ url, integrity }] }`. It never touches the API or the outbox.

const PREFIX = "slopekeeper-form-";
const CACHE = PREFIX + BUILD.version;
const PATHS = new Set(BUILD.files.map(({ url }) => url));

/** All or nothing: a Wi-Fi login page or half of an update fails a hash, and the old form stays. */
async function install() {
  const responses = await Promise.all(BUILD.files.map(async ({ url, integrity }) => {
    const response = await fetch(url, { integrity, cache: "no-cache", redirect: "error" });
    if (!response.ok) throw new Error(`${url}: ${response.status}`);
    return [url, new Response(await response.blob(), response)];
  }));
  const cache = await caches.open(CACHE);
  await Promise.all(responses.map(([url, response]) => cache.put(url, response)));
  await self.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request, path) {
  return await caches.match(path, { cacheName: CACHE, ignoreVary: true }) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && PATHS.has(pathname)) {
    event.respondWith(answer(event.request, pathname));
  }
});
