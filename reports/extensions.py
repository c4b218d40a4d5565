from django.utils.translation import gettext_lazy as _

from common import jobs
from common.extensions import MenuItem, Panel, main_menu, stylesheets
from common.jobs import periodic
from design.registries import plan_panels
from inventory import registries
from inventory.loading.kinds import kinds
from reports.budget import files as budget
from reports.budget import panels as budget_panels
from reports.budget.services import ORDER_JOB, SAVE_JOB
from reports.dashboard import rated_years
from reports.models import PlanRule, RiskSettings
from reports.printing import files as results
from reports.printing.catalogue import REPORT_JOB
from reports.printing.services import ISSUE_JOB
from reports.risk import panels as risk_panels

stylesheets.add("reports/pages.css")
main_menu.add(MenuItem(_("Today"), "home", covers=("/today/",)), order=10)
main_menu.add(MenuItem(_("Reports"), "results", covers=("/reports/", "/programmes/")), order=80)
for kind in (results.KIND, budget.PRIORITY, budget.PROGRAMME):
    kinds.add(kind, order=80)
for job in (REPORT_JOB, ISSUE_JOB, SAVE_JOB, ORDER_JOB, rated_years.RECOUNT):
    jobs.kinds.add(job)
periodic.steps.add(periodic.Step("rated-years", rated_years.start_if_due, is_chore=True), order=87)
registries.site_actions.add(Panel("reports/site_sheets.html"), order=40)
registries.site_side_panels.add(Panel("reports/site_risk.html", risk_panels.site_risk), order=70)
registries.office_panels.add(
    Panel("reports/office_assumptions.html", risk_panels.assumptions), order=80
)
registries.office_histories.add(lambda office: RiskSettings.history.filter(office_id=office.pk))
registries.site_histories.add(lambda site: PlanRule.history.filter(plan__in=site.plans.all()))
plan_panels.add(Panel("reports/plan_rule.html", budget_panels.plan_rule))
