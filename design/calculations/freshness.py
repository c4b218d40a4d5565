"""Whether a saved calculation still stands: its method, and all that fed it, are unchanged."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_noop

from design.calculations.models import Feeder
from design.methods import all_methods
from design.methods.frame.result import RUN_AGAIN
from design.methods.frame.text import Text
from design.models import Calculation, PlanDesign
from inventory.models import Site

NEW_VERSION = Text(template=gettext_noop("The method has changed since. Run it again."))
FEEDER_REPLACED = gettext_noop("“{name}”, which fed it, was replaced or deleted. Run it again.")
FEEDER_OUT_OF_DATE = gettext_noop("“{name}”, which fed it, is out of date. Run that again first.")


@dataclass(frozen=True)
class Freshness:
    """Judges a site's calculations, either within one plan or for the site as a whole."""

    calculations: Sequence[Calculation]  # All of the site's, newest first.
    placed: Collection[int]  # The keys of those in the plan, or in any of the site's plans.
    is_one_plan: bool = False

    @classmethod
    def of_site(cls, site: Site) -> "Freshness":
        placed = PlanDesign.objects.filter(plan__site=site).values_list("calculation", flat=True)
        return cls(list(site.calculations.in_brief()), set(placed))

    def successor(self, feeder: Feeder) -> Calculation | None:
        """Find what stands for a feeder now, which is the feeder itself unless it was replaced.

        What is in a plan stands, so that a later alternative does not outdate an earlier one.
        """
        alike = [each for each in self.calculations if each.method == feeder.method]
        # Its own row follows a road that is measured again, and the copy in `feeder` does not.
        station = next((each.from_m for each in alike if each.uuid == feeder.uuid), feeder.from_m)
        placed = [each for each in alike if each.pk in self.placed]
        candidates = [each for each in placed if each.uuid == feeder.uuid]
        if self.is_one_plan:
            candidates += sorted(placed, key=lambda each: each.from_m != station)
        candidates += [each for each in alike if each.from_m == station]
        return next(iter(candidates), None)

    def out_of_date(self, calculation: Calculation) -> Text | None:
        """Say why a calculation is out of date, if it is."""
        if calculation.before_verdicts:
            return RUN_AGAIN.message
        if calculation.version != all_methods()[calculation.method].version:
            return NEW_VERSION
        for feeder in calculation.feeders:
            successor = self.successor(feeder)
            if successor is None or successor.uuid != feeder.uuid:
                return Text(template=FEEDER_REPLACED, values={"name": feeder.name})
            if self.out_of_date(successor):
                return Text(template=FEEDER_OUT_OF_DATE, values={"name": feeder.name})
        return None
