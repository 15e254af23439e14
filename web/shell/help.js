/** What Hormiga is, and its keys. */

import { section, table } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { dialog } from "./dialog.js";

export function showHelp() {
  const keys = [
    ["Ctrl + Enter", t("Solve, or stop", "Resolver o detener")],
    ["Ctrl + O", t("Open a file", "Abrir un archivo")],
    ["Ctrl + V", t("Open cells copied from a spreadsheet", "Abrir celdas copiadas de una hoja de cálculo")],
    ["Ctrl + Z, Ctrl + Y", t("Undo, redo", "Deshacer, rehacer")],
    ["← ↑ → ↓  +  −  0", t("On the map: pan, zoom, show everything", "En el mapa: mover, ampliar, ver todo")],
    [",  .", t("On the map: previous and next stop", "En el mapa: parada anterior y siguiente")],
    ["PgUp  PgDn", t("On the map: previous and next route", "En el mapa: ruta anterior y siguiente")],
    ["Enter", t("On the map: click at its centre", "En el mapa: pulsar en su centro")],
    ["Esc", t("Clear the selection, or close a dialog", "Quitar la selección o cerrar un diálogo")],
  ];
  const about = t(
    "Hormiga plans delivery routes and balances curricula. It runs entirely in this tab: your files never leave your device, and after one visit it works offline.",
    "Hormiga planifica rutas de reparto y equilibra planes de estudio. Funciona por completo en esta pestaña: sus archivos no salen de su dispositivo y, tras una visita, funciona sin conexión.",
  );
  const files = t(
    "A sheet of stops or of courses (CSV, Excel or pasted cells; templates are under Examples), a Curricular Analytics plan, or a Solomon, VRPLIB, TSPLIB or BACP file.",
    "Una hoja de paradas o de asignaturas (CSV, Excel o celdas pegadas; hay plantillas en Ejemplos), un plan de Curricular Analytics, o un archivo Solomon, VRPLIB, TSPLIB o BACP.",
  );
  const caption = t("Keyboard", "Teclado");
  const columns = [
    { label: t("Keys", "Teclas"), cell: (/** @type {string[]} */ [pressed]) => h("kbd", pressed) },
    { label: t("Action", "Acción"), cell: (/** @type {string[]} */ [, action]) => action },
  ];
  const copied = ["ready", "update"].includes(document.documentElement.dataset.offline ?? "");
  const offline = copied
    ? t("Ready to work offline. ", "Listo para trabajar sin conexión. ")
    : t("No offline copy yet. ", "Aún no hay copia sin conexión. ");
  const body = h(
    "div.stack",
    h("p", about),
    section(t("What it opens", "Qué abre"), h("p", files)),
    section(caption, table({ caption, columns, rows: keys })),
    h(
      "p.hint",
      offline,
      h(
        "a",
        { href: "third-party-licences.txt", target: "_blank" },
        t("Third-party licences", "Licencias de terceros"),
      ),
    ),
  );
  dialog({ title: t("About Hormiga", "Acerca de Hormiga"), body });
}
