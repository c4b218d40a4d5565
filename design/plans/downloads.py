"""Files that the pages and the API both serve."""

from django.http import HttpResponse

from common.pages.downloads import download
from common.tables.writing import CONTENT_TYPES
from design.models import Plan
from design.plans.workbooks.estimates import estimate_workbook


def workbook(plan: Plan) -> HttpResponse:
    name = f"{plan.site.code}-estimate.xlsx"
    return download(estimate_workbook(plan), name, CONTENT_TYPES["xlsx"])
