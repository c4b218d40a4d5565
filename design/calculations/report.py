"""The printed calculation report."""

from common.pdf import Document, Section
from design.calculations.costing import priced_lines
from design.calculations.gaps import gaps_of
from design.calculations.presenting import ResultText
from design.models import Calculation


def calculation_report(calculation: Calculation) -> Document:
    result, heading = calculation.result, calculation.heading
    context = {
        "calculation": calculation,
        "heading": heading,
        "result": result,
        "gaps": gaps_of(calculation),
        "shown": ResultText(result),
        "quantities": priced_lines(result, {}),
    }
    section = Section("design/calculation_report.html", context)
    return Document(f"{calculation} {heading.code}", f"{heading.code}-{result.method}", [section])
