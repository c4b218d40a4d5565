from django.urls import path, re_path
from django.views.generic import RedirectView

from reports.catalogue import REPORTS
from reports.views import reports

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="site-list"), name="home"),
    *(path(f"reports/{name}/", reports.report_page, {"name": name}, name) for name in REPORTS),
    re_path(
        r"^reports/(?P<name>[a-z]+)\.(?P<extension>pdf|xlsx)$",
        reports.download_report,
        name="report-file",
    ),
    path("sites/<code>/sheets/", reports.site_sheets, name="site-sheets"),
]
