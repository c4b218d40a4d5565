from inventory.models.imports import FileImport
from inventory.models.people import ApiToken, Membership, Office, Person
from inventory.models.roads import KmPost, Road
from inventory.models.sites import Countermeasure, Site

__all__ = [
    "ApiToken",
    "Countermeasure",
    "FileImport",
    "KmPost",
    "Membership",
    "Office",
    "Person",
    "Road",
    "Site",
]
