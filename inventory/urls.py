from django.contrib.auth.views import LogoutView
from django.urls import path

from inventory.basemaps import views as basemaps
from inventory.choices import Role
from inventory.ground import views as ground
from inventory.history_page import history_view
from inventory.loading import views as transfer
from inventory.map_layers import layer_list
from inventory.models import Borehole, Countermeasure, Office, Section, Soil
from inventory.people.views import accounts, offices
from inventory.roads import views as roads
from inventory.rock import views as rock
from inventory.sites import views as sites
from inventory.terrain import views as terrain

urlpatterns = [
    path("set-up/<token>/", accounts.set_up, name="set-up"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("forgot-password/", accounts.forgot_password, name="forgot-password"),
    path("password/<uidb64>/<token>/", accounts.ChoosePassword.as_view(), name="choose-password"),
    path("account/", accounts.account, name="account"),
    path("account/password/", accounts.change_password, name="change-password"),
    path("account/tokens/<int:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("offices/", offices.office_list, name="office-list"),
    path("offices/add/", offices.add_office, name="add-office"),
    path("offices/<int:pk>/", offices.office_page, name="office"),
    path("offices/<int:pk>/switch/", offices.switch_office, name="switch-office"),
    path("offices/<int:pk>/edit/", offices.edit_office, name="edit-office"),
    path("offices/<int:pk>/history/", history_view(Office, Role.MANAGER), name="office-history"),
    path("offices/<int:pk>/audit-log/", offices.audit_log, name="audit-log"),
    path("offices/<int:pk>/people/add/", offices.add_member, name="add-member"),
    path("people/<int:pk>/", offices.edit_member, name="edit-member"),
    path("people/<int:pk>/hand-over/", offices.hand_over, name="hand-over"),
    path("people/<int:pk>/revoke-tokens/", offices.revoke_tokens, name="revoke-tokens"),
    path("people/<int:pk>/password-link/", offices.password_link, name="password-link"),
    path("roads/", roads.road_list, name="road-list"),
    path("add-road/", roads.add_road, name="add-road"),  # A road's code may be "add".
    path("roads/<code>/", roads.road_page, name="road"),
    path("roads/<code>/edit/", roads.edit_road, name="edit-road"),
    path("roads/<code>/delete/", roads.delete_road, name="delete-road"),
    path("roads/<code>/history/", roads.road_history, name="road-history"),
    path("roads/<code>/posts/add/", roads.add_post, name="add-post"),
    path("posts/<int:pk>/delete/", roads.delete_post, name="delete-post"),
    path("map/roads.json", roads.road_shapes, name="map-roads"),
    path("map/layers.json", layer_list, name="map-layers"),
    path("map/sites.json", sites.site_markers, name="map-sites"),
    path("map/catchments.json", terrain.catchments, name="map-catchments"),
    path("terrain/", terrain.overview, name="terrain"),
    path("terrain/unseen/", terrain.unseen_places, name="unseen-places"),
    path("terrain/<uuid:uuid>/remove/", terrain.remove_terrain, name="remove-terrain"),
    path("offices/<int:pk>/terrain-settings/", terrain.edit_settings, name="terrain-settings"),
    path("roads/<code>/crossings/", terrain.road_page, name="road-terrain"),
    path("roads/<code>/unseen/", terrain.register_place, name="register-place"),
    path("maps/<uuid:uuid>/edit/", basemaps.edit_map, name="edit-map"),
    path("maps/<uuid:uuid>/delete/", basemaps.delete_map, name="delete-map"),
    path("offices/<int:pk>/online-map/", basemaps.edit_online_map, name="edit-online-map"),
    path("search/", sites.search, name="search"),
    path("sites/", sites.site_list, name="site-list"),
    path("sites/add/", sites.add_site, name="add-site"),
    path("sites/<code>/", sites.site_page, name="site"),
    path("sites/<code>/edit/", sites.edit_site, name="edit-site"),
    path("sites/<code>/retire/", sites.retire_site, name="retire-site"),
    path("sites/<code>/reinstate/", sites.reinstate_site, name="reinstate-site"),
    path("sites/<code>/delete/", sites.delete_site, name="delete-site"),
    path("sites/<code>/history/", sites.site_history, name="site-history"),
    path("sites/<code>/countermeasures/add/", sites.add_countermeasure, name="add-countermeasure"),
    path("countermeasures/", sites.countermeasure_list, name="countermeasure-list"),
    path("countermeasures/<uuid:uuid>/", sites.countermeasure_page, name="countermeasure"),
    path(
        "countermeasures/<uuid:uuid>/edit/", sites.edit_countermeasure, name="edit-countermeasure"
    ),
    path(
        "countermeasures/<uuid:uuid>/delete/",
        sites.delete_countermeasure,
        name="delete-countermeasure",
    ),
    path(
        "countermeasures/<uuid:uuid>/history/",
        history_view(Countermeasure),
        name="countermeasure-history",
    ),
    path("sites/<code>/sections/add/<way>/", ground.add_section, name="add-section"),
    path("sections/<uuid:uuid>/", ground.section_page, name="section"),
    path("sections/<uuid:uuid>/edit/<way>/", ground.edit_section, name="edit-section"),
    path("sections/<uuid:uuid>/draw/", ground.draw_section, name="draw-section"),
    path("sections/<uuid:uuid>/delete/", ground.delete_section, name="delete-section"),
    path("sections/<uuid:uuid>/history/", history_view(Section), name="section-history"),
    path("sites/<code>/joints/add/", rock.add_survey, name="add-joints"),
    path("joints/<uuid:uuid>/edit/", rock.edit_survey, name="edit-joints"),
    path("joints/<uuid:uuid>/delete/", rock.delete_survey, name="delete-joints"),
    path("sites/<code>/boreholes/add/", ground.add_borehole, name="add-borehole"),
    path("boreholes/<uuid:uuid>/", ground.borehole_page, name="borehole"),
    path("boreholes/<uuid:uuid>/edit/", ground.edit_borehole, name="edit-borehole"),
    path("boreholes/<uuid:uuid>/delete/", ground.delete_borehole, name="delete-borehole"),
    path("boreholes/<uuid:uuid>/history/", history_view(Borehole), name="borehole-history"),
    path("soils/", ground.soil_list, name="soil-list"),
    path("soils/add/", ground.add_soil, name="add-soil"),
    path("soils/<uuid:uuid>/", ground.soil_page, name="soil"),
    path("soils/<uuid:uuid>/edit/", ground.edit_soil, name="edit-soil"),
    path("soils/<uuid:uuid>/delete/", ground.delete_soil, name="delete-soil"),
    path("soils/<uuid:uuid>/history/", history_view(Soil), name="soil-history"),
    path("files/", transfer.files, name="files"),
    path("files/load/<name>/", transfer.load, name="load"),
    path("files/template/<name>/", transfer.template, name="template"),
    path("files/<uuid:uuid>/", transfer.import_page, name="import"),
    path("files/<uuid:uuid>/bad-rows/", transfer.bad_rows, name="import-bad-rows"),
    path("files/<uuid:uuid>/discard/", transfer.discard_import, name="discard-import"),
    path("files/<uuid:uuid>/undo/", transfer.undo_import, name="undo-import"),
    path("files/export/<name>/", transfer.export, name="export"),
]
