from datetime import date, time

import pytest

from common.pages import paging
from inspections.models import Inspection


@pytest.mark.parametrize("order", [(), ("time", "pk")])
@pytest.mark.parametrize("least", [1, 4])
def test_a_long_list_has_the_same_pages(send_visit, viewer, monkeypatch, order, least):
    for number in range(11):
        hour = time(number) if number % 2 else None
        send_visit(1 + number % 5, date(2026, 10, 1 + number % 3), time=hour)
    rows = Inspection.objects.visible_to(viewer).with_site().filter(condition__gte=least)
    rows = rows.order_by(*order) if order else rows
    monkeypatch.setattr(paging, "LONG", 2)
    assert [row for page in paging.Paginator(rows, 3) for row in page] == list(rows.all())
