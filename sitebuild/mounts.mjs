// Where a machine's folders appear inside Pyodide, whose paths are always those of Unix.

/**
 * A path as Pyodide sees it. Only on Windows does it differ: `D:\work` is `/D/work`, and `\\host\share` `/host/share`.
 * @param {string} path @param {typeof import("node:path")} system
 */
export function mounted(path, system) {
  if (system.sep === "/") return path;
  return path
    .replaceAll("\\", "/")
    .replace(/^\/\/(\?\/(UNC\/)?)?/, "/")
    .replace(/^\/?([a-z]):\//i, (_, drive) => `/${drive.toUpperCase()}/`);
}

/**
 * The top folders that hold these paths, each under the name that it has in Pyodide. Relative paths need none.
 * @param {string[]} paths @param {typeof import("node:path")} system
 */
export function drivesOf(paths, system) {
  const roots = paths.filter(system.isAbsolute).map((path) => system.parse(system.normalize(path)).root);
  return new Map(roots.filter((root) => root.length > 1).map((root) => [mounted(root, system).slice(0, -1), root]));
}
