/** Puts the page together and starts it. */

import { app } from "./app.js";
import { install as installCurriculum } from "./curriculum/index.js";
import { install as installDispatch } from "./dispatch/index.js";
import { h } from "./dom.js";
import { install as installDriver } from "./driver/index.js";
import { t } from "./i18n.js";
import { install as installImporting } from "./importing/index.js";
import { install as installKeep } from "./keep/index.js";
import { install as installLab } from "./lab/index.js";
import { install as installRouting } from "./routing/index.js";
import { watchOffline } from "./runtime/offline.js";
import { convergenceTab } from "./shell/convergence.js";
import { installDoors } from "./shell/doors.js";
import { addCommonExports } from "./shell/exports.js";
import { showFirstExample } from "./shell/gallery.js";
import { installHeader } from "./shell/header.js";
import { acceptDropAndPaste, anyHandles } from "./shell/opening.js";
import { installOutcome } from "./shell/outcome.js";
import { installRunPanel } from "./shell/run-panel.js";
import { mountAll, slots } from "./shell/slots.js";
import { installStage } from "./shell/stage.js";
import { installTabs } from "./shell/tabs.js";
import { install as installStreets } from "./streets/index.js";

const AREAS = [
  installKeep,
  installStreets,
  installImporting,
  installDispatch,
  installDriver,
  installCurriculum,
  installLab,
];

function installShell() {
  installHeader();
  installRunPanel();
  installDoors();
  installStage();
  installOutcome();
  installTabs("side");
  installTabs("dock");
  addCommonExports();
  acceptDropAndPaste();
  app.addTab(convergenceTab);
  app.addTab({
    id: "settings",
    order: 30,
    label: () => t("Settings", "Ajustes"),
    when: () => slots.solveOptions.some((panel) => panel.when?.(app.state) ?? true),
    render: (element) => mountAll(element.appendChild(h("div.settings")), slots.solveOptions),
  });
}

/** An area that fails is logged, and the others carry on. */
function installAreas() {
  for (const install of AREAS) {
    try {
      install(app);
    } catch (error) {
      reportError(error);
    }
  }
}

function announceOffline() {
  watchOffline(({ state, apply }) => {
    if (state === "ready" && !document.documentElement.classList.contains("embed")) {
      app.notify(t("Ready to work offline.", "Listo para trabajar sin conexión."), { kind: "success", id: "offline" });
    } else if (state === "update") {
      const actions = [{ label: t("Reload", "Recargar"), run: () => apply?.() }];
      app.notify(t("A new version is ready.", "Hay una versión nueva."), { id: "offline", actions });
    }
  });
}

document.documentElement.dataset.started = "true";
app.runtime.start().catch(() => {}); // the status line shows a failure, and offers to retry
installShell();
installRouting(app);
installAreas();
announceOffline();
if (!(await app.attempt(() => anyHandles(slots.startups)))) await showFirstExample().catch(app.report);
if (!app.state.instance && app.state.status === "loading") app.set({ status: "ready" });
