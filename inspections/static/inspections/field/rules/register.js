// The limits and names of sites and their parts, as in inventory/sites and inventory/parts.py.

export const SIZES = { length_m: "L", height_m: "H", width_m: "W" };

/** Give the least and the most that a number of a site or a countermeasure may be. */
export function limitsOf(field, thisYear) {
  if (field in SIZES) return [0.01, 99_999.99];
  return { offset_m: [-9999.99, 9999.99], year_built: [1800, thisYear] }[field];
}

export function isAllowed(field, number, thisYear) {
  const [least, most] = limitsOf(field, thisYear);
  const isWhole = field !== "year_built" || Number.isInteger(number);
  return number === null || (number >= least && number <= most && isWhole);
}

export function dimensionsText(countermeasure) {
  const sizes = Object.entries(SIZES).filter(([key]) => countermeasure[key])
    .map(([key, letter]) => `${letter}\u00a0${Number(countermeasure[key])}\u00a0m`);
  return [sizes.join(" × "), countermeasure.details].filter(Boolean).join("; ");
}

/** Split a key such as `gabion-wall#2`. The first of a kind has no number in its key. */
export function partOfKey(key) {
  const [kind, number = 1] = key.split("#");
  return { kind, number: Number(number) };
}
