from django.urls import path

from inspections.field import views as form
from inspections.visits import views as visits

urlpatterns = [
    path("form/", form.form, name="form"),
    path("form/worker.js", form.worker, name="form-worker"),
    path("form/manifest.json", form.manifest, name="form-manifest"),
    path("load-outbox/", form.load_outbox, name="load-outbox"),
    path("sites/<code>/rank/", visits.set_rank, name="set-rank"),
    path("visits/", visits.visit_list, name="visit-list"),
    path("visits/<uuid:uuid>/", visits.visit_page, name="visit"),
    path("visits/<uuid:uuid>/check/", visits.check_visit, name="check-visit"),
    path("visits/<uuid:uuid>/send-back/", visits.send_back, name="send-back"),
    path("visits/<uuid:uuid>/revise/", visits.revise, name="revise-visit"),
    path("visits/<uuid:uuid>/delete/", visits.delete_draft, name="delete-visit"),
    path("visits/<uuid:uuid>/sheets/", visits.visit_sheets, name="visit-sheets"),
    path("visits/<uuid:uuid>/history/", visits.visit_history, name="visit-history"),
    path("visits/copies/<int:pk>/", visits.settle_copy, name="settle-copy"),
]
