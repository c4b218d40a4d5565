"""Sites and countermeasures that someone added in the field before they left the office.

Their sheets rest on them, so they are accepted. They stay out of the working register, retired or
removed, until an engineer reinstates them.
"""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import valid
from inspections.visits.services import arrivals
from inventory.access import person_of
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.sites import services as sites
from inventory.sites.serializers import CountermeasureSerializer, SiteSerializer


def _put(request: Request, uuid: UUID, serializer: Any, save: Callable[..., Any]) -> Response:
    """The reply is only a receipt, since its reader may no longer see the office's records."""
    person, model, body = person_of(request), serializer.Meta.model, request.data
    former = set(arrivals.offices_inspected_for(person)) - set(person.office_ids(Role.INSPECTOR))
    if not former:
        raise PermissionDenied(_("This is only for someone who has left an office."))
    as_before = Person.objects.get(pk=person.pk)
    vars(as_before)["roles"] = dict.fromkeys(former, Role.INSPECTOR.value)
    request.user = as_before
    with transaction.atomic():
        if model.objects.filter(uuid=uuid).exists():
            if not model.history.filter(uuid=uuid, history_user=person).exists():
                raise Http404
            return Response({"uuid": uuid})
        values = valid(serializer(data=body, context={"request": request}))
        save(as_before, model(uuid=uuid, **values), _("Sent after its author had left the office"))
    return Response({"uuid": uuid}, status=201)


def _save_retired(person: Person, site: Site, reason: str) -> None:
    site.retired_on = site.office.regional.today()
    sites.save_site(person, site, reason=reason)


def _save_removed(person: Person, countermeasure: Countermeasure, reason: str) -> None:
    countermeasure.removed_on = countermeasure.site.office.regional.today()
    sites.save_countermeasure(person, countermeasure, reason=reason)


class LateSiteView(APIView):
    @extend_schema(request=SiteSerializer, responses=OpenApiTypes.OBJECT)
    def put(self, request: Request, uuid: UUID) -> Response:
        """For someone who has left the road's office. The site arrives retired."""
        return _put(request, uuid, SiteSerializer, _save_retired)


class LateCountermeasureView(APIView):
    @extend_schema(request=CountermeasureSerializer, responses=OpenApiTypes.OBJECT)
    def put(self, request: Request, uuid: UUID) -> Response:
        """For someone who has left the site's office. The countermeasure arrives as removed."""
        return _put(request, uuid, CountermeasureSerializer, _save_removed)
