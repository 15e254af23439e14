/** Small choices that outlast a visit. boot.js reads the language and the theme from the same place. */

/** @param {string} key @returns {string | null} */
export function preferred(key) {
  try {
    return localStorage.getItem(`hormiga-${key}`);
  } catch {
    return null;
  }
}

/** Whether it could be kept: storage may be blocked or full. @param {string} key @param {string | null} value */
export function prefer(key, value) {
  try {
    if (value === null) localStorage.removeItem(`hormiga-${key}`);
    else localStorage.setItem(`hormiga-${key}`, value);
    return true;
  } catch {
    return false;
  }
}
