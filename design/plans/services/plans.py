"""Drafting a plan: its lines, designs, layouts and prices."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import delete_as, save_as, save_many_as
from common.pictures.decoding import decode_picture
from design.methods import Result
from design.methods.frame.text import render
from design.models import Calculation, CostSettings, Plan, PlanDesign, PlanLine, PlanPicture, Rate
from design.rates.add_ons import Estimate
from design.rates.models import this_fiscal_year
from design.rates.pricing import add_up, rate_for, take_book_price, works_total
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person

EDITED_FIELDS = [
    *["title", "notes", "resulting_condition", "includes_add_ons"],
    *["plan_sketch", "section_sketch"],
]
MAX_LINES = 500
MAX_PICTURES = 8
MAX_DESIGNS = 20


def lock(plan: Plan) -> None:
    """Inside a transaction: wait for other writers, and bring `plan` up to date."""
    site = plan.site
    try:
        plan.refresh_from_db(from_queryset=Plan.objects.select_for_update())
    except Plan.DoesNotExist:
        raise ConflictError(_("This plan has been deleted.")) from None
    plan.site = site


def require_draft(plan: Plan) -> None:
    if not plan.is_draft:
        message = _("This plan is signed and can’t change. Copy it to make a new draft.")
        raise ConflictError(message, code="signed")


@contextmanager
def _changing(actor: Person | None, plan: Plan, reason: str = "") -> Iterator[None]:
    """Every change to a draft happens in here, and leaves its totals right."""
    require(actor, Role.ENGINEER, plan.office)
    with transaction.atomic():
        lock(plan)
        require_draft(plan)
        yield
        lines = list(PlanLine.objects.filter(plan=plan))
        if len(lines) > MAX_LINES:
            raise ValidationError(_("A plan can have %(most)d lines.") % {"most": MAX_LINES})
        add_up(plan, lines, CostSettings.of(plan.office).add_ons)
        save_as(plan, actor, reason)


@transaction.atomic
def save_plan(actor: Person | None, plan: Plan, reason: str = "") -> Plan:
    """Start a draft, or store the fields of one that a person may edit."""
    if plan.pk:
        edited = {field: getattr(plan, field) for field in EDITED_FIELDS}
        with _changing(actor, plan, reason):
            for field, value in edited.items():
                setattr(plan, field, value)
        return plan
    require(actor, Role.ENGINEER, plan.office)
    if plan.site.retired_on:
        raise ValidationError(_("%(site)s is retired.") % {"site": plan.site})
    plan.planner, plan.planned_on = actor, plan.office.regional.today()
    plan.fiscal_year = plan.fiscal_year or this_fiscal_year(plan.office)
    add_up(plan, [], CostSettings.of(plan.office).add_ons)
    return save_as(plan, actor, reason)


@transaction.atomic
def delete_plan(actor: Person | None, plan: Plan) -> None:
    require(actor, Role.ENGINEER, plan.office)
    lock(plan)
    require_draft(plan)
    delete_as(plan, actor)


@transaction.atomic
def copy_plan(actor: Person | None, plan: Plan) -> Plan:
    """A new draft with the same lines, prices, designs and layouts."""
    draft = Plan(site=plan.site, fiscal_year=plan.fiscal_year)
    for field in EDITED_FIELDS:
        setattr(draft, field, getattr(plan, field))
    draft.title = (_("Copy of %(title)s") % {"title": plan.title})[:120]
    save_plan(actor, draft)
    with _changing(actor, draft):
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


def save_line(actor: Person | None, line: PlanLine) -> PlanLine:
    """A line with a code takes from the rate book whatever it leaves empty."""
    plan = line.plan
    with _changing(actor, plan):
        saved = PlanLine.objects.filter(pk=line.pk).first() if line.pk else None
        if line.pk and (saved is None or saved.plan_id != plan.pk):
            raise ValidationError(_("This line is no longer in this plan."))
        line.code = line.code.strip().lower()
        if saved and saved.design_id and _measure(saved) != _measure(line):
            raise ValidationError(_("This line is measured by a design. Change the design."))
        book = Rate.objects.book(plan.office, plan.fiscal_year)
        if rate := book.get(line.code):
            line.work, line.unit = line.work or rate.work, line.unit or rate.unit
        _price(line, saved, book)
        save_as(line, actor)
    return line


def _measure(line: PlanLine) -> tuple[object, ...]:
    return line.code, line.unit, line.quantity, line.working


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


def delete_line(actor: Person | None, line: PlanLine) -> None:
    with _changing(actor, line.plan, _("Line removed: %(work)s") % {"work": line.work}):
        if line.design_id:
            raise ValidationError(_("This line is measured by a design. Remove the design."))
        delete_as(line, actor)


def priced_lines(result: Result, book: dict[str, Rate]) -> list[PlanLine]:
    """A design's quantities as unsaved lines. A work with no rate has no price."""
    lines = []
    for each in result.quantities:
        label = render(each.label, _)
        line = PlanLine(
            code=each.code,
            work=f"{_(each.work)}: {label}" if label else _(each.work),
            unit=each.unit,
            quantity=Decimal(f"{each.quantity:.3f}"),
            working=" = ".join(dict.fromkeys(filter(None, [each.formula, each.numbers]))),
        )
        if line.quantity:
            take_book_price(line, book)
            lines.append(line)
    return lines


