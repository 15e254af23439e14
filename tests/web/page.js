// The little of a browser that the page's pure modules touch as they load. Import it before them.

export const html = { lang: "en", dataset: {} };

Object.assign(globalThis, { document: { documentElement: html }, location: new URL("https://example.org/hormiga/") });
globalThis.navigator ??= { language: "en" };
