from django.urls import path
from rest_framework.routers import SimpleRouter

from inspections.api import field, late_additions, schedule, visits

router = SimpleRouter()
router.register("inspections", visits.VisitViewSet)
router.register("photos", visits.PhotoViewSet)

urlpatterns = [
    *router.urls,
    path("field/session/", field.SessionView.as_view(), name="field-session"),
    path("field/pack/", field.PackView.as_view(), name="field-pack"),
    *schedule.urlpatterns,
    path("field/late/sites/<uuid:uuid>/", late_additions.LateSiteView.as_view(), name="late-site"),
    path(
        "field/late/countermeasures/<uuid:uuid>/",
        late_additions.LateCountermeasureView.as_view(),
        name="late-countermeasure",
    ),
    path("checklists/", visits.ChecklistView.as_view(), name="checklists"),
    path("sites/<str:code>/rank/", visits.RankView.as_view(), name="site-rank"),
]
