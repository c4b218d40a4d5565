from django.utils.translation import gettext_lazy as _

from common import jobs
from common.extensions import MenuItem, main_menu, office_menu, stylesheets
from common.jobs import periodic
from inventory.loading import staging
from inventory.loading.kinds import kinds
from inventory.people.services import password_mail
from inventory.roads.files import centre_lines, km_posts
from inventory.sites import files as sites

stylesheets.add("inventory/ranks.css")
main_menu.add(MenuItem(_("Sites"), "site-list", covers=("/sites/",)), order=20)
office_menu.add(MenuItem(_("People and settings"), "office-list"), order=10)
office_menu.add(MenuItem(_("Roads"), "road-list"), order=20)
office_menu.add(MenuItem(_("Countermeasures"), "countermeasure-list"), order=30)
office_menu.add(MenuItem(_("Load and export"), "files"), order=80)
kinds.add(centre_lines.KIND, order=10)
kinds.add(km_posts.KIND, order=15)
kinds.add(sites.KIND, order=20)
jobs.kinds.add(staging.READING)
periodic.steps.add(periodic.Step("import-drafts", staging.discard_old_drafts, is_chore=True))
jobs.kinds.add(password_mail.MAIL)
