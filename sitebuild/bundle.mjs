// Joins the page's modules into one file, since a first visit pays for every request: `bundle.mjs WEB LIBRARY...`.
// Each module stays at its own address, as a few lines that export its part of that file, for scripts that import it.
import { realpathSync } from "node:fs";
import path from "node:path";
import { rolldown } from "rolldown";

const [folder, ...libraries] = process.argv.slice(2);
const web = realpathSync(folder);
const main = path.join(web, "main.js");
const nameOf = (file) => path.relative(web, file).split(path.sep).join("/");

const modules = new Set();
const ownAddress = {
  name: "own-address",
  transform(code, file) {
    if (!path.isAbsolute(file)) return null;
    modules.add(file);
    return code.replaceAll("import.meta.url", `new URL(${JSON.stringify(nameOf(file))}, import.meta.url).href`);
  },
};
const options = {
  cwd: web,
  external: libraries,
  plugins: [ownAddress],
  preserveEntrySignatures: "strict",
  checks: { ineffectiveDynamicImport: false },
};

await (await rolldown({ ...options, input: main })).generate({}); // finds the modules
const input = Object.fromEntries([main, ...[...modules].sort()].map((file) => [nameOf(file), file]));
await (await rolldown({ ...options, input })).write({
  dir: web,
  entryFileNames: "[name]",
  chunkFileNames: "[name].js",
  comments: false,
  codeSplitting: { groups: [{ name: "page", test: (file) => file !== main }] },
});
