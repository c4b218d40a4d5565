from inspections.urls import schedule, visits

urlpatterns = [*schedule.urlpatterns, *visits.urlpatterns]
