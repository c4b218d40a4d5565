"""The printed calculation report."""

from common.pdf import Document, Section
from design.calculations.presenting import Shown
from design.models import Calculation
from design.plans.services.plans import priced_lines


def calculation_report(calculation: Calculation) -> Document:
    result, heading = calculation.result, calculation.heading
    context = {
        "calculation": calculation,
        "heading": heading,
        "result": result,
        "shown": Shown(result),
        "quantities": priced_lines(result, {}),
    }
    section = Section("design/calculation_report.html", context)
    return Document(f"{calculation} {heading.code}", f"{heading.code}-{result.method}", [section])
