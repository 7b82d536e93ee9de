"""A hospital's load, its drive time and what stops it from taking patients, as every view and report gives them."""

from collections import Counter

from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import RingedHospital

CUT_OFF = "CUT OFF"
OVER = "OVER"


def door_alert(beds: Beds) -> str:
    """The word DIVERSION or CLOSED, or nothing for a hospital that is open."""
    door = beds.news.door
    if door is Door.OPEN:
        return ""
    return door.upper()


def why_unavailable(ringed: RingedHospital, beds: Beds) -> str:
    """Why no patient can go there: "cut off", "diversion" or "closed". It is empty if patients can."""
    if ringed.cut_off:
        return CUT_OFF.lower()
    return door_alert(beds).lower()


def has_patients(beds: Beds) -> bool:
    return bool(beds.sent or beds.walked_in)


def overloaded_categories(beds: Beds) -> list[Category]:
    return [category for category in PLANNED if beds.over(category)]


def room_left(beds: Beds) -> Counter[Category]:
    """How many more the hospital can take, with every planned category listed."""
    return Counter({category: beds.room(category) for category in PLANNED})


def load_words(beds: Beds, category: Category) -> str:
    """Beds taken and capacity: "2/5"."""
    return f"{beds.used[category]}/{beds.capacity[category]}"


def is_by_road(ringed: RingedHospital) -> bool:
    """Whether the drive time comes from the road map. Any other is an estimate."""
    return ringed.by == "road"


def whole_minutes(ringed: RingedHospital) -> str:
    """The drive time, or nothing if it is not known."""
    if ringed.minutes is None:
        return ""
    return f"{ringed.minutes:.0f}"


def marked_minutes(ringed: RingedHospital) -> str:
    """The drive time, with a tilde if it is an estimate: "~12"."""
    minutes = whole_minutes(ringed)
    if minutes and not is_by_road(ringed):
        return f"~{minutes}"
    return minutes


def ring_number(ringed: RingedHospital) -> str:
    """The number of its ring, or a dash for a hospital that is in none."""
    if ringed.ring:
        return str(ringed.ring)
    return "–"
