"""Which changes belong on each history page."""

from common.history import Change, history_of
from inventory.models import Countermeasure, KmPost, Membership, Office, Person, Road, Site
from inventory.registries import office_histories, site_histories


def of_site(site: Site) -> list[Change]:
    return history_of(
        site.history.all(),
        Countermeasure.history.filter(site_id=site.pk),
        *(rows(site) for rows in site_histories),
    )


def of_road(road: Road) -> list[Change]:
    return history_of(road.history.all(), KmPost.history.filter(road_id=road.pk))


def of_office(office: Office) -> list[Change]:
    return history_of(
        office.history.all(),
        Membership.history.filter(office_id=office.pk),
        Person.history.filter(id__in=office.memberships.values("person")),
        *(rows(office) for rows in office_histories),
    )
