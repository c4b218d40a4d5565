from django.urls import path

from inspections.notices import views as notice_views
from inspections.schedule.views import events as schedule_events
from inspections.schedule.views import tasks
from inspections.weather.views import earthquakes, feeds
from inspections.weather.views import rain as weather_rain

urlpatterns = [
    path("work/", tasks.my_work, name="my-work"),
    path("work/markers/", tasks.my_work_markers, name="my-work-markers"),
    path("work/route-sheet/", tasks.route_sheet, name="route-sheet"),
    path("tasks/", tasks.task_list, name="task-list"),
    path("tasks/ask/", tasks.ask_for_visits, name="ask-for-visits"),
    path("tasks/change/", tasks.change_tasks, name="change-tasks"),
    path("tasks/<int:pk>/", tasks.task_page, name="task"),
    path("sites/<code>/ask/", tasks.ask_for_visits, name="ask-for-visit"),
    path("sites/<code>/interval/", tasks.set_interval, name="set-interval"),
    path("stretches/", tasks.stretch_list, name="stretch-list"),
    path("stretches/add/", tasks.edit_stretch, name="add-stretch"),
    path("stretches/<int:pk>/", tasks.edit_stretch, name="edit-stretch"),
    path("stretches/<int:pk>/delete/", tasks.delete_stretch, name="delete-stretch"),
    path("schedule/", schedule_events.event_list, name="event-list"),
    path("schedule/<int:pk>/", schedule_events.event_page, name="event"),
    path("offices/<int:pk>/schedule/", schedule_events.edit_rules, name="schedule-rules"),
    path("feeds/", feeds.feed_list, name="feed-list"),
    path("offices/<int:pk>/feeds/<kind>/", feeds.switch_feed, name="switch-feed"),
    path("offices/<int:pk>/rain/", weather_rain.enter_readings, name="enter-rain"),
    path("offices/<int:pk>/uncovered/", weather_rain.uncovered_sites, name="uncovered-sites"),
    path("gauges/", weather_rain.gauge_list, name="gauge-list"),
    path("gauges/add/", weather_rain.edit_gauge, name="add-gauge"),
    path("gauges/<int:pk>/", weather_rain.gauge_page, name="gauge"),
    path("gauges/<int:pk>/edit/", weather_rain.edit_gauge, name="edit-gauge"),
    path("gauges/<int:pk>/delete/", weather_rain.delete_gauge, name="delete-gauge"),
    path("gauges/<int:pk>/history/", weather_rain.gauge_history, name="gauge-history"),
    path("rain/<int:pk>/inspect/", weather_rain.inspect_stretch, name="inspect-stretch"),
    path("earthquakes/", earthquakes.earthquake_list, name="earthquake-list"),
    path("earthquakes/add/", earthquakes.edit_earthquake, name="add-earthquake"),
    path("earthquakes/<int:pk>/", earthquakes.earthquake_page, name="earthquake"),
    path("earthquakes/<int:pk>/edit/", earthquakes.edit_earthquake, name="edit-earthquake"),
    path("earthquakes/<int:pk>/delete/", earthquakes.delete_earthquake, name="delete-earthquake"),
    path(
        "earthquakes/<int:pk>/history/", earthquakes.earthquake_history, name="earthquake-history"
    ),
    path("notices/", notice_views.notice_list, name="notice-list"),
    path("notices/<int:pk>/", notice_views.open_notice, name="notice"),
]
