"""A site's whole timeline, and an office's rules."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common.pages.lists import export_list, wants_export
from common.pages.views import form_page, page_of, posted
from inventory.access import person_of
from inventory.choices import Role
from inventory.people.views.offices import find_office
from inventory.sites.views import find_site
from maintenance import timeline
from maintenance.forms.incidents import RulesForm
from maintenance.models import MaintenanceRules
from maintenance.services.rules import save_rules


def site_timeline(request: HttpRequest, code: str) -> HttpResponse:
    site, kind = find_site(request, code), request.GET.get("kind", "")
    entries = timeline.timeline_of(site, kind)
    if wants_export(request):
        columns = {name: name for name in ("date", "title", "detail", "condition")}
        return export_list(request, "timeline", (entry for _source, entry in entries), columns)
    context = {
        "site": site,
        "regional": site.office.regional,
        "kind": kind,
        "sources": list(timeline.sources),
        "page": page_of(request, entries),
    }
    return render(request, "maintenance/timeline.html", context)


def edit_rules(request: HttpRequest, pk: int) -> HttpResponse:
    office = find_office(request, pk, Role.MANAGER)
    rules = MaintenanceRules.of(office)
    return form_page(
        request,
        RulesForm(instance=rules, **posted(request)),
        lambda form: save_rules(person_of(request), form.instance).office,
        title=_("Repairs, emergencies and monitoring in %(office)s") % {"office": office},
        cancel=office.get_absolute_url(),
    )
