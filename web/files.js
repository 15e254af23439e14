/** Files to and from the user's device. */

import { h } from "./dom.js";

export { fromBase64, toBase64 } from "./runtime/index.js";

/** @param {string} name @param {Blob | Uint8Array | string} content */
export function download(name, content, type = "application/octet-stream") {
  const blob = content instanceof Blob ? content : new Blob([/** @type {BlobPart} */ (content)], { type });
  const address = URL.createObjectURL(blob);
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 30_000);
}

/** Asks for a file; null if the user cancels. @param {string} [accept] @returns {Promise<File | null>} */
export function pickFile(accept) {
  return new Promise((resolve) => {
    const input = h("input", { type: "file", accept, oncancel: () => resolve(null) });
    input.addEventListener("change", () => resolve(input.files[0] ?? null));
    input.click();
  });
}

/** What downloads are named after: the opened file, without its extension. @param {import("./store.js").State} state */
export function stem({ source, view }) {
  const name = source?.filename?.replace(/\.[^.]*$/, "") || view?.name || "hormiga";
  return name.replace(/[\\/:*?"<>|\s]+/g, "-").slice(0, 80);
}
