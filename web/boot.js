// A classic script, so that it runs before the first paint, and from file:// too, where modules do not.
(() => {
  const root = document.documentElement;
  const query = new URLSearchParams(location.search);

  /** The address wins over the stored choice. @param {string} key @param {string[]} choices */
  function preference(key, choices) {
    let stored = null;
    try {
      stored = localStorage.getItem(`hormiga-${key}`);
    } catch {
      // Storage is blocked: the browser's own preference applies.
    }
    return [query.get(key), stored].find((choice) => choice && choices.includes(choice));
  }

  const spoken = navigator.languages.map((tag) => tag.slice(0, 2)).find((tag) => tag === "en" || tag === "es");
  root.lang = preference("lang", ["en", "es"]) ?? spoken ?? "en";
  const theme = preference("theme", ["light", "dark"]);
  if (theme) root.dataset.theme = theme;
  root.classList.toggle("embed", query.has("embed"));

  function explain() {
    if (document.readyState === "loading") return addEventListener("DOMContentLoaded", explain);
    for (const part of document.body.children) part.toggleAttribute("hidden", part.id !== "unserved");
  }

  if (location.protocol === "file:") explain();
  addEventListener("DOMContentLoaded", () => root.dataset.started || explain());
})();
