from django.urls import path
from rest_framework.routers import SimpleRouter

from inventory.api import register, transfer

router = SimpleRouter()
router.register("offices", register.OfficeViewSet)
router.register("members", register.MemberViewSet)
router.register("roads", register.RoadViewSet)
router.register("km-posts", register.KmPostViewSet)
router.register("sites", register.SiteViewSet)
router.register("countermeasures", register.CountermeasureViewSet)
router.register("imports", transfer.ImportViewSet)

urlpatterns = [
    *router.urls,
    path("loads/<str:kind>/", transfer.LoadView.as_view(), name="load"),
    path("templates/<str:kind>/", transfer.TemplateView.as_view(), name="template"),
    path("exports/<str:kind>/", transfer.ExportView.as_view(), name="export"),
]
