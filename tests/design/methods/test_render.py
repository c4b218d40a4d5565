from io import StringIO
from xml.etree.ElementTree import fromstring

import ezdxf
import pytest

from design.calculations.charts import chart_of
from design.methods import get_method
from design.methods.frame import Dimension, Drag, Handle, Label, Polygon, Section, rectangle
from design.methods.render import to_picture
from design.methods.render.dxf import to_dxf
from tests.design.methods.sample_inputs import each_method, random_results, varied

SVG = "{http://www.w3.org/2000/svg}"
BLOCK = Section(
    title="Block",
    shapes=(
        Polygon(points=rectangle(0, 0, 2, 1), material="concrete"),
        Dimension(start=(0, 0), end=(2, 1), along="x", lane=-2),
        Dimension(start=(0, 0), end=(2, 1), along="y"),
        Dimension(start=(0, 0), end=(2, 1)),
        Label(at=(1, 0.25), text="Wall"),
        Handle(at=(2, 1), x=Drag(field="width_m")),
    ),
)


def texts(svg):
    return [element.text for element in fromstring(svg).iter(f"{SVG}text")]


def read_dxf(section):
    return ezdxf.read(StringIO(to_dxf(section).decode()))


@each_method
def test_every_drawing_is_well_formed_and_holds_its_labels(method):
    for result in [method.run(method.example), *random_results(method, 15, seed=3)]:
        for figure in result.drawings:
            if figure.kind == "chart":
                assert len(chart_of(figure).across.ticks) > 1
                assert "<polyline" in chart_of(figure).html()
                continue
            picture = to_picture(figure)
            assert texts(picture.svg) == [label.text for label in picture.labels]
            assert texts(picture.bare_svg) == []
            assert all(0 < x < 100 and 0 < y < 100 for _, x, y, _ in picture.labels)
            assert max(picture.width, picture.height) < 1500


@each_method
def test_every_section_is_a_clean_dxf(method):
    for figure in method.run(method.example).drawings:
        if isinstance(figure, Section):
            audit = read_dxf(figure).audit()
            assert (audit.errors, audit.fixes) == ([], [])


def test_dimensions_read_true_metres_in_both_formats():
    expected = ["2.00", "1.00", "2.24"]  # The diagonal is √5.
    assert texts(to_picture(BLOCK).svg) == [*expected, "Wall"]
    dimensions = read_dxf(BLOCK).modelspace().query("DIMENSION")
    assert [d.get_geometry_block().query("MTEXT")[0].text for d in dimensions] == expected


def test_handles_and_labels_are_placed_to_scale():
    picture = to_picture(BLOCK)
    handle, label = picture.handles[0], picture.labels[-1]
    across = (handle.x_percent - label.x_percent) / 100 * picture.width
    up = (label.y_percent - handle.y_percent) / 100 * picture.height
    assert (across * picture.metres_per_pixel, up * picture.metres_per_pixel) == pytest.approx(
        (1, 0.75), abs=0.001
    )


def test_markup_in_a_name_stays_text():
    name = '<script>alert("x")</script> & {co}'
    figure, _section = varied(get_method("catch-fence"), post_name=name).drawings
    svg = to_picture(figure).svg
    assert "<script" not in svg
    assert name in texts(svg)


def test_words_are_translated():
    picture = to_picture(BLOCK, lambda words: {"Wall": "पर्खाल", "Block": "खण्ड"}[words])
    assert (picture.title, picture.labels[-1].text) == ("खण्ड", "पर्खाल")
