import json

from drf_spectacular.generators import SchemaGenerator

from tests.access.schema_facts import RELEASED, facts_of


def test_the_schema_has_lost_nothing_and_requires_nothing_more():
    now = facts_of(SchemaGenerator().get_schema(public=True))
    broken = {}
    for operation, text in json.loads(RELEASED.read_text()).items():
        then, present = set(text.split()), set(now.get(operation, "").split())
        lost = {fact for fact in then - present if not fact.endswith("!")}
        had_parent = {fact for fact in present if f"{fact.rpartition('.')[0]}:object" in then}
        if differences := lost | {fact for fact in had_parent - then if fact.endswith("!")}:
            broken[operation] = differences
    assert broken == {}
