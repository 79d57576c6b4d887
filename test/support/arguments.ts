// Shorthands for a table's arguments.

/** A table with one family, `d`. */
export const d = (family = {}, rest = {}) => ({ families: { d: family }, ...rest });
export const hex = (regions) => ({ algorithm: "hex", regions });
export const unprotected = { deletionProtection: false };
