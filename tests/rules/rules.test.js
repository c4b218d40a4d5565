// The form's copies of the server's rules, on the cases that test_rules.py gives to Python.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { BikramSambat } from "../../common/static/common/bikram_sambat.js";
import { faultsOf } from "../../inspections/static/inspections/field/rules/faults.js";
import { parseNumber } from "../../inspections/static/inspections/field/rules/numbers.js";
import * as places from "../../inspections/static/inspections/field/rules/places.js";
import * as ranking from "../../inspections/static/inspections/field/rules/ranking.js";
import * as register from "../../inspections/static/inspections/field/rules/register.js";
import * as stations from "../../inspections/static/inspections/field/rules/stations.js";
import * as geometry from "../../inventory/static/inventory/ground/geometry.js";
import * as maintenance from "../../maintenance/static/maintenance/field/rules.js";

const here = (name) => new URL(name, import.meta.url);
const read = (name) => JSON.parse(readFileSync(here(name), "utf8"));
const { session, bikram_sambat, line } = read("tables.json");
const calendar = new BikramSambat(bikram_sambat);
const position = ([latitude, longitude]) => ({ latitude, longitude });
const TODAY = "2026-10-20";
const BLANK = { date: TODAY, parts: [], adequacy: "", description: "", is_unreachable: false };

const RULES = {
  "parse station": stations.parseStation,
  "write station": stations.stationText,
  "write stretch": (from_m, until_m) => stations.stretchText({ from_m, until_m }),
  "is on road": (station_m, start_m, end_m) => stations.isOnRoad(station_m, { start_m, end_m }),
  "parse number": (text) => Number.isNaN(parseNumber(text)) ? null : parseNumber(text),
  "Bikram Sambat of": (day) => calendar.fromWestern(day),
  "read Bikram Sambat": (text, keepsTime) => calendar.read(text, keepsTime).value ?? null,
  "suggested condition": (answers) =>
    ranking.suggestedCondition(session, ["cracks", "scour"], answers),
  "standing": (visits, consequence) => ranking.standingAfter(session, visits, consequence),
  "faults": (sheet) =>
    faultsOf({ ...BLANK, ...sheet }, TODAY).map(({ code, part }) => `${code} ${part}`.trim()),
  "is allowed": (field, number) => register.isAllowed(field, number, 2026),
  "dimensions": register.dimensionsText,
  "part of key": register.partOfKey,
  "distance": (from, to) => places.distance(position(from), position(to)),
  "locate": (point) => {
    const { station_m, side, offset_m } = places.locate(position(point), [{ line }]);
    return [station_m, side, offset_m];
  },
  "position at": (station_m) => {
    const { latitude, longitude } = places.positionAt({ line }, station_m);
    return [latitude, longitude];
  },
  "is near enough": (offset_m) => offset_m <= places.FARTHEST_M,
  "line from legs": geometry.lineFromLegs,
  "level at": geometry.levelAt,
  "is leg": geometry.isLeg,
  "read line": geometry.readLine,
  "is far from": maintenance.isFarFrom,
  "is head count": maintenance.isHeadCount,
  "is dam fill": maintenance.isDamFill,
};

/** Replace each number of `got` by the one that is wanted, if it is that close. */
function snapped(got, wanted, within) {
  if (Array.isArray(got)) return got.map((each, index) => snapped(each, wanted[index], within));
  return Math.abs(got - wanted) <= within ? wanted : got;
}

for (const file of readdirSync(here("cases"))) {
  for (const [rule, { cases, within }] of Object.entries(read(`cases/${file}`))) {
    for (const { given, gives } of cases) {
      Deno.test(`${rule} ${JSON.stringify(given)}`, () => {
        const got = RULES[rule](...given);
        assert.deepEqual(within ? snapped(got, gives, within) : got, gives);
      });
    }
  }
}
