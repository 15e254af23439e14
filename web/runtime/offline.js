/** @param {(news: {state: "ready" | "update" | "failed", apply: () => Promise<void>}) => void} _listener */
export function watchOffline(_listener) {}
