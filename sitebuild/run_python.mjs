// Runs a Python script in Pyodide under node, with the machine's folders mounted where they really are.
// Its one argument is JSON: {runtime: folder, wheels: [path], argv: [script, ...arguments]}.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";

const OWN_FOLDERS = new Set(["dev", "lib", "proc"]);
const job = JSON.parse(process.argv[2]);
const { root } = parse(process.cwd());

/** A path of this machine as Pyodide sees it, which differs only on Windows. */
const mounted = (path) => (path.startsWith(root) ? `/${path.slice(root.length).replaceAll("\\", "/")}` : path);

const { loadPyodide } = await import(pathToFileURL(join(job.runtime, "pyodide.mjs")).href);
const settings = Object.entries(process.env).filter(([name]) => name.startsWith("HORMIGA_"));
const pyodide = await loadPyodide({
  indexURL: job.runtime,
  env: { ...Object.fromEntries(settings), HOME: "/", PYTHONDONTWRITEBYTECODE: "1", PYTHONUNBUFFERED: "1" },
});

for (const { name } of readdirSync(root, { withFileTypes: true })) {
  if (OWN_FOLDERS.has(name)) continue;
  try {
    if (!statSync(join(root, name)).isDirectory()) continue;
    pyodide.FS.mkdirTree(`/${name}`);
    pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: join(root, name) }, `/${name}`);
  } catch {
    // A folder that this user may not read is not needed.
  }
}
pyodide.FS.chdir(mounted(process.cwd()));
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
  { globals: pyodide.toPy({ argv: job.argv.map(mounted) }) },
);
