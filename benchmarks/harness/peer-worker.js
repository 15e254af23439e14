// PyVRP's WebAssembly build, on the same Pyodide and numpy as Hormiga.
import { loadPyodide } from "../runtime/pyodide.mjs";

/** @param {string} path */
const beside = (path) => new URL(path, import.meta.url).href;

async function start() {
  const pyodide = await loadPyodide({ indexURL: beside("../runtime/") });
  const wheels = await (await fetch(beside("wheels.json"))).json();
  await pyodide.loadPackage(["numpy", ...wheels.map(beside)], { messageCallback() {} });
  pyodide.FS.writeFile("peers.py", await (await fetch(beside("peers.py"))).text());
  return pyodide.pyimport("peers").pyvrp_in_browser;
}

const solver = start();

self.onmessage = async ({ data }) => {
  try {
    postMessage({ reply: (await solver)(data) });
  } catch (error) {
    postMessage({ error: String(error) });
  }
};
