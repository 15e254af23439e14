/** From a dispatcher's spreadsheet to the drivers' sheets. */

import { addStyles } from "../dom.js";
import { installFleet } from "./fleet.js";
import { installOffers } from "./offers.js";
import { installOwnPlan } from "./own-plan.js";
import { installPaperwork } from "./paperwork.js";
import { installPlacing } from "./placing.js";
import { installReassigning } from "./reassigning.js";
import { installRoads } from "./roads.js";
import { installStops } from "./stops.js";

export function install() {
  addStyles(new URL("./dispatch.css", import.meta.url));
  installStops();
  installFleet();
  installOffers();
  installPlacing();
  installReassigning();
  installOwnPlan();
  installRoads();
  installPaperwork();
}
