from tests.access.route import Route
from tests.access.routes.maintenance import INCIDENT, OFFICE, given, having, of
from tests.access.routes.system import as_administrator

CONTACT, DELIVERY = of("contact"), of("delivery")
POLICE = {"name": "Police", "phone": "100"}
ROUTES = [
    Route("add-precaution", "inspector", "GET POST"),
    Route("incident-figures", "inspector", "GET POST", INCIDENT, given(missing=2)),
    Route("blockage-report", "viewer", "GET", INCIDENT),
    Route("call-list", "viewer", data=having("delivery")),
    Route("message-log", "viewer", data=having("delivery")),
    Route("tick-delivery", "inspector", "POST", DELIVERY),
    Route("contact-list", "viewer", data=having("contact")),
    Route("add-contact", "engineer", "GET POST", data=given(**POLICE)),
    Route("edit-contact", "engineer", "GET POST", CONTACT),
    Route("test-contact", "engineer", "POST", CONTACT),
    Route("delete-contact", "engineer", "GET POST", CONTACT),
    Route("gateway", "manager", "GET POST", data=as_administrator),
    Route("situation-list", "viewer", data=having("situation")),
    Route("situation", "viewer", "GET", of("situation")),
    Route("situation-file", "viewer", "GET", lambda f: [f("situation").uuid, "txt"]),
    Route("issue-situation", "engineer", "GET POST", OFFICE),
    Route("api:situationreport-list", "viewer", data=having("situation")),
    Route(
        "api:situationreport-list", "engineer", "POST", data=lambda f: {"office": f("office").pk}
    ),
    Route("api:situationreport-detail", "viewer", "GET", of("situation")),
    Route("api:situationreport-pdf", "viewer", "GET", of("situation")),
    Route("api:incident-blockage-report", "viewer", "GET", INCIDENT),
    Route("api:contact-list", "viewer", data=having("contact")),
    Route("api:contact-list", "engineer", "POST", data=given(road="TR", **POLICE)),
    Route("api:contact-detail", "viewer", "GET", CONTACT),
    Route("api:contact-detail", "engineer", "PATCH DELETE", CONTACT),
    Route("api:contact-history", "viewer", "GET", CONTACT),
    Route("api:contact-test", "engineer", "POST", CONTACT),
    Route("api:message-list", "viewer", data=having("delivery")),
    Route("api:message-detail", "viewer", "GET", lambda f: [f("delivery").message.uuid]),
    Route("api:delivery-list", "viewer", data=having("delivery")),
    Route("api:delivery-detail", "viewer", "GET", DELIVERY),
    Route("api:delivery-tick", "inspector", "POST", DELIVERY),
    Route("api:delivery-untick", "inspector", "POST", DELIVERY),
    Route("api:gateway", "manager", "GET PATCH", data=as_administrator),
]
