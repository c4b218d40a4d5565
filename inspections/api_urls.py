from django.urls import path
from rest_framework.routers import SimpleRouter

from inspections.field import api as field
from inspections.field import late_additions
from inspections.schedule.api import IntervalView, RulesView
from inspections.visits import api as visits
from inspections.weather.api import UncoveredView

router = SimpleRouter()

urlpatterns = [
    *router.urls,
    path("offices/<int:pk>/schedule/", RulesView.as_view(), name="schedule-rules"),
    path("offices/<int:pk>/uncovered-sites/", UncoveredView.as_view(), name="uncovered-sites"),
    path("sites/<str:code>/interval/", IntervalView.as_view(), name="site-interval"),
]

router = SimpleRouter()

router.register("inspections", visits.VisitViewSet)

router.register("photos", visits.PhotoViewSet)

urlpatterns = [
    *router.urls,
    path("field/session/", field.SessionView.as_view(), name="field-session"),
    path("field/pack/", field.PackView.as_view(), name="field-pack"),
    *urlpatterns,
    path("field/late/sites/<uuid:uuid>/", late_additions.LateSiteView.as_view(), name="late-site"),
    path(
        "field/late/countermeasures/<uuid:uuid>/",
        late_additions.LateCountermeasureView.as_view(),
        name="late-countermeasure",
    ),
    path("checklists/", visits.ChecklistView.as_view(), name="checklists"),
    path("sites/<str:code>/rank/", visits.RankView.as_view(), name="site-rank"),
]
