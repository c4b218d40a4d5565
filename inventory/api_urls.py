from django.urls import path
from rest_framework.routers import SimpleRouter

from inventory.basemaps import api as basemaps
from inventory.ground import api as ground
from inventory.loading import api as transfer
from inventory.people import api as people
from inventory.roads import api as roads
from inventory.sites import api as sites
from inventory.terrain import api as terrain

router = SimpleRouter()
router.register("offices", people.OfficeViewSet)
router.register("members", people.MemberViewSet)
router.register("roads", roads.RoadViewSet)
router.register("maps", basemaps.OwnMapViewSet)
router.register("km-posts", roads.KmPostViewSet)
router.register("sites", sites.SiteViewSet)
router.register("countermeasures", sites.CountermeasureViewSet)
router.register("terrains", terrain.TerrainViewSet)
router.register("soils", ground.SoilViewSet)
router.register("sections", ground.SectionViewSet)
router.register("boreholes", ground.BoreholeViewSet)
router.register("imports", transfer.ImportViewSet)

urlpatterns = [
    *router.urls,
    path("crossings/", terrain.CrossingViewSet.as_view({"get": "list"}), name="crossing-list"),
    path("roads/<str:code>/slopes/", terrain.RoadTerrainView.as_view(), name="road-slopes"),
    path("roads/<str:code>/cut/", terrain.CutView.as_view(), name="road-cut"),
    path("roads/<str:code>/unseen/", terrain.UnseenPlacesView.as_view(), name="unseen-places"),
    path(
        "offices/<int:pk>/terrain-settings/",
        terrain.TerrainSettingsView.as_view(),
        name="terrain-settings",
    ),
    path(
        "offices/<int:pk>/relief/<int:zoom>/<int:x>/<int:y>/",
        terrain.TileView.as_view(),
        name="terrain-tile",
    ),
    path("loads/<str:kind>/", transfer.LoadView.as_view(), name="load"),
    path("offices/<int:pk>/online-map/", basemaps.MapSettingsView.as_view(), name="online-map"),
    path("templates/<str:kind>/", transfer.TemplateView.as_view(), name="template"),
    path("exports/<str:kind>/", transfer.ExportView.as_view(), name="export"),
]
