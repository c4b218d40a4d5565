"""Drafting a plan: its lines, layouts and prices."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import delete_as, save_as, save_many_as
from design.calculations.services import require_in_use
from design.models import CostSettings, Plan, PlanLine, PlanPicture, Rate
from design.plans.models import EFFECT_FIELDS
from design.rates.add_ons import Estimate
from design.rates.book import book_of
from design.rates.models import this_fiscal_year
from design.rates.pricing import add_up, rate_for, take_book_price, works_total
from inventory.choices import Role
from inventory.models import Person
from inventory.photos.services import PhotoService
from inventory.writing import NO_CHANGES, Changes, apply, delete, editing, lock_as

COPIED_FIELDS = [
    *["notes", "includes_add_ons", "plan_sketch", "section_sketch"],
    *EFFECT_FIELDS,
]
PRICED_FIELDS = ["unit_price", "has_made_up_price", "analysis_data", "clause"]
MAX_LINES = 500
MAX_PICTURES = 8


def require_draft(plan: Plan) -> None:
    if not plan.is_draft:
        message = _("This plan is signed and can’t change. Copy it to make a new draft.")
        raise ConflictError(message, code="signed")


@contextmanager
def changing_draft(actor: Person | None, plan: Plan, reason: str = "") -> Iterator[None]:
    """Change a draft's parts under its lock, then total it again and give it a new version."""
    with transaction.atomic():
        lock_as(actor, plan, Role.ENGINEER)
        require_draft(plan)
        yield
        _add_up(plan)
        save_as(plan, actor, reason)


def _add_up(plan: Plan) -> None:
    lines = list(PlanLine.objects.filter(plan=plan)) if plan.pk else []
    if len(lines) > MAX_LINES:
        raise ValidationError(_("A plan can have %(most)d lines.") % {"most": MAX_LINES})
    add_up(plan, lines, CostSettings.of(plan.office).add_ons)


def save_plan(
    actor: Person | None, plan: Plan, changes: Changes = NO_CHANGES, reason: str = ""
) -> Plan:
    """Start a draft, or change one."""
    with editing(actor, plan, Role.ENGINEER, changes, reason) as stored:
        if stored:
            require_draft(stored)
            if plan.site_id != stored.site_id:
                raise ValidationError({"site": _("A plan stays with its site.")})
        else:
            require_in_use(plan.site)
            plan.planner, plan.planned_on = actor, plan.office.regional.today()
            plan.fiscal_year = plan.fiscal_year or this_fiscal_year(plan.office)
        _add_up(plan)
    return plan


@transaction.atomic
def delete_plan(actor: Person | None, plan: Plan) -> None:
    lock_as(actor, plan, Role.ENGINEER)
    require_draft(plan)
    delete_as(plan, actor)


@transaction.atomic
def copy_plan(actor: Person | None, plan: Plan) -> Plan:
    """Make a new draft with the same lines, prices, designs and layouts."""
    lock_as(actor, plan, Role.ENGINEER)
    draft = Plan(site=plan.site, fiscal_year=plan.fiscal_year)
    for field in COPIED_FIELDS:
        setattr(draft, field, getattr(plan, field))
    draft.title = (_("Copy of %(title)s") % {"title": plan.title})[:120]
    save_plan(actor, draft)
    with changing_draft(actor, draft):
        designs = {
            each.pk: draft.designs.create(calculation_id=each.calculation_id, from_m=each.from_m)
            for each in plan.designs.all()
        }
        lines = list(PlanLine.objects.filter(plan=plan))
        for line in lines:
            line.pk, line.plan, line.design = None, draft, designs.get(line.design_id or 0)
        save_many_as(lines, actor)
        for picture in PlanPicture.objects.filter(plan=plan):
            picture.pk, picture.uuid, picture.plan = None, uuid4(), draft
            picture.save()
    return draft


