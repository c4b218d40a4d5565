"""Filters for the words, checks and units of designs."""

from django import template

from design.calculations.presenting import check_text, words
from design.rates.names import unit_name

register = template.Library()
register.filter(words)
register.filter(check_text)
register.filter(unit_name)
