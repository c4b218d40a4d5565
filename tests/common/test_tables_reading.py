"""Finding the table in a file, and refusing one that is too large or damaged."""

import io
import zipfile

import pytest
from django.core.exceptions import ValidationError

from common.tables import limits
from common.tables.columns import Column, Date, Number, Words
from common.tables.questions import Answers, UnansweredError
from common.tables.reading import read_table
from tests import spreadsheets
from tests.spreadsheets import ods, ods_cell, xlsx, zipped

COLUMNS = [
    Column("name", True, also=["नाम"], repeats=True),
    Column("depth_m", True, type=Number(), unit="m"),
    Column("cost", type=Number(), unit="money"),
    Column("date", type=Date()),
    Column("colour", type=Words([("red", "Red"), ("sky-blue", "Sky blue")], is_list=True)),
    Column("note"),
]


def read(content, answers=None, **given):
    answers = answers or Answers(given)
    table = read_table(content.encode() if isinstance(content, str) else content, COLUMNS, answers)
    answers.settle()
    return table


def column(name, content, **given):
    return [row.optional(name, str) for row in read(content, **given).rows]


def test_titles_totals_and_repeated_headings_are_left_out_and_named():
    answers = Answers()
    table = read(
        "Road office, Bharatpur\n\nName,Depth,Owner\n1,2,3,4\na,1,x\n,,\nName,Depth,Owner\nb,2,y\n"
        "Total,3\nPrepared by: Sita\n",
        answers,
    )
    assert [(row.number, row.cells["name"]) for row in table.rows] == [(5, "a"), (8, "b")]
    assert table.unknown_columns == ["Owner"]
    assert answers.notes == ["These rows hold totals or notes, and were not read: 4, 9, 10."]


def test_a_row_that_only_mentions_a_total_is_read():
    assert column("name", "name,depth_m,note\nTotal station,1,Total\n") == ["Total station"]


def test_units_in_headings_and_cells_are_converted():
    rows = read("नाम,Depth (cm),Cost (Rs. in lakh)\na,250,12.5\nb,3 m,1 crore\n").rows
    assert [(row.cells["depth_m"], row.cells["cost"]) for row in rows] == [
        ("2.5", "1250000"),
        ("3", "10000000"),
    ]


def test_a_row_of_units_belongs_to_the_headings():
    assert column("depth_m", "name,depth\n,(mm)\na,1500\n") == ["1.5"]


@pytest.mark.parametrize(
    ("content", "depths"),
    [
        ("name;depth\na;1,250\nb;2,5\n", ["1.25", "2.5"]),
        ("name;depth\na;1.250\nb;2,5\n", ["1250", "2.5"]),
        ('name,depth\na,"1,250"\nb,2.5\n', ["1250", "2.5"]),
        ("name;depth;cost\na;1,250;3,50\n", ["1.25"]),
        ("name,depth\na,1.250\n", ["1.25"]),
        (xlsx([["name", "depth"], ["a", 1.125], ["b", "2,5"]]), ["1.125", "2.5"]),
    ],
)
def test_the_decimal_mark_is_decided_for_the_column(content, depths):
    assert column("depth_m", content) == depths


@pytest.mark.parametrize("content", ["name\tdepth\na\t1,250\n", "name;depth\na;1.250\n"])
def test_a_decimal_mark_that_cannot_be_told_is_asked(content):
    with pytest.raises(UnansweredError, match="--decimal-mark"):
        read(content)
    both = {column("depth_m", content, decimal_mark=mark)[0] for mark in ("point", "comma")}
    assert both == {"1250", "1.25"}


def test_a_slip_in_grouping_is_not_read_as_a_decimal_comma():
    with pytest.raises(ValidationError, match="12,50"):
        column("cost", 'name,depth,cost\na,1,"1,20,000"\nb,1,"12,50"\n')


def test_words_are_known_by_their_names_and_an_unknown_one_can_be_explained():
    content = "name;depth;colour\na;1;SKY BLUE / Reds\nb;1;rato\n"
    with pytest.raises(ValidationError, match="“rato” is not one of red, sky-blue"):
        column("colour", content)
    rows = read(content, Answers(words={"Rato": "red"})).rows
    assert [row.cells["colour"] for row in rows] == ["sky-blue;red", "red"]


