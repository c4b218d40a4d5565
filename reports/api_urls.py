from django.urls import path
from rest_framework.routers import SimpleRouter

from reports.budget import api as budget
from reports.dashboard import api as dashboard
from reports.printing import api as printing
from reports.risk import api as risk
from reports.situation import api as situation

router = SimpleRouter()
router.register("programmes", budget.ProgrammeViewSet)
router.register("situation-reports", situation.SituationViewSet)
router.register("issued-reports", printing.IssuedReportViewSet)

urlpatterns = [
    *router.urls,
    path("dashboard/", dashboard.DashboardView.as_view(), name="dashboard"),
    path("dashboard/<str:key>/", dashboard.ConcernView.as_view(), name="concern"),
    path("reports/<str:name>/", printing.ReportView.as_view(), name="report"),
    path("reports/<str:name>/file/", printing.ReportFileView.as_view(), name="report-file"),
    path("reports/<str:name>/issue/", printing.IssueView.as_view(), name="issue-report"),
    path("sites/<str:code>/sheets/", printing.SiteSheetsView.as_view(), name="site-sheets"),
    path("sites/<str:code>/funding/", budget.FundingView.as_view(), name="site-funding"),
    path("plans/<uuid:uuid>/rule/", budget.RuleView.as_view(), name="plan-rule"),
    path("offices/<int:pk>/assumptions/", risk.AssumptionsView.as_view(), name="assumptions"),
]
