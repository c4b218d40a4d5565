"""An empty workbook to fill in, for each kind of table."""

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from common.pages.downloads import download
from common.regional import reader_is_abroad
from common.tables.columns import Column
from common.tables.writing import CONTENT_TYPES, Export, workbook_of
from inventory.loading.kinds import loadable


def _others(column: Column) -> str:
    shown = [name for name in column.also if name.isascii() or not reader_is_abroad()]
    return ", ".join(shown[:8])


def template_response(name: str) -> HttpResponse:
    """Send a kind's template. It has only headings, so no example can be loaded by mistake."""
    kind = loadable().get(name)
    if kind is None or not kind.columns:
        raise Http404
    columns = [column for column in kind.columns if not column.is_extra]
    explained = (
        [c.name, _("yes") if c.is_required else _("no"), c.type.explain(), _others(c)]
        for c in columns
    )
    headings = [_("Heading"), _("Required"), _("What to type"), _("Other headings that work")]
    content = workbook_of(
        [
            Export(kind.name, [column.name for column in columns], []),
            Export(_("How to fill it"), headings, explained),
        ]
    )
    return download(content, f"{kind.name}-template.xlsx", CONTENT_TYPES["xlsx"])
