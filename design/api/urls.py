from django.urls import path
from rest_framework.routers import SimpleRouter

from design.api import methods, plans

router = SimpleRouter()
router.register("rates", plans.RateViewSet)
router.register("plans", plans.PlanViewSet)
router.register("plan-lines", plans.LineViewSet)
router.register("plan-designs", plans.DesignViewSet)
router.register("plan-pictures", plans.PictureViewSet)
router.register("calculations", methods.CalculationViewSet)
method_view = methods.MethodViewSet.as_view

urlpatterns = [
    *router.urls,
    path("offices/<int:pk>/cost-settings/", plans.CostSettingsView.as_view(), name="cost-settings"),
    path("sites/<str:code>/suggestions/", methods.SuggestionsView.as_view(), name="suggestions"),
    path("methods/", method_view({"get": "list"}), name="method-list"),
    path(
        "methods/<str:method>/",
        method_view({"get": "retrieve", "post": "calculate"}),
        name="method",
    ),
    path("methods/<str:method>/size/", method_view({"post": "size"}), name="method-size"),
]
