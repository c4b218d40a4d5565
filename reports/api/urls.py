from django.urls import path
from rest_framework.routers import SimpleRouter

from reports.api import dashboard, programmes, reports

router = SimpleRouter()
router.register("programmes", programmes.ProgrammeViewSet)
router.register("issued-reports", programmes.IssuedReportViewSet)

urlpatterns = [
    *router.urls,
    path("dashboard/", dashboard.DashboardView.as_view(), name="dashboard"),
    path("dashboard/<str:key>/", dashboard.ConcernView.as_view(), name="concern"),
    path("reports/<str:name>/", reports.ReportView.as_view(), name="report"),
    path("reports/<str:name>/file/", reports.ReportFileView.as_view(), name="report-file"),
    path("reports/<str:name>/issue/", programmes.IssueView.as_view(), name="issue-report"),
    path("sites/<str:code>/sheets/", reports.SiteSheetsView.as_view(), name="site-sheets"),
    path("plans/<uuid:uuid>/rule/", programmes.RuleView.as_view(), name="plan-rule"),
    path("offices/<int:pk>/assumptions/", programmes.AssumptionsView.as_view(), name="assumptions"),
]
