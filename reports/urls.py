from django.urls import path, re_path

from reports.views import archive, dashboard, programmes, reports

urlpatterns = [
    path("", dashboard.dashboard, name="home"),
    path("today/<key>/", dashboard.concern_list, name="concern"),
    *(
        path(f"reports/{name}/", reports.report_page, {"name": name}, name)
        for name in ("results", "priority", "scenarios", "storm")
    ),
    path("reports/programme/", programmes.programme_page, name="programme"),
    re_path(
        r"^reports/(?P<name>[a-z]+)\.(?P<extension>pdf|xlsx)$",
        reports.download_report,
        name="report-file",
    ),
    path("reports/<name>/issue/", archive.issue_report, name="issue-report"),
    path("reports/issued/", archive.issued_list, name="issued-reports"),
    path("reports/issued/<uuid:uuid>.<extension>", archive.issued_file, name="issued-file"),
    path("programmes/save/", programmes.save_programme, name="save-programme"),
    path("programmes/<uuid:uuid>/", programmes.saved_page, name="saved-programme"),
    path("programmes/<uuid:uuid>/approve/", programmes.approve_programme, name="approve-programme"),
    path("programmes/<uuid:uuid>/order/", programmes.order_programme, name="order-programme"),
    path("programmes/<uuid:uuid>/work-out/", programmes.rework_programme, name="rework-programme"),
    path("programmes/<uuid:uuid>/delete/", programmes.delete_programme, name="delete-programme"),
    path("programmes/<uuid:uuid>/history/", programmes.programme_history, name="programme-history"),
    path("plans/<uuid:uuid>/rule/", programmes.plan_rule, name="plan-rule"),
    path("offices/<int:pk>/assumptions/", programmes.assumptions, name="assumptions"),
    path("sites/<code>/sheets/", reports.site_sheets, name="site-sheets"),
]
