/** Keeping work in the browser and in project files, and sharing it by link. */

import { addStyles } from "../dom.js";
import { t } from "../i18n.js";
import { restoreLatest, startAutosave } from "./autosave.js";
import { openProject, saveProject } from "./project.js";
import { recentShelf, showRecent } from "./recent.js";
import { openLink, showSharing } from "./sharing.js";

/** @param {import("../app.js").App} app */
export function install(app) {
  addStyles(new URL("./keep.css", import.meta.url));
  app.addOpenHook(openProject);
  app.addStartup(openLink);
  addEventListener("hashchange", () => app.attempt(openLink));
  app.addExport({
    id: "download-project",
    order: 80,
    label: () => t("Project: instance, settings and plan", "Proyecto: instancia, ajustes y plan"),
    when: ({ instance }) => instance,
    run: saveProject,
  });
  // An embedded page shows what its address says, and leaves the reader's own work alone.
  if (document.documentElement.classList.contains("embed")) return;
  startAutosave();
  app.addStartup(restoreLatest);
  app.addGallerySection({ order: 10, title: () => "", render: recentShelf });
  app.addTool({ id: "recent", place: "header", icon: "clock", label: () => t("Recent", "Recientes"), run: showRecent });
  app.addTool({
    id: "share",
    place: "header",
    icon: "share",
    label: () => t("Share", "Compartir"),
    when: ({ instance }) => instance,
    run: showSharing,
  });
}
