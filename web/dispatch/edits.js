/** Changes to a routing instance. Each takes its turn at once, so a Solve pressed straight after it sees it. */

import { app } from "../app.js";
import { toBase64 } from "../files.js";
import { say, t } from "../i18n.js";
import { commit, inTurn } from "../shell/work.js";
import { hasPlan } from "../store.js";

/** @param {import("../store.js").State} state */
export const isRouting = ({ view }) => view?.kind === "routing";

/** The routes on show, as Python takes them. */
export function currentPlan() {
  return hasPlan(app.state.result) ? { routes: app.state.result.routes } : null;
}

/** @param {Blob} file */
export async function encoded(file) {
  return toBase64(new Uint8Array(await file.arrayBuffer()));
}

/**
 * Replaces the instance with what `make` gives, if anything, and resolves to whether it did.
 * Without a `plan`, the one on show is checked against the new instance.
 * @param {(instance: any) => Promise<{instance: any, plan?: any, remarks?: string[]} | null>} make
 */
export function replaceInstance(make) {
  return inTurn(async () => {
    const made = await make(app.state.instance);
    if (!made) return false;
    const { instance, plan, remarks = [] } = made;
    const { view } = await app.call("problems.describe", { instance });
    await commit(instance, view, plan);
    for (const remark of remarks) app.notify(() => say(remark));
    return true;
  });
}

/**
 * One of the changes in formats/edits.py. Resolves to whether it was made; a refusal is reported.
 * @param {string} action @param {Record<string, unknown>} [details]
 */
export async function change(action, details = {}) {
  const seen = app.state.view;
  /** @param {any} instance */
  async function make(instance) {
    // If a row was removed while this waited, as by a double click, its index now means another row.
    const { size, fleet } = app.state.view;
    if ("index" in details && (size < seen.size || fleet.length < seen.fleet.length)) return null;
    return app.call("board.edit", { instance, plan: currentPlan(), action, arguments: details });
  }
  return Boolean(await app.attempt(() => replaceInstance(make)));
}

/** What vehicles without a name are called, once a lock or a position needs one. */
export const vanWord = () => t("Van", "Furgoneta");

/**
 * One of the calls of page/day.py. It changes nothing on the page, so that several can make one step.
 * @param {string} name @param {{instance: any, plan: any}} day @param {object} details
 */
export function dayCall(name, { instance, plan }, details) {
  return app.call(`day.${name}`, { instance, plan, word: vanWord(), ...details });
}

/** Gives the instance a file of vehicles or a matrix. @param {string} kind @param {string} data as base64 */
export function attach(kind, data) {
  return replaceInstance(async (instance) => ({
    instance: await app.call("dispatch.attach", { instance, kind, data }),
  }));
}
