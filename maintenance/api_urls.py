from django.urls import path
from rest_framework.routers import SimpleRouter

from maintenance.contracts import api as contracts
from maintenance.documents import api as documents
from maintenance.incidents import api as incidents
from maintenance.monitoring import api as monitoring
from maintenance.rules import api as rules
from maintenance.timeline import api as timeline
from maintenance.watch import api as watch
from maintenance.works import api as works

router = SimpleRouter()
router.register("work-orders", works.WorkOrderViewSet)
router.register("work-items", works.WorkItemViewSet)
router.register("work-changes", works.RegisterChangeViewSet)
router.register("work-photos", works.WorkPhotoViewSet)
router.register("work-orders", contracts.OfOrderViewSet, "order")
router.register("measurements", contracts.MeasurementViewSet)
router.register("running-bills", contracts.RunningBillViewSet)
router.register("payments", contracts.PaymentViewSet)
router.register("documents", documents.DocumentViewSet)
router.register("dams", works.DamViewSet, "dam")
router.register("dam-fills", works.DamFillViewSet)
router.register("incidents", incidents.IncidentViewSet)
router.register("road-states", incidents.RoadStateViewSet)
router.register("incident-photos", incidents.IncidentPhotoViewSet)
router.register("contacts", watch.ContactViewSet)
router.register("messages", watch.MessageViewSet)
router.register("deliveries", watch.DeliveryViewSet)
router.register("monitoring-points", monitoring.PointViewSet)
router.register("readings", monitoring.ReadingViewSet)

urlpatterns = [
    *router.urls,
    path(
        "offices/<int:pk>/contracts/",
        contracts.ContractSettingsView.as_view(),
        name="contract-settings",
    ),
    path("gateway/", watch.GatewayView.as_view(), name="gateway"),
    path("findings/", works.FindingList.as_view(), name="findings"),
    path("sites/<str:code>/timeline/", timeline.TimelineView.as_view(), name="site-timeline"),
    path("offices/<int:pk>/maintenance/", rules.RulesView.as_view(), name="maintenance-rules"),
    path("offices/<int:pk>/rain-thresholds/", incidents.ThresholdView.as_view(), name="thresholds"),
]
