import pytest

from design.methods.wall_type import METHOD
from tests.design.methods.sample_inputs import varied


@pytest.mark.parametrize(
    ("site", "kinds"),
    [
        ({"height_m": 2}, {"gabion", "gravity"}),
        ({"height_m": 4, "foundation": "poor"}, {"gabion", "cantilever"}),
        ({"height_m": 6, "firm_ground_behind": True}, {"masonry", "leaning", "cantilever"}),
        ({"height_m": 12}, {"counterfort"}),
    ],
)
def test_kinds_follow_table_6_2_1(site, kinds):
    assert set(varied(METHOD, **site).values["suitable"]) == kinds | {"reinforced-earth"}