def test_merged_cells_and_ditto_marks_repeat_their_value():
    rows = [["name", "depth"], ["a", 1], ["", 2], ['"', 3]]
    tall = ods_cell("a", 'table:number-rows-spanned="2"')
    as_ods = [
        rows[0],
        f"<table:table-row>{tall}{ods_cell(1)}</table:table-row>",
        f"<table:table-row><table:covered-table-cell/>{ods_cell(2)}</table:table-row>",
        rows[3],
    ]
    for content in (xlsx(rows, merged=["A2:A3"]), ods(as_ods)):
        assert column("name", content) == ["a", "a", "a"]


def test_an_empty_cell_is_the_one_above_only_when_told():
    content = "name,depth\na,1\n,2\n"
    assert column("name", content) == ["a", None]
    assert column("name", content, empty_cells="as-above") == ["a", "a"]


def test_of_several_sheets_the_one_that_fits_is_read_and_two_are_asked_about():
    cover, first, second = (
        [["Register"]],
        [["name", "depth"], ["a", 1]],
        [["depth", "name"], [2, "b"]],
    )
    assert column("name", xlsx(cover, first)) == ["a"]
    with pytest.raises(UnansweredError, match="--sheet all / --sheet Sheet2 / --sheet Sheet3"):
        read(xlsx(cover, first, second))
    assert column("name", xlsx(cover, first, second), sheet="all") == ["a", "b"]
    assert column("name", xlsx(cover, first, second), sheet="sheet3") == ["b"]


@pytest.mark.parametrize("cell", ["=1+1", "#DIV/0!"])
def test_a_formula_with_no_value_is_not_read_as_empty(cell):
    with pytest.raises(ValidationError, match="formula"):
        column("cost", xlsx([["name", "depth", "cost"], ["a", 1, cell]]))


def test_an_unquoted_comma_is_caught():
    (row,) = read("name,depth,note\na,1,cracks, and water\n").rows
    assert "“and water” lies under no heading" in row.fault


def test_a_line_of_mixed_encodings_is_refused():
    content = "name,depth\nपहिरो गएको ".encode() + "45°,2\n".encode("cp1252")
    with pytest.raises(ValidationError, match="mixes encodings"):
        read(content)


def test_the_real_file_with_a_byte_order_mark_has_its_first_column(real_data):
    content = (real_data / "dhm_kaski_4_stations_daily_2015_2022_mdy.csv").read_bytes()
    rows = read_table(content, [Column("time", True, type=Date())]).rows
    assert [row.cells["time"] for row in rows[:2]] == ["2015-01-01", "2015-01-02"]
    assert len(rows) == 2769


def with_sheet(xml):
    with zipfile.ZipFile(io.BytesIO(xlsx([["name"]]))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    return zipped(
        files | {"xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{xml}</sheetData></worksheet>"}
    )


def far_corner():
    return with_sheet('<row><c r="A1"><v>1</v></c></row><row><c r="ALK400000"><v>1</v></c></row>')


def repeated_cells():
    wide = ods_cell(1, 'table:number-columns-repeated="900"')
    return ods([f'<table:table-row table:number-rows-repeated="400000">{wide}</table:table-row>'])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"name,colour\na,red\n", "lacks depth_m"),
        (lambda: b"name,Depth,DEPTH\na,1,2\n", "depth_m twice"),
        (lambda: b'name,depth\n"a,1\nb,2\n', "Row 2 .* quotation mark"),
        (lambda: b"%PDF-1.7", "neither a CSV file nor a workbook"),
        (lambda: bytes(range(256)), "not text"),
        (lambda: xlsx([["name"]])[:900], "damaged"),
        (lambda: spreadsheets.xls([["name"]])[:900], "damaged"),
        (far_corner, "10,000,000 cells"),
        (repeated_cells, "10,000,000 cells"),
        (lambda: b"name,depth\n" + b"a," * 2000, "1,000 columns"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(make, cause):
    with pytest.raises(ValidationError, match=cause):
        read(make())


def test_the_limits_on_size_rows_and_unpacked_size(monkeypatch, settings):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    settings.MAX_UPLOAD_BYTES = 2**20
    assert len(read("name,depth\n" + "a,1\n" * 100).rows) == 100
    for content, cause in [
        ("name,depth\n" + "a,1\n" * 200, "more than 100 rows"),
        ("a" * (2**20 + 1), "limit of 1 MB"),
        (with_sheet(" " * 2**21), "unpacks to more than 1 MB"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            read(content)
