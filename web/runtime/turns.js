// Solves and a switch of release take turns, across all tabs of this site.

const LOCK = `hormiga-solving ${new URL("../..", import.meta.url)}`;

/** Holds off a new release until `done` settles. @param {Promise<unknown>} done */
export function duringSolve(done) {
  navigator.locks?.request(LOCK, { mode: "shared" }, () => done).catch(() => {});
}

/** Runs `task` once no tab is solving. @param {() => Promise<void>} task */
export async function betweenSolves(task) {
  // Waiting in the lock's queue would put later solves behind this request, where they would hold nothing off.
  const attempt = () => navigator.locks.request(LOCK, { ifAvailable: true }, (free) => free && task().then(() => true));
  while (!(await attempt())) await new Promise((resolve) => setTimeout(resolve, 500));
}
