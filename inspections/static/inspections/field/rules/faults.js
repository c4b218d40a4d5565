// What is wrong with a sheet that is to be handed in, as in inspections/visits/faults.py.

export function isDate(date) {
  return date >= "1950" && date.length === 10;
}

function faultOfRating({ condition, answers }) {
  const given = new Set(Object.values(answers));
  const isUnseen = given.delete("not-seen") && !given.size;
  if (condition) return condition === 1 && isUnseen && "unseen-but-good";
  if (given.size) return given.size === 1 && given.has("none") ? "unrated" : "unrated-defects";
}

/** List the faults of a visit in the API's shape, each as `{ code, part }`. */
export function faultsOf({ date, parts, adequacy, description, is_unreachable }, today) {
  const isRated = parts.some(({ condition }) => condition);
  const codes = [
    !isDate(date) && "no-date",
    date > today && "future",
    is_unreachable && !description.trim() && "no-reason",
    is_unreachable && (isRated || adequacy) && "unreached-but-rated",
    !is_unreachable && !isRated && ["", "adequate"].includes(adequacy) && "nothing-rated",
  ];
  return [
    ...codes.map((code) => ({ code, part: "" })),
    ...parts.map((rating) => ({ code: faultOfRating(rating), part: rating.part })),
  ].filter(({ code }) => code);
}
