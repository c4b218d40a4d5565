"""Made-up files of every kind, for TR-1, point C1 and `work_item`. Later ones change earlier."""

import json
from datetime import timedelta

from tests.builders import picture
from tests.inventory.map_files import mbtiles, villages
from tests.spreadsheets import zipped
from tests.terrain.valleys import ASCII

BID = b"work,unit,quantity,unit_price\nRebuild two boxes,m3,12.5,6000\n"


def every_kind(today):
    """A list of the kind, the content and the options."""
    yesterday = today - timedelta(days=1)
    line = {"type": "LineString", "coordinates": [[84.5, 27.8], [84.5, 27.69]]}
    incidents = f"date,road,station,hazard,deaths\n{yesterday},TR,9+050,"
    hours = "gauge,date,rain 1h\n0927,2020-07-01T05:00Z,1\n0927,2020-07-01T0"
    quakes = f"id,time,latitude,longitude,mag\na,{yesterday}T03:00:00Z,27.7,84.5,"
    tables = [
        ("km-posts", "road,station,latitude,longitude\nTR,5+000,27.755,84.5\n"),
        ("sites", "road,s_no,from,description,countermeasures\nTR,1,,Wet,crib-work\nTR,2,3+000,,"),
        ("inspections", f"road,s_no,date,item,condition\nTR,1,{today},gabion-wall,4\n"),
        ("estimates", "road,s_no,work,quantity,unit_price\nTR,1,Wall,1,100\n"),
        ("results", "road,s_no,rank,cost\nTR,1,C,900\n"),
        ("rates", "code,work,unit,unit_price\nW1,Wall,m3,100\n"),
        ("rates", "code,work,unit,unit_price\nW1,Wall,m3,120\n"),
        ("prices", "resource,unit,kind,price\nMason,day,labour,900\n"),
        ("prices", "resource,unit,kind,price\nMason,day,labour,950\n"),
        ("norms", "code,work,unit,resource,quantity\nW2,Wall,m3,Mason,2\n"),
        ("norms", "code,work,unit,resource,quantity\nW2,Wall,m3,Mason,3\n"),
        ("gauges", "code,latitude,longitude\n0927,27.7,84.5\n"),
        ("gauges", "code,name,latitude,longitude\n0927,Devghat,27.75,84.5\n"),
        ("rainfall", hours + "6:00Z,2\n"),
        ("rainfall", hours + "7:00Z,4\n"),
        ("rainfall", f"gauge,date,rain_mm\n0927,{yesterday},250\n"),
        ("earthquakes", quakes + "7\n"),
        ("earthquakes", quakes + "7.1\n"),
        ("incidents", incidents + "rockfall,1\n"),
        ("incidents", incidents + "landslide,2\n"),
        ("readings", "site,point,date,value\nTR-1,C1,2020-01-01,15\n"),
        ("readings", f"site,point,date,value\nTR-1,C1,{yesterday},40\n"),
    ]
    # The visit comes last, or the events of yesterday would open no task at its site.
    tables.sort(key=lambda table: table[0] == "inspections")
    return [
        ("road", json.dumps(line).encode(), {"code": "TR"}),
        ("basemap", mbtiles(), {}),
        ("layer", villages(), {}),
        ("layer", villages("Kalikhola"), {}),
        ("photos", zipped({"TR-1 2018-01-02.jpg": picture()}), {}),
        *((kind, text.encode(), {}) for kind, text in tables),
        ("bid", BID, {"orders": "WO-1", "contractor": "Builders"}),
        ("terrain", ASCII, {"crs": "WGS84"}),
    ]
