"""The hazard rating on a site's page, and the form that asks for the rest."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.pages.forms import ServiceForm
from common.pages.views import form_page, posted
from inventory.access import person_of
from inventory.choices import Role
from inventory.models import Person, Site
from inventory.sites.finding import find_site
from reports.hazard import rating
from reports.models import HazardAnswers


class AnswersForm(ServiceForm[HazardAnswers]):
    """Asks what the records don't say, and keeps the rest apart."""

    class Meta:
        model = HazardAnswers
        fields = list(rating.LETTERS)

    def __init__(self, site: Site, **options: Any) -> None:
        super().__init__(instance=rating.answers_of(site), **options)
        kinds = rating.kinds_of(site)
        self.known = rating.known(site, kinds)
        needed = {key for kind in kinds for key in rating.CATEGORIES[kind]}
        self.fields = {key: field for key, field in self.fields.items() if key in needed}
        for key, field in self.fields.items():
            found = self.known.get(key)
            first = _("From the records (%(source)s)") % {"source": found[1]} if found else "–"
            choices: Any = field
            choices.choices = [("", first), *choices.choices[1:]]

    def asked(self) -> list[Any]:
        return [each for each in self if each.name not in self.known or each.initial]

    def filled(self) -> list[Any]:
        return [each for each in self if each not in self.asked()]


def hazard_rating(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code, Role.INSPECTOR)

    def save(form: AnswersForm) -> Site:
        return rating.answer(person_of(request), site, form.changes).site

    return form_page(
        request,
        AnswersForm(site, **posted(request)),
        save,
        template="reports/hazard_form.html",
        title=_("Hazard rating"),
        site=site,
    )


def panel(person: Person, site: Site) -> dict[str, Any]:
    return {"ratings": rating.ratings_of(site)}
