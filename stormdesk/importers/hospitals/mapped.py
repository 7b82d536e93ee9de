"""Reading the hospitals that OpenStreetMap has. Anyone may draw one there, so its word is never evidence enough."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.hospitals.designations import is_for_children
from stormdesk.importers.hospitals.glossary import plain_words
from stormdesk.importers.hospitals.matching import id_from_name
from stormdesk.importers.hospitals.standing import Company, Evidence, standing_of
from stormdesk.importers.hospitals.values import is_dialable
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import UNPROVEN, Hospital, Standing
from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.scenery import Feature

MAP_CREDIT = "© OpenStreetMap contributors"
MAP_SOURCE = "openstreetmap"  # of the list that confirmed sites are stored in

_ONE_CAMPUS_METERS = 1000
_LONGEST_TEXT = 120
_EMERGENCY = {"yes": True, "no": False}


class MappedSite(Struct, frozen=True):
    """A site that the map calls a hospital, and what speaks for or against it."""

    hospital: Hospital  # with no standing, since only a person can give it one
    has_emergency: bool  # the map says so, and nothing in its name says otherwise
    doubt: str = ""


def mapped_sites(features: Iterable[Feature]) -> list[MappedSite]:
    """A campus is often drawn several times, as its grounds, a building and a point. Those are made one."""
    by_name: dict[str, list[Feature]] = {}
    for feature in features:
        namesakes = by_name.setdefault(plain_words(feature.name), [])
        for place, other in enumerate(namesakes):
            if meters_between(other.parts[0][0], feature.parts[0][0]) <= _ONE_CAMPUS_METERS:
                namesakes[place] = replace(other, tags=(*feature.tags, *other.tags))
                break
        else:
            namesakes.append(feature)
    return [_site(feature) for namesakes in by_name.values() for feature in namesakes]


def _site(feature: Feature) -> MappedSite:
    tags = {key: brief(value, _LONGEST_TEXT) for key, value in feature.tags}
    name = brief(feature.name, _LONGEST_TEXT)
    latitude, longitude = feature.parts[0][0]
    numbers = f"{tags.get('phone', '')};{tags.get('contact:phone', '')}".split(";")
    hospital = Hospital(
        id="",
        name=name,
        town=tags.get("addr:city", ""),
        state=tags.get("addr:state", ""),
        address=f"{tags.get('addr:housenumber', '')} {tags.get('addr:street', '')}".strip(),
        phone=next(filter(is_dialable, map(str.strip, numbers)), ""),
        point=(round(latitude, 6), round(longitude, 6)),
        children_only=is_for_children(name, "") or None,
    )
    hospital = replace(hospital, id=id_from_name(hospital, f"{latitude:.2f} {longitude:.2f}"))

    # A general hospital may list many specialties, so only a sole one says what kind it is.
    specialty = tags.get("healthcare:speciality", "")
    kinds = (specialty,) if specialty and ";" not in specialty else ()
    emergency = _EMERGENCY.get(tags.get("emergency", ""))
    evidence = Evidence(
        name=name, kinds=kinds, closed=False, emergency=emergency, not_sure=False, level=None, chosen=False
    )
    standing, why = standing_of(evidence, Company(is_of_hospitals=True))
    return MappedSite(hospital, standing is Standing.RECEIVING, "" if why == UNPROVEN else why)
