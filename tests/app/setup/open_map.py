"""A stand-in for Nominatim and Overpass on this computer, with a fictional town and the sites around it."""

from stormdesk.channels import openstreetmap

OAKTON = 41.4, -88.0


def match(name, lat, lon):
    return {"place_id": 1, "osm_type": "relation", "lat": str(lat), "lon": str(lon), "display_name": name}


def site(name, miles_north, kind="way", **tags):
    place = {"lat": OAKTON[0] + miles_north / 69, "lon": OAKTON[1]}
    tags = {"amenity": "hospital", "name": name} | {key.replace("_", ":"): value for key, value in tags.items()}
    return {"type": kind, "id": 1, "tags": tags} | (place if kind == "node" else {"center": place})


SITES = [
    site("Lakeside Medical Center", 21, "relation", emergency="yes", contact_phone="+1 815 555 0122;+1 815 555 0123"),
    site("MERCY HOSPITAL", 4, emergency="yes", addr_city="Oakton"),
    site("Mercy Hospital", 4.1, "node", phone="+1-815-555-0121", email="info@example.org"),
    site("Elm Grove Animal Hospital", 2, "node", emergency="yes"),
    site("Birchwood Hospital", 9, healthcare_speciality="psychiatry"),
    site("Ashford Community Hospital", 13),
    site("Kids Hospital", 30, emergency="yes"),
    site("Old County Hospital", 6, disused="yes"),
    site("", 7),
    site("Faraway General Hospital", 80, emergency="yes"),
]


def stand_in(server, monkeypatch):
    monkeypatch.setenv("STORMDESK_NOMINATIM", server.url)
    monkeypatch.setenv("STORMDESK_OVERPASS", f"{server.url}/api/")
    monkeypatch.setattr(openstreetmap, "_nominatim", openstreetmap._Nominatim())
    monkeypatch.setattr(openstreetmap, "SECONDS_BETWEEN_SEARCHES", 0)
    server.answers["search"] = [match("Oakton, Illinois", *OAKTON), match("Oakton Township, Illinois", 41.42, -88.0)]
    server.answers["interpreter"] = {"version": 0.6, "elements": SITES}
    return server
