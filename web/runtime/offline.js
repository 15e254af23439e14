// The page's side of the service worker: says when the site works offline, and switches to a new release.
import { runtime } from "./index.js";
import { whenUnheld } from "./turns.js";

/** @typedef {{state: "ready" | "update" | "failed", apply?: () => Promise<void>}} News */

const CHECK_EVERY_MS = 3_600_000;

/**
 * Starts keeping the site for offline use. The listener hears "ready" once a first copy is complete, "update" when a
 * new release waits to be applied, and "failed" when no first copy could be made. `<html data-offline>` says the same.
 * @param {(news: News) => void} listener
 */
export async function watchOffline(listener) {
  /** @param {News} news */
  const tell = (news) => {
    document.documentElement.dataset.offline = news.state;
    listener(news);
  };
  try {
    // A first copy waits for Python, whose files it then finds in the browser's cache.
    if (!navigator.serviceWorker.controller) await pythonLoaded();
    const registration = await navigator.serviceWorker.register("sw.js", { updateViaCache: "none" });
    reloadOnNewRelease(registration);
    follow(registration, tell);
  } catch {
    tell({ state: "failed" }); // plain HTTP, a private window, or blocked storage
  }
}

function pythonLoaded() {
  return new Promise((resolve) => runtime.watch(({ state }) => state === "ready" && resolve(null)));
}

/**
 * Every tab reloads, since the old page must not start workers of the new release.
 * @param {ServiceWorkerRegistration} registration
 */
function reloadOnNewRelease({ active }) {
  let hasRelease = active?.state === "activated";
  navigator.serviceWorker.addEventListener("controllerchange", async () => {
    if (hasRelease) await runtime.idle().then(() => location.reload());
    hasRelease = true;
  });
}

/**
 * @param {ServiceWorkerRegistration} registration
 * @param {(news: News) => void} tell
 */
function follow(registration, tell) {
  const apply = () => whenUnheld(() => activate(registration));
  const followInstallation = () => {
    const { installing, active } = registration;
    installing?.addEventListener("statechange", () => {
      if (active && installing.state === "installed") tell({ state: "update", apply });
      if (!active && installing.state === "activated") tell({ state: "ready" });
      if (!registration.active && installing.state === "redundant") tell({ state: "failed" });
    });
  };
  if (registration.active) document.documentElement.dataset.offline = "ready";
  if (registration.active && registration.waiting) tell({ state: "update", apply });
  // A first installation is already under way, and its `updatefound` may or may not have been sent.
  const first = registration.installing;
  followInstallation();
  registration.addEventListener("updatefound", () => registration.installing === first || followInstallation());
  const check = () => registration.update().catch(() => {});
  setInterval(check, CHECK_EVERY_MS);
  addEventListener("online", check);
}

/** @param {ServiceWorkerRegistration} registration */
async function activate({ waiting }) {
  if (!waiting) return location.reload();
  await new Promise((resolve) => {
    waiting.addEventListener("statechange", () => waiting.state !== "activating" && resolve(null));
    waiting.postMessage("take-over");
  });
}
