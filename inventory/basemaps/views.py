"""The office's panel of its own maps, and the pages that change them."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.pages.forms import ServiceForm
from common.pages.views import delete_page, form_page, posted
from inventory.access import find, person_of
from inventory.basemaps import services
from inventory.choices import Role
from inventory.models import MapSettings, Office, OwnMap, Person
from inventory.people.services.people import save_settings


class OwnMapForm(ServiceForm[OwnMap]):
    class Meta:
        model = OwnMap
        fields = ["name", "credit", "is_shown"]


class MapSettingsForm(ServiceForm[MapSettings]):
    class Meta:
        model = MapSettings
        fields = ["tile_address", "tile_credit", "uses_online_tiles"]


def own_maps(person: Person, office: Office) -> dict[str, Any]:
    return {"maps": office.own_maps.all(), "settings": MapSettings.of(office)}


def edit_map(request: HttpRequest, uuid: UUID) -> HttpResponse:
    own = find(request, OwnMap.objects, Role.ENGINEER, uuid=uuid)
    return form_page(
        request,
        OwnMapForm(instance=own, **posted(request)),
        lambda form: services.save_map(person_of(request), own, form.changes).office,
        title=_("Edit %(name)s") % {"name": own},
        cancel=own.office.get_absolute_url(),
    )


def delete_map(request: HttpRequest, uuid: UUID) -> HttpResponse:
    own = find(request, OwnMap.objects, Role.ENGINEER, uuid=uuid)
    return delete_page(request, own, services.delete_map, own.office)


def edit_online_map(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    settings = MapSettings.of(office)
    return form_page(
        request,
        MapSettingsForm(instance=settings, **posted(request)),
        lambda form: save_settings(person_of(request), settings, form.changes).office,
        title=_("Online map"),
        intro=_(
            "Once it is switched on, each person’s browser fetches tiles from this address. "
            "Its owner learns which places are looked at, and this install’s address. "
            "Check that their terms allow it."
        ),
        cancel=office.get_absolute_url(),
    )
