"""Filters and tags that every template has."""

import secrets
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import template
from django.forms import BoundField
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from common import calendars, money
from common.money_words import money_in_words
from common.pages.resends import KEY_FIELD
from common.pictures import sketches
from common.regional import Regional

register = template.Library()


@register.filter(name="money")
def money_filter(amount: Decimal | None, regional: Regional) -> str:
    return "–" if amount is None else money.money_text(amount, regional)


register.filter("in_words", money_in_words)


@register.filter
def amount(value: Decimal | None, regional: Regional) -> str:
    """Write money with no currency, for a column whose heading names it."""
    return "–" if value is None else money.amount_text(value, regional)


@register.filter
def number(value: Decimal | float | None, regional: Regional | None = None) -> str:
    if value is None:
        return "–"
    text = money.plain_number(value)
    return money.grouped(text, regional) if regional else text


@register.filter
def day(value: date | None, regional: Regional) -> str:
    """Write the date in the office's calendars; of a moment, its local date."""
    if isinstance(value, datetime):
        value = regional.local(value).date()
    return calendars.date_text(value, regional) if value else "–"


@register.filter
def stacked_day(value: date | None, regional: Regional) -> str:
    """Write a date for narrow columns: the second calendar goes below the first."""
    if isinstance(value, datetime):
        value = regional.local(value).date()
    if value is None:
        return "–"
    return format_html(
        '<span class="text-nowrap">{}</span><small class="second-date">{}</small>',
        calendars.western_text(value),
        calendars.bikram_sambat_text(value) if regional.uses_bikram_sambat else "",
    )


@register.filter
def moment(value: datetime, regional: Regional) -> str:
    local = regional.local(value)
    return f"{calendars.western_text(local.date())}, {local:%H:%M}"


@register.inclusion_tag("common/sketch.svg")
def sketch(strokes: list[dict[str, Any]], label: str) -> dict[str, Any]:
    paths = sketches.svg_paths(strokes)
    return {"paths": paths, "label": label, "width": sketches.WIDTH, "height": sketches.HEIGHT}


@register.inclusion_tag("common/sort_heading.html", takes_context=True)
def sort_heading(context: Any, key: str, label: str, css: str = "") -> dict[str, Any]:
    """Draw a column heading that sorts the list through `?sort=`, and reverses it when pressed
    again.
    """
    request = context["request"]
    current = request.GET.get("sort", "")
    return {
        "request": request,
        "label": label,
        "css": css,
        "direction": {key: "ascending", f"-{key}": "descending"}.get(current),
        "next": f"-{key}" if current == key else key,
    }


@register.filter
def any_value(fields: list[BoundField]) -> bool:
    return any(field.value() for field in fields)


@register.simple_tag(takes_context=True)
def post_tokens(context: Any) -> str:
    """Write what every form that posts needs: the CSRF token, and its key against resends."""
    key = format_html('<input type="hidden" name="{}" value="{}">', KEY_FIELD, secrets.token_hex())
    return CsrfTokenNode().render(context) + key
