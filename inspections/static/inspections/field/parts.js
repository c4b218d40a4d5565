// One part on sheet 2: last time beside today, its checklist and its condition.

import { button, choiceField, fill, h, notice, say, textField } from "./dom.js";
import { lastPicture } from "./packs.js";
import { photoField, picture, thumbnail } from "./photos.js";
import { suggestedCondition } from "./rules/ranking.js";
import { session } from "./session.js";
import * as store from "./store.js";
import { dayText, labelOf } from "./words.js";

export function conditionBadge(condition) {
  const label = labelOf(session.choices.conditions, condition);
  const text = condition ? `${condition} ${label}` : gettext("Not rated");
  return h(`span.condition.condition-${condition ?? "none"}`, {}, text);
}

export function lastPhoto(photo) {
  return photo &&
    picture(lastPicture(photo.uuid), photo.thumbnail, gettext("Photo from last time"));
}

function blankRating(part) {
  const dimensions = part.dimensions || part.last?.dimensions || "";
  return { condition: null, answers: {}, dimensions, remarks: "", is_as_last_time: false };
}

/** A part enters `data.parts` only once the inspector has touched it. */
export function partCard(draft, part) {
  const { data, checklists } = draft.record;
  const { questions } = checklists[part.kind];
  const { last } = part;
  const isMine = (photo) => photo.part === part.id;
  let rating = data.parts[part.id] ?? blankRating(part);
  let conditions;
  const [today, todayPhoto, advice, body] = [h("div"), h("div"), h("div"), h("div")];

  function save() {
    data.parts[part.id] = rating;
    draft.save();
    drawState();
  }

  function rate() {
    rating.is_as_last_time = false;
    save();
  }

  function replace(values) {
    rating = { ...rating, ...values };
    drawBody();
    save();
  }

  function clear() {
    rating = blankRating(part);
    delete data.parts[part.id];
    draft.save();
    drawBody();
    drawState();
  }

  const asLastTime = last && button(gettext("As last time"), () => {
    if (rating.is_as_last_time) {
      return replace({ condition: null, answers: {}, is_as_last_time: false });
    }
    const answers = Object.entries(last.answers).filter(([key]) => key in questions);
    replace({
      condition: last.condition,
      answers: Object.fromEntries(answers),
      is_as_last_time: true,
    });
  }, "wide");

  function drawState() {
    fill(today, conditionBadge(rating.condition));
    asLastTime?.setAttribute("aria-pressed", rating.is_as_last_time);
    const suggested = suggestedCondition(session, Object.keys(questions), rating.answers);
    for (const input of conditions.querySelectorAll("input")) {
      input.parentNode.querySelector("mark")?.remove();
      if (Number(input.value) === suggested) {
        input.parentNode.append(h("mark", {}, gettext("Suggested")));
      }
    }
    const isKinder = rating.condition && rating.condition < suggested;
    const words = gettext("Your answers point to a worse condition. Say why in the remarks.");
    fill(advice, isKinder && notice("warning", words));
  }

  function drawPhoto() {
    const photo = draft.record.photos.find(isMine);
    fill(todayPhoto, photo && thumbnail(photo));
  }

  const noDefects = button(gettext("No defects"), () => {
    const answers = Object.fromEntries(Object.keys(questions).map((key) => [key, "none"]));
    replace({ answers, condition: 1, is_as_last_time: false });
  });
  const shortcuts = h("div.buttons", {}, noDefects, button(gettext("Clear"), clear, "quiet"));

  function drawBody() {
    const scale = session.choices.conditions.map((each) => ({
      ...each,
      label: `${each.value} ${each.label}`,
    }));
    conditions = choiceField(gettext("Condition"), rating, "condition", rate, scale, "list");
    fill(
      body,
      Object.entries(questions).map(([key, question]) =>
        choiceField(question, rating.answers, key, rate, session.choices.answers, "row.answers")
      ),
      conditions,
      advice,
      textField(gettext("Dimensions"), rating, "dimensions", save, { maxlength: 300 }),
      textField(gettext("Remarks"), rating, "remarks", save, { rows: 2, maxlength: 2000 }),
    );
  }

  drawBody();
  drawState();
  drawPhoto();
  store.onChange(({ hasFiles }) => hasFiles && drawPhoto(), draft.signal);

  const isOpen = !last || (part.id in data.parts && !rating.is_as_last_time);
  return h(
    "section.card.part",
    { "aria-label": part.label },
    h("h3", {}, part.label, " ", h("small", {}, part.dimensions)),
    h(
      "div.beside",
      {},
      h(
        "div",
        {},
        h(
          "small",
          {},
          last
            ? say(gettext("Last: %(date)s"), { date: dayText(last.date) })
            : gettext("Last time"),
        ),
        h("div", {}, conditionBadge(last?.condition)),
        lastPhoto(last?.photo),
        last?.remarks && h("small.prose", {}, last.remarks),
      ),
      h("div", {}, h("small", {}, gettext("Today")), today, todayPhoto),
    ),
    asLastTime,
    h(
      "details",
      { open: isOpen },
      h("summary", {}, gettext("Checklist and condition")),
      shortcuts,
      body,
    ),
    photoField(draft, say(gettext("Photos: %(label)s"), part), {
      details: { role: "attention", part: part.id },
      shows: isMine,
      roles: session.choices.photo_roles,
    }),
  );
}
