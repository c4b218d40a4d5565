"""Whatever the design methods show is in the catalogue, though they mark nothing."""

import pytest

from config.translation import extracting
from config.translation.method_words import has_words
from design.methods import WORKS, all_methods
from design.methods.frame.fields import walk
from design.methods.frame.picks import PICK_LISTS
from design.methods.frame.text import Text, render
from design.methods.render import to_picture
from tests.design.methods.reference_cases import FOLDER, load_cases
from tests.design.methods.sample_inputs import each_method, random_results


@pytest.fixture(scope="module")
def extracted():
    return {key.message for key in extracting.messages("ne")["django"]}


def words_of_method(method):
    yield from (method.title, method.summary, method.length_label)
    yield from (*method.not_checked, *method.departures)
    yield from (output.label for output in method.outputs.values())
    for _path, field in walk(method.fields):
        yield from (field.label, field.help, field.group, *field.choices.values())
    if method.sizer:
        yield method.sizer.searches


def words_of_result(result):
    yield from (*result.warnings, result.no_verdict, *(each.message for each in result.missing))
    for step in result.working:
        yield from (step.heading, step.label)
    for check in result.checks:
        yield from (check.title, check.note)
    for table in result.tables:
        yield from (table.title, *table.columns)
        yield from (cell for row in table.rows for cell in row if isinstance(cell, str | Text))
    for quantity in result.quantities:
        yield from (quantity.work, quantity.label)


def results_of(method):
    yield method.run(method.example)
    if (FOLDER / f"{method.slug}.json").exists():
        cases = load_cases(method.slug)
        yield from (method.run(case["input"]) for case in cases[: 3 if method.slow else None])
    yield from random_results(method, 30)


@each_method
def test_all_that_a_method_shows_is_extracted(method, extracted):
    asked, filled_in = set(), set()

    def record(message):
        asked.add(message)
        return message

    for words in words_of_method(method):
        render(words, record)
    for result in results_of(method):
        typed = str(result.inputs)
        for words in words_of_result(result):
            render(words, record)
            if isinstance(words, Text):
                plain = (value for value in words.values.values() if isinstance(value, str))
                filled_in |= {value for value in plain if value not in typed}
        for figure in result.drawings:
            if figure.kind == "section":
                to_picture(figure, record)
            else:
                for part in (figure.x, figure.y, *figure.series):
                    render(part.label, record)
                render(figure.title, record)

    assert len(asked) > 10
    assert set(filter(has_words, asked)) - extracted - set(all_methods()) == set()
    assert set(filter(has_words, filled_in)) == set(), "A value is never translated."


def test_works_and_pick_lists_are_extracted(extracted):
    words = {work.name for work in WORKS.values()}
    for picks in PICK_LISTS.values():
        words |= {picks.title, picks.source, picks.note, *(label for label, _ in picks.options)}
    assert words - {""} <= extracted


@pytest.mark.parametrize("symbols", ["Pa = {force} kN/m", "F = {fs}", "max({a}, {b})", "kPa"])
def test_symbols_are_not_offered_for_translation(symbols, extracted):
    assert not has_words(symbols)
    assert symbols not in extracted


def test_sentence_that_only_a_saved_calculation_prints_is_still_extracted(extracted):
    assert "Only one scenario was checked. A design must pass them all." in extracted
