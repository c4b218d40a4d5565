from django.utils.translation import gettext_lazy as _

from common import jobs
from common.extensions import MenuItem, Panel, main_menu, stylesheets
from inventory import registries
from inventory.transfer.kinds import kinds
from reports.catalogue import REPORT_JOB
from reports.transfer import results

stylesheets.add("reports/pages.css")
main_menu.add(MenuItem(_("Reports"), "results"), order=80)
kinds.add(results.KIND, order=80)
jobs.kinds.add(REPORT_JOB)
registries.site_actions.add(Panel("reports/site_sheets.html"), order=40)
