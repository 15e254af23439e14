/** From a dispatcher's spreadsheet to the drivers' sheets. */

import { addStyles } from "../dom.js";
import { installFairness } from "./fairness.js";
import { installFleet } from "./fleet.js";
import { installHolding } from "./holding.js";
import { installOffers } from "./offers.js";
import { installOwnPlan } from "./own-plan.js";
import { installPaperwork } from "./paperwork.js";
import { installPlacing } from "./placing.js";
import { installReassigning } from "./reassigning.js";
import { installReplanning } from "./replanning.js";
import { installStops } from "./stops.js";
import { installTray } from "./tray.js";

export function install() {
  addStyles(new URL("./dispatch.css", import.meta.url));
  installStops();
  installFleet();
  installOffers();
  installPlacing();
  installReassigning();
  installHolding();
  installTray();
  installReplanning();
  installFairness();
  installOwnPlan();
  installPaperwork();
}
