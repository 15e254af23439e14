/** Asking a server: one request at a time, no faster than a public server allows, and open to cancelling. */

import { t } from "../i18n.js";

const PAUSE_MS = 1000;
const PATIENCE_MS = 60_000;
const RETRIES = 3;
const LONGEST_WAIT_MS = 30_000;

/** The servers that the user has called their own, which need no pause. @type {Set<string>} */
export const ownServers = new Set();
let lastAsked = Number.NEGATIVE_INFINITY;

/** A reply that says no. `code` is OSRM's, such as "TooBig". */
export class Refusal extends Error {
  /** @param {string} message @param {string} code @param {any} [reply] */
  constructor(message, code, reply) {
    super(message);
    this.code = code;
    this.reply = reply;
  }
}

/** An http or https address as typed, or an error that says what one looks like. @param {string} text @param {string} example */
export function serverAddress(text, example) {
  const address = URL.canParse(text.trim()) ? new URL(text.trim()) : null;
  if (address && /^https?:$/.test(address.protocol) && !address.username) return address;
  throw new Error(
    t(`Type the server's address, such as ${example}`, `Escriba la dirección del servidor, como ${example}`),
  );
}

/** @param {number} milliseconds @param {AbortSignal} signal */
function wait(milliseconds, signal) {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    setTimeout(resolve, milliseconds);
  });
}

/**
 * The `status` and the JSON `reply` at an address. A busy server is asked again, after as long as it says.
 * @param {string} url @param {number} pause since the last request, in milliseconds @param {AbortSignal} signal
 */
export async function request(url, pause, signal) {
  for (let attempt = 0; ; attempt += 1) {
    await wait(lastAsked + pause - performance.now(), signal);
    const { status, retryAfter, reply } = await send(url, signal);
    if (![429, 502, 503, 504].includes(status) || attempt === RETRIES) return { status, reply };
    await wait(Math.min(1000 * (retryAfter ?? 2 ** attempt), LONGEST_WAIT_MS), signal);
  }
}

/** OSRM's reply to a request that Python has worded. @param {string} server @param {string} address @param {AbortSignal} signal */
export async function ask(server, address, signal) {
  const { status, reply } = await request(`${server}/${address}`, ownServers.has(server) ? 0 : PAUSE_MS, signal);
  if (status === 200 && reply?.code === "Ok") return reply;
  throw refusal(status, reply);
}

/** @param {string} url @param {AbortSignal} signal */
async function send(url, signal) {
  const { host } = new URL(url);
  try {
    const response = await fetch(url, {
      signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]),
      credentials: "omit",
    });
    const reply = await response.json().catch(() => null);
    const retryAfter = Number.parseFloat(response.headers.get("Retry-After") ?? "");
    signal.throwIfAborted();
    return { status: response.status, retryAfter: retryAfter >= 0 ? retryAfter : null, reply };
  } catch {
    signal.throwIfAborted();
    const en = `${host} did not answer. Check the address and the connection; a page on https needs a server on https. For a server on this computer or network, give this site the local-network permission in the browser's settings.`;
    const es = `${host} no respondió. Revise la dirección y la conexión; una página https necesita un servidor https. Para un servidor en este equipo o en esta red, dé a este sitio el permiso de red local en los ajustes del navegador.`;
    throw new Refusal(t(en, es), "Unreachable");
  } finally {
    lastAsked = performance.now();
  }
}

/** @param {number} status @param {any} reply */
function refusal(status, reply) {
  const code = status === 413 || status === 414 ? "TooBig" : String(reply?.code ?? `HTTP ${status}`);
  const said = typeof reply?.message === "string" ? `${code}: ${reply.message.slice(0, 200)}` : code;
  if (status === 429 || status > 500) {
    return new Refusal(
      t(`The server is busy (${said}). Try again later.`, `El servidor está ocupado (${said}). Inténtelo más tarde.`),
      code,
    );
  }
  if (["NoSegment", "NoTable", "NoRoute"].includes(code)) {
    const en = `The server found no road (${said}). Check the coordinates, and that it has a map of this area.`;
    const es = `El servidor no halló camino (${said}). Revise las coordenadas y que tenga el mapa de esta zona.`;
    return new Refusal(t(en, es), code, reply);
  }
  const en = `The server did not give what was asked (${said}). Check that the address is that of an OSRM server.`;
  return new Refusal(t(en, `El servidor no dio lo pedido (${said}). Compruebe que es un servidor OSRM.`), code);
}
