"""Filters for ranks, stations and roles."""

from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from inventory.basemaps.services import online
from inventory.choices import Condition, Rank, Role
from inventory.models import Office, Person
from inventory.stations import station_text

register = template.Library()
register.filter("station", station_text)


@register.filter
def rank_badge(rank: str) -> str:
    """Draw a rank. A letter and a shape, so that colour is never the only sign."""
    meaning = Rank(rank).label if rank else _("Not rated")
    return format_html(
        '<span class="rank rank-{}" title="{}">{}</span>', rank or "none", meaning, rank or "?"
    )


@register.filter
def condition_text(condition: int | None) -> str:
    return f"{condition} {Condition(condition).label}" if condition else _("Not rated")


@register.filter
def condition_badge(condition: int | None) -> str:
    return format_html(
        '<span class="condition condition-{}">{}</span>', condition or 0, condition_text(condition)
    )


@register.filter
def can(person: Person, office: Office | None = None) -> dict[str, bool]:
    """`user|can:office` maps each role to whether the person has it; with no office, anywhere."""
    return {
        role: person.has_role(role, office) if office else bool(person.office_ids(role))
        for role in Role
    }


@register.filter
def has(roles: dict[str, bool], role: Any) -> bool:
    """Look up a role in the result of `can`. As in `{% if user|can:office|has:"engineer" %}`."""
    return roles[role]


@register.simple_tag(takes_context=True)
def allow_online_tiles(context: template.RequestContext) -> str:
    """Note the origins of the online tiles on the request, for its content security policy."""
    request: Any = context.request
    request.tile_origins = [each.origin for each in online(request.user)]
    return ""
