// Keeps one whole release of the site, and answers from it. The build serves this as sw.js, with `release` set.

/** @type {any} */
const worker = self;
/** Each file's path and hash. @type {{name: string, files: Record<string, string>}} */
const release = worker.release;
const SCOPE = worker.registration.scope;
/** Several sites may share an origin, and so its caches. */
const PREFIX = `hormiga ${SCOPE} `;
const CACHE = PREFIX + release.name;
const AT_ONCE = 6;
/** Hosted benchmarks can be far larger than the site itself. */
const ON_FIRST_USE = /^benchmarks\/.+\//;

/** The hash is part of the key, so that a new release finds its unchanged files in the old one. @param {string} path */
const keyOf = (path) => `${urlOf(path)}?${encodeURIComponent(release.files[path])}`;
/** @param {string} path */
const urlOf = (path) => SCOPE + path.split("/").map(encodeURIComponent).join("/");

/**
 * A file of this release: from the browser's own cache if it has it, and never one of another release.
 * @param {string} path
 */
async function download(path) {
  // Some hosts add their own tags to a page, so its hash cannot be required.
  const isPage = path.endsWith(".html");
  const [url, integrity] = [path === "index.html" ? SCOPE : urlOf(path), isPage ? "" : release.files[path]];
  const again = () => fetch(url, { integrity, cache: "reload" });
  const response = await (isPage ? again() : fetch(url, { integrity, cache: "force-cache" }).catch(again));
  if (!response.ok) throw new Error(`${path}: HTTP ${response.status}`);
  const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
  return new Response(await response.blob(), { headers });
}

/** If any file fails, so does the installation: the old release stays, and the next attempt goes on from here. */
async function keepRelease() {
  const cache = await caches.open(CACHE);
  const waiting = Object.keys(release.files).filter((path) => !ON_FIRST_USE.test(path));
  const keepNext = async () => {
    for (let path = waiting.pop(); path; path = waiting.pop()) {
      await cache.put(keyOf(path), (await caches.match(keyOf(path))) ?? (await download(path)));
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, keepNext));
}

async function takeOver() {
  // A still newer release may be filling its cache.
  const others = worker.registration.installing ? [] : await caches.keys();
  await Promise.all(
    others.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((old) => caches.delete(old)),
  );
  await worker.clients.claim();
}

/** @param {string} path */
async function answer(path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(keyOf(path));
  if (kept) return kept;
  const response = await download(path);
  await cache.put(keyOf(path), response.clone());
  return response;
}

/** The release's file that an address names, if any. @param {string} url */
function pathOf(url) {
  if (!url.startsWith(SCOPE)) return null;
  try {
    const path = decodeURIComponent(url.slice(SCOPE.length).split(/[?#]/)[0]) || "index.html";
    return Object.hasOwn(release.files, path) ? path : null;
  } catch {
    return null;
  }
}

worker.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(keepRelease()));
worker.addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(takeOver()));
worker.addEventListener("message", (/** @type {any} */ event) => event.data === "take-over" && worker.skipWaiting());
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const path = event.request.method === "GET" && pathOf(event.request.url);
  if (!path) return; // map tiles and road services are none of this worker's business
  event.respondWith(answer(path).catch(() => fetch(event.request)));
});