def save_line(actor: Person | None, line: PlanLine, changes: Changes = NO_CHANGES) -> PlanLine:
    """Add or change a line. One with a code takes from the rate book whatever it leaves empty."""
    plan = line.plan if line.pk else apply(line, changes).plan
    with changing_draft(actor, plan), editing(actor, line, Role.ENGINEER, changes) as stored:
        if line.plan_id != plan.pk:
            raise ValidationError({"plan": _("A line stays in its plan.")})
        line.code = line.code.strip().lower()
        if stored and stored.design_id and _measure(stored) != _measure(line):
            raise ValidationError(_("This line is measured by a design. Change the design."))
        book = book_of(plan.office, plan.fiscal_year)
        if rate := book.get(line.code):
            line.work, line.unit = line.work or rate.work, line.unit or rate.unit
        _take_dimensions(line, stored)
        _price(line, stored, book)
    return line


def _measure(line: PlanLine) -> tuple[object, ...]:
    return line.code, line.unit, line.quantity, line.working, line.dimensions


def _take_dimensions(line: PlanLine, saved: PlanLine | None) -> None:
    """Let the quantity follow the dimensions, unless it was typed just now."""
    stated: Any = line.quantity
    if saved and saved.quantity == stated and any(line.dimensions):
        stated = None
    line.quantity = line.quantity_in(line.unit, stated)


def _price(line: PlanLine, saved: PlanLine | None, book: dict[str, Rate]) -> None:
    rate = rate_for(line, book)
    is_untouched = saved is not None and saved.unit_price == line.unit_price
    if saved and is_untouched and not saved.has_own_price:
        if (saved.code, saved.unit) != (line.code, line.unit) or line.unit_price is None:
            take_book_price(line, book)
    elif line.unit_price is None or (rate and rate.unit_price == line.unit_price):
        take_book_price(line, book)
    else:
        line.has_own_price, line.has_made_up_price = True, False
        line.analysis_data = None


def delete_line(actor: Person | None, line: PlanLine) -> None:
    with changing_draft(actor, line.plan, _("Line removed: %(work)s") % {"work": line.work}):
        if line.design_id:
            raise ValidationError(_("This line is measured by a design. Remove the design."))
        delete(actor, line, Role.ENGINEER)


class PlanPictures(PhotoService[PlanPicture]):
    @contextmanager
    def adding(self, actor: Person | None, photo: PlanPicture) -> Iterator[None]:
        with changing_draft(actor, photo.plan, _("Picture added")):
            if PlanPicture.objects.filter(plan=photo.plan).count() >= MAX_PICTURES:
                message = _("A plan can have %(most)d pictures.")
                raise ValidationError(message % {"most": MAX_PICTURES})
            yield

    @contextmanager
    def removing(self, actor: Person | None, photo: PlanPicture) -> Iterator[None]:
        with changing_draft(actor, photo.plan, _("Picture removed")):
            yield


pictures = PlanPictures(PlanPicture, "plan", Role.ENGINEER)


@dataclass(frozen=True)
class PriceChange:
    before: PlanLine
    after: PlanLine

    @property
    def difference(self) -> Decimal:
        return (self.after.amount or Decimal(0)) - (self.before.amount or 0)


@dataclass(frozen=True)
class Repricing:
    fiscal_year: int
    changes: list[PriceChange]
    old_total: Decimal
    new_total: Decimal

    @property
    def difference(self) -> Decimal:
        return self.new_total - self.old_total


def preview_repricing(plan: Plan, year: int | None = None) -> Repricing:
    """Work out what the rate book of `year` would change. Prices given by hand stay."""
    year = year or this_fiscal_year(plan.office)
    book = book_of(plan.office, year)
    changes, lines = [], []
    for before in PlanLine.objects.filter(plan=plan):
        after = copy.copy(before)
        if not before.has_own_price:
            take_book_price(after, book)
        lines.append(after)
        if any(getattr(before, name) != getattr(after, name) for name in PRICED_FIELDS):
            changes.append(PriceChange(before, after))
    return Repricing(year, changes, plan.total, Estimate.of(works_total(lines), plan.add_ons).total)


def reprice(actor: Person | None, plan: Plan, year: int | None = None) -> Repricing:
    with changing_draft(actor, plan, _("Repriced")):
        repricing = preview_repricing(plan, year)
        lines = [change.after for change in repricing.changes]
        save_many_as(lines, actor, _("Repriced"), fields=PRICED_FIELDS)
        plan.fiscal_year = repricing.fiscal_year
    return repricing
