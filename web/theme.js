/** The style sheet's tokens, for those who draw on a canvas. */

export const SERIES = 8;
const systemDark = matchMedia("(prefers-color-scheme: dark)");

/** @type {Map<string, string>} */
const resolved = new Map();

export function isDark() {
  const chosen = document.documentElement.dataset.theme;
  return chosen ? chosen === "dark" : systemDark.matches;
}

/** A colour token's value in the theme of now, such as `token("--ink")`. @param {string} name */
export function token(name) {
  const key = `${isDark()} ${name}`;
  if (!resolved.has(key)) {
    const probe = document.body.appendChild(document.createElement("i"));
    probe.style.color = `var(${name})`;
    resolved.set(key, getComputedStyle(probe).color);
    probe.remove();
  }
  return /** @type {string} */ (resolved.get(key));
}

/** The colour of a series or a route. The eight stay apart under colour blindness. @param {number} index */
export function colour(index) {
  return token(`--series-${index % SERIES}`);
}

/** Black or white, whichever reads better on a colour from `token`. @param {string} background */
export function inkOn(background) {
  const [red, green, blue] = (background.match(/[\d.]+/g) ?? []).map((part) => ((+part / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000" : "#fff";
}

/** @param {number} pixels */
export function font(pixels, weight = 400) {
  return `${weight} ${pixels}px Inter, system-ui, sans-serif`;
}

/** Calls back when canvases need drawing again: the system's theme changed, or a font arrived. @param {() => void} run */
export function watchAppearance(run) {
  systemDark.addEventListener("change", run);
  document.fonts.addEventListener("loadingdone", run);
}
