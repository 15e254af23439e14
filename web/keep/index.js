/** Keeping and sharing work. */

export function install() {}
