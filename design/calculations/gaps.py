"""The checks that a calculation lacks, and the waivers of them."""

from datetime import date

from design.methods.frame.result import RUN_AGAIN
from design.methods.frame.text import Text
from design.models import Calculation
from inventory.sites.snapshots import Signer, Stored


class Gap(Stored):
    """A missing check. It has a reason, a signer and a date if it was waived."""

    key: str
    message: Text
    reason: str = ""
    signer: Signer = Signer()
    waived_on: date | None = None


def gaps_of(calculation: Calculation) -> list[Gap]:
    waived = {
        each.key: {"reason": each.reason, "signer": each.signer, "waived_on": each.waived_on}
        for each in calculation.waivers.all()
    }
    return [
        Gap.model_validate({"key": each.key, "message": each.message} | waived.get(each.key, {}))
        for each in calculation.result.missing
        if each != RUN_AGAIN
    ]
