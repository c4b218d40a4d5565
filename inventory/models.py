from inventory.basemaps.models import MapSettings, OwnMap
from inventory.ground.models import Borehole, Section, Soil
from inventory.loading.models import FileImport
from inventory.people.models import ApiToken, Membership, Office, Person
from inventory.roads.models import KmPost, Road
from inventory.rock.models import JointSurvey
from inventory.sites.models import Countermeasure, Site
from inventory.terrain.models import Crossing, RoadTerrain, Terrain, TerrainSettings

__all__ = [
    "ApiToken",
    "Borehole",
    "Countermeasure",
    "Crossing",
    "FileImport",
    "JointSurvey",
    "KmPost",
    "MapSettings",
    "Membership",
    "Office",
    "OwnMap",
    "Person",
    "Road",
    "RoadTerrain",
    "Section",
    "Site",
    "Soil",
    "Terrain",
    "TerrainSettings",
]
