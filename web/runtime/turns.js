// A switch of release takes turns with solves and with the loading of Python, across all tabs of this site.
// Chromium puts a switch off, for up to five minutes, if the old service worker is answering requests at that moment.

const LOCK = `hormiga-solving ${new URL("../..", import.meta.url)}`;

/** Holds off a new release until `done` settles. @param {Promise<unknown>} done */
export function holdRelease(done) {
  navigator.locks?.request(LOCK, { mode: "shared" }, () => done).catch(() => {});
}

/** Runs `task` once no tab holds the release. @param {() => Promise<void>} task */
export async function whenUnheld(task) {
  // Waiting in the lock's queue would put later solves behind this request, where they would hold nothing off.
  const attempt = () => navigator.locks.request(LOCK, { ifAvailable: true }, (free) => free && task().then(() => true));
  while (!(await attempt())) await new Promise((resolve) => setTimeout(resolve, 500));
}