def add_design(
    actor: Person | None, plan: Plan, calculation: Calculation, from_m: int | None = None
) -> PlanDesign:
    """Bring in a calculation's quantities, priced. It starts where the site does, unless told."""
    with _changing(actor, plan, _("Design added: %(name)s") % {"name": calculation}):
        if calculation.site_id != plan.site_id:
            raise ValidationError({"calculation": _("This calculation is for another site.")})
        start = plan.site.from_m if from_m is None else from_m
        if not plan.site.from_m - 2000 <= start <= plan.site.until_m + 2000:
            raise ValidationError({"from_m": _("This is more than 2 km from the site.")})
        designs = PlanDesign.objects.filter(plan=plan)
        if designs.filter(calculation=calculation, from_m=start).exists():
            raise ValidationError(_("This design is in the plan already, at the same station."))
        if designs.count() >= MAX_DESIGNS:
            raise ValidationError(_("A plan can have %(most)d designs.") % {"most": MAX_DESIGNS})
        design = designs.create(plan=plan, calculation=calculation, from_m=start)
        lines = priced_lines(calculation.result, Rate.objects.book(plan.office, plan.fiscal_year))
        for line in lines:
            line.plan, line.design = plan, design
            line.clean_fields(exclude=["plan", "design"])
        save_many_as(lines, actor)
    return design


def remove_design(actor: Person | None, design: PlanDesign) -> None:
    with _changing(actor, design.plan, _("Design removed: %(name)s") % {"name": design}):
        for line in design.lines.all():
            delete_as(line, actor)
        design.delete()


def add_picture(
    actor: Person | None, plan: Plan, layout: str, content: bytes, name: str
) -> PlanPicture:
    require(actor, Role.ENGINEER, plan.office)
    picture = PlanPicture(plan=plan, layout=layout)
    decoded = decode_picture(content, name=name)
    with picture.storing(decoded), _changing(actor, plan, _("Picture added")):
        if PlanPicture.objects.filter(plan=plan).count() >= MAX_PICTURES:
            raise ValidationError(_("A plan can have %(most)d pictures.") % {"most": MAX_PICTURES})
        picture.full_clean()
        picture.save()
    return picture


def delete_picture(actor: Person | None, picture: PlanPicture) -> None:
    with _changing(actor, picture.plan, _("Picture removed")):
        picture.delete()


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
    """What the rate book of `year` would change. Prices that were given by hand stay."""
    year = year or this_fiscal_year(plan.office)
    book = Rate.objects.book(plan.office, year)
    changes, lines = [], []
    for before in PlanLine.objects.filter(plan=plan):
        after = copy.copy(before)
        if not before.has_own_price:
            take_book_price(after, book)
        lines.append(after)
        if any(
            getattr(before, f) != getattr(after, f) for f in ("unit_price", "has_made_up_price")
        ):
            changes.append(PriceChange(before, after))
    return Repricing(year, changes, plan.total, Estimate.of(works_total(lines), plan.add_ons).total)


def reprice(actor: Person | None, plan: Plan, year: int | None = None) -> Repricing:
    with _changing(actor, plan, _("Repriced")):
        repricing = preview_repricing(plan, year)
        lines = [change.after for change in repricing.changes]
        save_many_as(lines, actor, _("Repriced"), fields=["unit_price", "has_made_up_price"])
        plan.fiscal_year = repricing.fiscal_year
    return repricing
