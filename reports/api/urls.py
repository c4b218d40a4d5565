from django.urls import path

from reports.api import reports

urlpatterns = [
    path("reports/<name>/", reports.ReportView.as_view(), name="report"),
    path("reports/<name>/file/", reports.ReportFileView.as_view(), name="report-file"),
    path("sites/<code>/sheets/", reports.SiteSheetsView.as_view(), name="site-sheets"),
]
