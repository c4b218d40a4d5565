// From answers to a condition, and from conditions to a rank, as inspections/visits/checklists.py
// and ranking.py do. `tables` is the session, in which the server sends its own figures.

/** Suggest the condition that the worst answer points to. What was not seen is never good. */
export function suggestedCondition(tables, questionKeys, answers) {
  const seen = questionKeys.map((key) =>
    tables.choices.answers.find(({ value }) => value === answers[key])?.condition
  );
  const worst = Math.max(0, ...seen.filter(Boolean));
  return !worst || (worst === 1 && !seen.every(Boolean)) ? null : worst;
}

/** Work out a site's condition and rank. Each visit is `{ conditions, adequacy }`, oldest first. */
export function standingAfter(tables, visits, consequence) {
  const rated = visits.flatMap(({ conditions }) => Object.entries(conditions));
  const latest = new Map(rated.filter(([, condition]) => condition));
  const adequacy = visits.map((visit) => visit.adequacy).filter(Boolean).pop();
  const floor = ["inadequate", "absent"].includes(adequacy) ? tables.condition_of_wanting_works : 0;
  const condition = Math.max(floor, ...latest.values()) || null;
  return { condition, rank: condition ? tables.ranks[condition][consequence] : "" };
}
