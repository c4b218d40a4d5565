from django.urls import path
from rest_framework.routers import SimpleRouter

from inventory.api import transfer, views

router = SimpleRouter()
router.register("offices", views.OfficeViewSet)
router.register("members", views.MemberViewSet)
router.register("roads", views.RoadViewSet)
router.register("km-posts", views.KmPostViewSet)
router.register("sites", views.SiteViewSet)
router.register("countermeasures", views.CountermeasureViewSet)
router.register("imports", transfer.ImportViewSet)

urlpatterns = [
    *router.urls,
    path("loads/<str:kind>/", transfer.LoadView.as_view(), name="load"),
    path("templates/<str:kind>/", transfer.TemplateView.as_view(), name="template"),
    path("exports/<str:kind>/", transfer.ExportView.as_view(), name="export"),
]
