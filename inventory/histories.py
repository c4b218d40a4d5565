"""Which changes belong on each history page."""

from common.history import Change, history_of, history_under
from common.wiring import wiring
from inventory.models import Countermeasure, KmPost, Membership, Office, Person, Road, Site


def of_site(site: Site) -> list[Change]:
    return history_of(
        site.history.all(),
        Countermeasure.history.filter(site_id=site.pk),
        *(history_under(model, path, site.pk) for model, path in wiring().SITE_HISTORIES.items()),
    )


def of_road(road: Road) -> list[Change]:
    return history_of(road.history.all(), KmPost.history.filter(road_id=road.pk))


def of_office(office: Office) -> list[Change]:
    return history_of(
        office.history.all(),
        Membership.history.filter(office_id=office.pk),
        Person.history.filter(id__in=office.memberships.values("person")),
        *(
            history_under(model, model.office_path, office.pk)
            for model in wiring().OFFICE_HISTORIES
        ),
    )
