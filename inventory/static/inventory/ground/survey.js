// Draws a survey while its legs or points are typed.

import { drawSurvey, keepDrawn } from "./drawing.js";
import { isLeg, lineFromLegs, readLine } from "./geometry.js";

const form = document.getElementById("ground-form");
const figure = document.getElementById("survey");
const numberIn = (input) => input?.value ? Number(input.value) : null;

function legsOf(side) {
  return [...form.querySelectorAll(`[data-rows=${side}] li`)].map((row) => {
    const [length_m, angle_deg] = [...row.querySelectorAll("input")].map(numberIn);
    return { side, length_m, angle_deg };
  }).filter(isLeg);
}

function draw() {
  const { road_left_m, road_right_m, road_level_m, points_m } = form.elements;
  const [left, right] = [road_left_m, road_right_m].map(numberIn);
  const edges = left !== null && right !== null && left < right ? [left, right] : null;
  const legs = [...legsOf("left"), ...legsOf("right")];
  const ground = points_m
    ? readLine(points_m.value)
    : lineFromLegs(legs, edges?.[0], edges?.[1], numberIn(road_level_m));
  drawSurvey(figure, ground, edges, innerWidth < 992 ? 200 : 460);
}

form.addEventListener("input", draw);
keepDrawn(figure, draw);
