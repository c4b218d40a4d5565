"""Every route. Each app brings its pages in `urls` and its API in `api_urls`."""

from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import JavaScriptCatalog
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.negotiation import DefaultContentNegotiation

from common.jobs import api as job_api
from config.manual import manual
from config.operations import api as operations
from config.operations import phones
from config.operations import views as operation_views
from config.operations.backups.views import restore_page
from config.operations.health import health
from inventory.people.languages import choose_language

APPS = ["reports", "maintenance", "design", "inspections", "inventory"]

schema = SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation)
docs = SpectacularSwaggerSplitView.as_view(
    url_name="api-schema", template_name="config/api_docs.html"
)
api = [
    *(path("", include(f"{app}.api_urls")) for app in APPS),
    *job_api.router.urls,
    *operations.api,
]

urlpatterns = [
    *(path("", include(f"{app}.urls")) for app in APPS),
    path("jobs/", include("common.jobs.views")),
    path("set-up/<token>/restore/", restore_page, name="restore"),
    path("install/", include(operation_views.pages)),
    path("api/v1/", include((api, "api"))),
    path("api/schema/", schema, name="api-schema"),
    path("api/docs/", docs, name="api-docs"),
    path("manual/<path:name>", manual, name="manual"),
    path("phones/", phones.set_up, name="phone-set-up"),
    path("phones/slopekeeper.crt", phones.certificate, name="phone-certificate"),
    path("health/", health, name="health"),
    path("language/", choose_language, name="language"),
    path("messages.js", login_not_required(JavaScriptCatalog.as_view()), name="js-messages"),
]

handler400 = "common.pages.views.bad_request"
handler404 = "common.pages.views.not_found"
handler500 = "common.pages.middleware.server_error"
