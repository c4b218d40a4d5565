"""Pages of long lists."""

from typing import Any

from django.core import paginator
from django.db.models import Exists, Max, OuterRef, QuerySet

LONG = 2000


class Paginator(paginator.Paginator[Any]):
    """Of a long list it sorts only the keys, and then reads one page's rows with their joins.

    A model with an index that leads its usual order says `is_listed_by_index = True`.
    """

    def page(self, number: Any) -> paginator.Page[Any]:
        page, rows = super().page(number), self.object_list
        if isinstance(rows, QuerySet) and self.count > LONG and _is_plain(rows):
            keys = self._sortable(rows).values_list("pk", flat=True)
            chosen = list(keys[page.start_index() - 1 : page.end_index()])
            found = {row.pk: row for row in rows.filter(pk__in=chosen).order_by()}
            page.object_list = [found[key] for key in chosen if key in found]
        return page

    def _sortable(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Drop the joins from the query that finds a page's keys.

        SQLite sorts all that a join finds. With no join it walks the index, and stops early.
        """
        if rows.query.order_by or not getattr(rows.model, "is_listed_by_index", False):
            return rows
        table: QuerySet[Any] = rows.model._base_manager.all()
        if 2 * self.count < table.aggregate(last=Max("pk"))["last"]:
            return rows  # It might walk past most of the table.
        return table.filter(Exists(rows.filter(pk=OuterRef("pk"))))


def _is_plain(rows: QuerySet[Any]) -> bool:
    query = rows.query
    is_of_values = query.values_select or not query.default_cols
    return not (is_of_values or query.is_sliced or query.combinator or query.distinct)
