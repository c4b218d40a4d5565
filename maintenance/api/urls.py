from django.urls import path
from rest_framework.routers import SimpleRouter

from maintenance.api import incidents, monitoring, works

router = SimpleRouter()
router.register("work-orders", works.WorkOrderViewSet)
router.register("work-items", works.WorkItemViewSet)
router.register("work-changes", works.RegisterChangeViewSet)
router.register("work-photos", works.WorkPhotoViewSet)
router.register("dams", works.DamViewSet, "dam")
router.register("dam-fills", works.DamFillViewSet)
router.register("incidents", incidents.IncidentViewSet)
router.register("incident-photos", incidents.IncidentPhotoViewSet)
router.register("monitoring-points", monitoring.PointViewSet)
router.register("readings", monitoring.ReadingViewSet)

urlpatterns = [
    *router.urls,
    path("findings/", works.FindingList.as_view(), name="findings"),
    path("sites/<str:code>/timeline/", monitoring.TimelineView.as_view(), name="site-timeline"),
    path("offices/<int:pk>/maintenance/", monitoring.RulesView.as_view(), name="maintenance-rules"),
    path("offices/<int:pk>/rain-thresholds/", incidents.ThresholdView.as_view(), name="thresholds"),
]
