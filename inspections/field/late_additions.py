"""API routes for sites and countermeasures that someone added before they left the office.

Their sheets rest on them, so they are accepted. They stay out of the working register, retired or
removed, until an engineer reinstates them.
"""

from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.field.late_senders import SENT_LATE, LateSenderViewSet
from inventory.api import put_once
from inventory.models import Countermeasure, Site
from inventory.sites import services as sites
from inventory.sites.serializers import CountermeasureSerializer, SiteSerializer
from inventory.writing import Changes


class LateAdditionViewSet(LateSenderViewSet):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method == "PUT" and not self.former_offices:
            raise PermissionDenied(_("This is only for someone who has left an office."))

    def reply(self, record: Any, status: int = 200) -> Response:
        """Answer with a receipt, since its reader may no longer see the office's records."""
        return Response({"uuid": record.uuid}, status)


class LateSiteViewSet(LateAdditionViewSet):
    queryset = Site.objects.all()
    serializer_class = SiteSerializer

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def update(self, request: Request, uuid: UUID) -> Response:
        """Add a site for someone who has left the road's office. It arrives retired."""
        return put_once(self, str(uuid), self._save_retired)

    def _save_retired(self, site: Site, values: Changes) -> Site:
        retired = {"retired_on": values["road"].office.regional.today()}
        return sites.save_site(self.actor, site, {**values, **retired}, str(SENT_LATE))


class LateCountermeasureViewSet(LateAdditionViewSet):
    queryset = Countermeasure.objects.all()
    serializer_class = CountermeasureSerializer

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def update(self, request: Request, uuid: UUID) -> Response:
        """Add a countermeasure for someone who has left the site's office. It arrives removed."""
        return put_once(self, str(uuid), self._save_removed)

    def _save_removed(self, built: Countermeasure, values: Changes) -> Countermeasure:
        removed = {"removed_on": values["site"].office.regional.today()}
        return sites.save_countermeasure(self.actor, built, {**values, **removed}, str(SENT_LATE))
