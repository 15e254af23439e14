// A classic script that starts the first worker ahead of the page's own files. interpreter.js takes it over.
if (location.protocol !== "file:") {
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const worker = new Worker(new URL("./worker.js", script.src), { type: "module" });
  /** @type {Event[]} */
  const missed = [];
  worker.onmessage = (event) => missed.push(event);
  worker.onerror = (event) => {
    event.preventDefault();
    missed.push(event);
  };
  Object.assign(globalThis, { earlyWorkers: [{ worker, missed }] });
}
