"""Invented alerts, laid out as the Weather Service's are. The outlines lie around the drill's district."""

import json
from datetime import timedelta

from stormdesk.app.importing.weather import recording
from stormdesk.importers.weather.alerts import read_alerts
from stormdesk.importers.weather.area import read_area
from stormdesk.importers.weather.plan import plan_weather
from stormdesk.model.entry import FEED

COUNTY = "Henderson County, IL"
OURS = {"UGC": ["ILC071"], "SAME": ["017071"]}
THEIRS = {"UGC": ["ILC187"], "SAME": ["017187"]}
IN_THE_WEST, IN_THE_EAST = "41.0000, -91.0300", "41.0000, -90.9700"


def box(south, west, north, east):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


WEST = box(40.95, -91.05, 41.05, -91.01)
EAST = box(40.95, -90.99, 41.05, -90.95)
BETWEEN = box(40.95, -91.005, 41.05, -90.995)
FAR = box(41.5, -91.05, 41.6, -90.95)


def alert(name, sent, geometry=None, *, minutes=30, after=(), emergency=False, **fields):
    properties = {
        "id": name,
        "event": "Tornado Warning",
        "status": "Actual",
        "messageType": "Update" if after else "Alert",
        "sent": sent.isoformat(),
        "ends": (sent + timedelta(minutes=minutes)).isoformat(),
        "references": [{"identifier": each} for each in after],
        "geocode": OURS,
        "parameters": {"tornadoDamageThreat": ["CATASTROPHIC"]} if emergency else {},
    }
    return {"type": "Feature", "geometry": geometry, "properties": properties | fields}


def feed(*alerts):
    return json.dumps({"type": "FeatureCollection", "features": alerts}).encode()


def receive(desk, *alerts, area=COUNTY):
    read = read_alerts(feed(*alerts), desk.clock()).alerts
    return desk.write(lambda ctx: recording(ctx, plan_weather(ctx.op, read, read_area(area))), FEED)


def in_force(desk):
    return [each.said.alert for each in desk.op.weather.in_force(desk.clock())]
