import { t } from "../i18n.js";

/** A call that Python refused ("input", "internal"), or that found no working Python ("crash", "load"). */
export class CallError extends Error {
  /**
   * @param {"input" | "internal" | "crash" | "load"} kind
   * @param {string} message for the user, in the page's language
   * @param {number | null} [line] of the file at fault
   */
  constructor(kind, message, line = null) {
    super(message);
    this.name = "CallError";
    this.kind = kind;
    this.line = line;
  }
}

/** @param {string} detail */
export function loadError(detail) {
  const message = t(
    `The solver could not be loaded (${detail}). Check the connection and try again.`,
    `No se pudo cargar el motor de cálculo (${detail}). Revise la conexión y vuelva a intentarlo.`,
  );
  return new CallError("load", message);
}

/** @param {string} detail */
export function crashError(detail) {
  const message =
    detail === "MemoryError"
      ? t(
          "The solver ran out of memory and was restarted. Try fewer workers or a smaller instance.",
          "El motor se quedó sin memoria y se reinició. Pruebe con menos procesos o una instancia más pequeña.",
        )
      : t(
          `The solver stopped unexpectedly (${detail}) and was restarted. Your work is kept; try again.`,
          `El motor se detuvo inesperadamente (${detail}) y se reinició. Su trabajo se conserva; inténtelo de nuevo.`,
        );
  return new CallError("crash", message);
}
