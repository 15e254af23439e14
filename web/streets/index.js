/** Where distances come from: a street map on this device, a server, or the user's matrix. And placing addresses. */

import { app } from "../app.js";
import { isRouting } from "../dispatch/edits.js";
import { addStyles } from "../dom.js";
import { t } from "../i18n.js";
import { installAddresses } from "./addresses.js";
import { installBackdrop } from "./backdrop.js";
import { installCorrections } from "./corrections.js";
import { installMeasuring } from "./measuring.js";
import { installServers } from "./servers.js";
import { renderRoads } from "./tab.js";
import { listTowns } from "./towns.js";

/** A browser numbers a second download as "town.osm (1).gz". */
const MAP_NAME = /\.(pbf|osm|town|osm( ?\(\d+\))?\.(gz|bz2|xml))$/i;
const MAP_START = /^.{6}OSMHeader|^[^,;\t]*<osm[\s>]/s;

export function install() {
  addStyles(new URL("./streets.css", import.meta.url));
  app.addFileHook((file) => MAP_NAME.test(file.name) && takeMap(file, file.name));
  app.addOpenHook(({ name, data }) => {
    const isMap = MAP_NAME.test(name) || MAP_START.test(String.fromCharCode(...data.subarray(0, 400)));
    return isMap && takeMap(new Blob([/** @type {BlobPart} */ (data)]), name);
  });
  app.addTab({
    id: "roads",
    order: 20,
    label: () => t("Roads", "Caminos"),
    when: isRouting,
    watch: ["view", "slots", "towns"],
    render: renderRoads,
  });
  installAddresses();
  installCorrections();
  installMeasuring();
  installBackdrop();
  installServers();
  listTowns();
}

/** @param {Blob} blob @param {string} name */
function takeMap(blob, name) {
  app.attempt(async () => (await import("./adding.js")).addMap(blob, name));
  return true;
}
