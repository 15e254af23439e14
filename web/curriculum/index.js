/** @param {import("../app.js").App} _app */
export function install(_app) {}
