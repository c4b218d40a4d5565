"""Three years of made-up visits, two rounds a year."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from uuid import uuid4

from inspections.models import Inspection
from inspections.visits import demo_pictures
from inspections.visits.checklists import CONDITION_BY_ANSWER, checklist_for
from inspections.visits.services import photos, review, visits
from inventory.choices import Role
from inventory.demo import Demo
from inventory.models import Site
from inventory.parts import Part

ROUNDS = 6
ANSWERS = {condition: str(answer) for answer, condition in CONDITION_BY_ANSWER.items()}
GROUND = {"debris-flow": "stream", "landslide": "natural-slope", "bank-erosion": "road-surface"}
EVALUATIONS = {
    1: "Sound. No work is needed.",
    2: "Sound, with small defects to watch.",
    3: "It still works, and needs routine repair before the rains.",
    4: "Worse since the last visit. It needs rebuilding in part.",
    5: "It has failed, and the road is exposed.",
}


def build(demo: Demo) -> None:
    starts = [
        date(year, month, day)
        for year in range(demo.today.year - 4, demo.today.year + 1)
        for month, day in [(5, 4), (10, 25)]
    ]
    rounds = [start for start in starts if start + timedelta(14) < demo.today][-ROUNDS:]
    for index, site in enumerate(demo.sites[:-1]):  # The last site was never visited.
        keys = [each.part.key for each in site.standing_countermeasures]
        keys.append(GROUND.get(site.hazards[0], "cut-slope"))
        conditions = {key: demo.chance.choice([1, 1, 1, 2, 2]) for key in keys}
        for start in rounds:
            for key in keys:
                is_worse = demo.chance.random() < (0.42 if start.month == 10 else 0.08)
                conditions[key] = min(5, conditions[key] + is_worse)
            is_last = start == rounds[-1]
            if is_last and index % 13 == 12:
                continue
            visit = _visit(demo, site, start + timedelta(index // 4), conditions)
            if is_last or (start == rounds[-2] and index % 3 == 0):
                _add_photos(demo, visit, max(keys, key=conditions.__getitem__))
            if not (is_last and index % 11 == 7):  # A few wait for their check.
                review.check_visit(demo.people[Role.ENGINEER], visit, version=visit.version)
            _date_back(visit)


def _visit(demo: Demo, site: Site, day: date, conditions: dict[str, int]) -> Inspection:
    sizes = {each.part.key: each.dimensions for each in site.standing_countermeasures}
    worst = max(conditions.values())
    values = {
        "date": day,
        "description": f"{site.description}. Seen on foot from the road.",
        "plan_sketch": demo_pictures.front_sketch(demo.chance),
        "section_sketch": demo_pictures.section_sketch(demo.chance),
        "parts": [
            _part(demo, key, rating, sizes.get(key, "")) for key, rating in conditions.items()
        ],
        "adequacy": "" if not sizes else "adequate" if worst < 5 else "inadequate",
        "evaluation": EVALUATIONS[worst],
    }
    sent = visits.Submission(uuid=uuid4(), site=site, values=values, is_submitted=True)
    return visits.store_visit(demo.people[Role.INSPECTOR], sent)[0]


def _part(demo: Demo, key: str, condition: int, dimensions: str) -> dict[str, Any]:
    questions = list(checklist_for(Part.from_key(key).kind).questions)
    answers = {name: ANSWERS[demo.chance.choice([1, 1, min(condition, 2)])] for name in questions}
    answers[questions[0]] = ANSWERS[min(condition, 4)]
    return {"part": key, "condition": condition, "answers": answers, "dimensions": dimensions}


def _add_photos(demo: Demo, visit: Inspection, worst_part: str) -> None:
    shots = [{"role": "general", "caption": "From the road"}]
    if (visit.condition or 0) >= 3:
        shots.append({"role": "attention", "part": worst_part})
    for details in shots:
        content = demo_pictures.scene(demo.chance, has_defect="part" in details)
        inspector = demo.people[Role.INSPECTOR]
        photos.visit_photos.store(inspector, content, "made-up.jpg", inspection=visit, **details)


def _date_back(visit: Inspection) -> None:
    sent = datetime.combine(visit.date, time(11), UTC)
    row = Inspection.objects.filter(pk=visit.pk)
    row.update(submitted_at=sent)
    row.exclude(checked_at=None).update(checked_at=sent + timedelta(1))
