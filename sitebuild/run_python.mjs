// Runs a Python script in Pyodide under node, with the machine's folders mounted where they really are.
// Its one argument is JSON: {runtime: folder, wheels: [path], argv: [script, ...arguments]}.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import system from "node:path";
import { pathToFileURL } from "node:url";
import { drivesOf, mounted } from "./mounts.mjs";

const OWN_FOLDERS = new Set(["dev", "lib", "proc"]);
const job = JSON.parse(process.argv[2]);
const inside = (path) => mounted(path, system);

const { loadPyodide } = await import(pathToFileURL(system.join(job.runtime, "pyodide.mjs")).href);
const settings = Object.entries(process.env).filter(([name]) => name.startsWith("HORMIGA_"));
const env = Object.fromEntries(settings.map(([name, value]) => [name, inside(value)]));
const pyodide = await loadPyodide({
  indexURL: job.runtime,
  env: { ...env, HOME: "/", PYTHONDONTWRITEBYTECODE: "1", PYTHONUNBUFFERED: "1" },
});

// Pyodide's own root cannot be mounted over, so on Unix each folder of the machine's is mounted by itself.
const folders =
  system.sep === "/"
    ? readdirSync("/").flatMap((name) => (OWN_FOLDERS.has(name) ? [] : [[`/${name}`, `/${name}`]]))
    : drivesOf([process.cwd(), ...job.argv, ...settings.map(([, value]) => value)], system);
for (const [name, folder] of folders) {
  try {
    if (!statSync(folder).isDirectory()) continue;
    pyodide.FS.mkdirTree(name);
    pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: realpathSync(folder) }, name); // macOS's /tmp is a link
  } catch {
    // A folder that this user may not read is not needed.
  }
}
pyodide.FS.chdir(inside(process.cwd()));
const sitePackages = pyodide.runPython("import site; site.getsitepackages()[0]");
for (const wheel of job.wheels) {
  pyodide.unpackArchive(new Uint8Array(readFileSync(wheel)), "zip", { extractDir: sitePackages });
}

process.exitCode = pyodide.runPython(
  `
import os, runpy, sys, traceback
sys.argv = list(argv)
sys.path[:0] = [os.path.dirname(sys.argv[0]), os.path.join(os.getcwd(), "py")]
status = 0
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
except SystemExit as stop:
    status = int(stop.code or 0) if isinstance(stop.code, int | None) else print(stop.code, file=sys.stderr) or 1
except Exception:
    traceback.print_exc()
    status = 1
status`,
  { globals: pyodide.toPy({ argv: job.argv.map(inside) }) },
);
