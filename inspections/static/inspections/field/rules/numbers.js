// Reading a typed number, as common/tables/values.py does. The form asks for no money.

import { plain } from "../../../common/spelling.js";

/** Build the pattern of a number with this decimal mark, in Western or Indian groups. */
function spelling(point, group) {
  const western = String.raw`[1-9]\d{0,2}(?<g>[${group} '’])\d{3}(?:\k<g>\d{3}){0,3}`;
  const indian = String.raw`[1-9]\d?(?:[${group} ]\d\d){1,5}[${group} ]\d{3}`;
  return new RegExp(
    String
      .raw`^(?<sign>[-+]?) ?(?<whole>\d{0,15}|${western}|${indian})(?:[${point}](?<part>\d{0,20}))?$`,
  );
}

const SPELLINGS = [spelling(".", ","), spelling(",", ".")];

/** Read a number: null if nothing was typed, and NaN if it is none or could be two (`1,250`). */
export function parseNumber(text) {
  const typed = plain(text);
  if (!typed) return null;
  const readings = SPELLINGS.map((each) => each.exec(typed)?.groups)
    .filter((found) => found?.whole || found?.part)
    .map(({ sign, whole, part = "" }) => Number(`${sign}0${whole.replace(/\D/g, "")}.${part}`));
  const isAmbiguous = typed.includes(",") && new Set(readings).size > 1;
  return isAmbiguous ? NaN : readings[0] ?? NaN;
}
