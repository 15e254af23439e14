// A module worker that runs Python. It answers each {id, request} with what hormiga.page.bridge.call returns.

/** @typedef {import("pyodide").PyodideAPI} Pyodide */
/** @typedef {{sizes: Record<string, number>, packs: string[], onDemand: string}} Manifest */

const RUNTIME = new URL("../../runtime/", import.meta.url).href;
const REPORT_EVERY_MS = 100; // each report repaints the page
const NEWLINE = 10;
const networkFetch = self.fetch.bind(self);

/** Downloads begun ahead of Pyodide asking for them. @type {Map<string, Promise<Response>>} */
const begun = new Map();

// A page's security policy does not reach its workers, so this one confines itself to the runtime's folder.
self.fetch = (resource, options) => {
  const url = resource instanceof Request ? resource.url : new URL(resource, RUNTIME).href;
  if (!url.startsWith(RUNTIME)) return Promise.reject(new TypeError(`${url} is outside the runtime`));
  const response = begun.get(url) ?? networkFetch(resource, options);
  begun.delete(url);
  return response;
};

/** @param {string} name */
async function download(name) {
  const response = await fetch(RUNTIME + name);
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return response;
}

/**
 * Downloads every file at once and reports progress. Rejects if one fails, which Pyodide itself would only log.
 * @param {Record<string, number>} sizes
 */
function downloadAll(sizes) {
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  let loaded = 0;
  let told = 0;
  const follow = async (/** @type {string} */ name) => {
    const response = download(name);
    const copy = response.then((arrived) => arrived.clone());
    begun.set(RUNTIME + name, response);
    const reader = /** @type {ReadableStream<Uint8Array>} */ ((await copy).body).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      loaded += chunk.value.length;
      if (loaded < total && performance.now() - told < REPORT_EVERY_MS) continue;
      told = performance.now();
      postMessage({ type: "progress", downloaded: Math.min(loaded / total, 1) });
    }
  };
  return Promise.all(Object.keys(sizes).map(follow));
}

/** A pack's bytes; sitebuild/runtime.py describes them. @param {string} name */
async function inflate(name) {
  const packed = /** @type {ReadableStream} */ ((await download(name)).body);
  return new Uint8Array(await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
}

/**
 * Puts a pack's files among Python's packages. A compiled extension is loaded only if it is imported.
 * @param {Pyodide} pyodide
 * @param {Uint8Array} pack
 */
function install(pyodide, pack) {
  const files = /** @type {any} */ (pyodide.FS);
  const home = pyodide.runPython("import importlib, site; importlib.invalidate_caches(); site.getsitepackages()[0]");
  let at = pack.indexOf(NEWLINE) + 1;
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(pack.subarray(0, at)));
  for (const folder of new Set(index.map(([name]) => name.replace(/[^/]*$/, "")))) files.mkdirTree(`${home}/${folder}`);
  for (const [name, size] of index) {
    files.writeFile(`${home}/${name}`, pack.subarray(at, at + size), { canOwn: true });
    at += size;
  }
}

/** @param {Manifest} manifest */
async function startPython(manifest) {
  const boot = async () => (await import(`${RUNTIME}pyodide.mjs`)).loadPyodide({ indexURL: RUNTIME });
  /** @type {[Pyodide, Uint8Array[], unknown]} */
  const [pyodide, packs] = await Promise.all([
    boot(),
    Promise.all(manifest.packs.map(inflate)),
    import(`${RUNTIME}pyodide.asm.mjs`), // which Pyodide would ask for only later
  ]);
  postMessage({ type: "progress", started: 0.7 });
  for (const pack of packs) install(pyodide, pack);
  pyodide.runPython("import numpy");
  return pyodide;
}

/**
 * Calls Python, first installing the spreadsheet libraries if the call turns out to need them.
 * @param {Pyodide} pyodide
 * @param {string} onDemand
 * @returns {(request: string) => Promise<string>}
 */
function caller(pyodide, onDemand) {
  const call = pyodide.pyimport("hormiga.page.bridge").call;
  let installed = false;
  return async (request) => {
    try {
      return call(request);
    } catch (error) {
      if (/** @type {{type?: string}} */ (error).type !== "ModuleNotFoundError" || installed) throw error;
    }
    try {
      install(pyodide, await inflate(onDemand));
    } catch (error) {
      return JSON.stringify({ error: { kind: "load", detail: /** @type {Error} */ (error).message } });
    }
    installed = true;
    return call(request);
  };
}

/**
 * Holds a lock for as long as this worker lives, so that the page learns of even a silent death.
 * @returns {Promise<string | null>} the lock's name, or null where there are no locks
 */
function holdLock() {
  const name = `hormiga-worker-${Math.random()}`;
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve(null);
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(() => resolve(null));
  });
}

/**
 * Lets Python read a Blob in place, as /given/file, until the next one comes. A map may be too large to copy.
 * @param {Pyodide} pyodide
 * @param {Blob} data
 */
function lend(pyodide, data) {
  const files = /** @type {any} */ (pyodide.FS);
  if (files.analyzePath("/given").exists) files.unmount("/given");
  else files.mkdir("/given");
  files.mount(files.filesystems.WORKERFS, { blobs: [{ name: "file", data }] }, "/given");
}

async function serve() {
  /** @type {Manifest} */
  const manifest = await (await download("manifest.json")).json();
  const [, pyodide] = await Promise.all([downloadAll(manifest.sizes), startPython(manifest)]);
  const call = caller(pyodide, manifest.onDemand);
  const heap = () => /** @type {any} */ (pyodide)._module.HEAP8.length;
  let queue = Promise.resolve();
  self.onmessage = ({ data: { id, request, blob } }) => {
    queue = queue
      .then(() => blob && lend(pyodide, blob))
      .then(async () => postMessage({ type: "reply", id, reply: await call(request), memory: heap() }))
      .catch((error) => postMessage({ type: "failed", detail: error?.type ?? String(error), cause: String(error) }));
  };
  postMessage({ type: "ready", lock: await holdLock(), memory: heap() });
}

serve().catch((error) => postMessage({ type: "failed", detail: error?.type ?? error?.message, cause: String(error) }));
