"""The hospitals on the map, each with its drive time, its load and any alert."""

from collections import Counter

from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.region.hospital_names import short_names
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.views.casualties.loads import (
    CUT_OFF,
    OVER,
    door_alert,
    load_words,
    marked_minutes,
    overloaded_categories,
)
from stormdesk.views.map.chart import LoadBar, MapInputs, MapMark


def hospital_marks(inputs: MapInputs) -> list[MapMark]:
    """Those that matter most come first, since they have first claim on the room for labels."""
    situation = inputs.situation
    if situation:
        outlook = situation.outlook
    else:
        outlook = inputs.at.board.casualties.outlook(None)
    shown = [ringed for ringed in outlook.rings if _is_shown(ringed, inputs)]
    names = short_names([ringed.hospital for ringed in shown])
    marks = [_mark(ringed, name, inputs) for ringed, name in zip(shown, names, strict=True)]
    return sorted(marks, key=lambda mark: (not mark.selected, not mark.major, not mark.alert, mark.idle))


def _last_open_ring(inputs: MapInputs) -> int:
    if inputs.situation:
        return inputs.situation.incident.open_ring
    return 1


def _is_shown(ringed: RingedHospital, inputs: MapInputs) -> bool:
    """The open rings, the next, and an agency's own lists are shown. The rest of a city's hospitals would bury them."""
    if ringed.ring <= _last_open_ring(inputs) + 1 or ringed.by == "fixed":
        return True
    if ringed.hospital.id == inputs.hospital_id:
        return True
    return bool(inputs.at.board.casualties.beds(ringed.hospital).sent)


def _mark(ringed: RingedHospital, name: str, inputs: MapInputs) -> MapMark:
    hospital = ringed.hospital
    beds = inputs.at.board.casualties.beds(hospital)
    is_open = ringed.ring <= _last_open_ring(inputs)
    selected = hospital.id == inputs.hospital_id
    planned: Counter[Category] = Counter()
    if inputs.situation and is_open:
        planned = inputs.situation.planned(hospital.id)

    alert = _alert(ringed, beds)
    load, bar = _load(beds, planned.total())
    return MapMark(
        "hospital",
        hospital.id,
        hospital.point,
        name=name,
        tone=_tone(alert, is_open=is_open),
        about=_tooltip(ringed, beds, planned, is_open=is_open),
        detail=joined(_drive(ringed), load),
        short_detail=load,
        alert=alert,
        load=bar,
        ring=ringed.ring,
        major=is_open or selected or bool(beds.sent),
        selected=selected,
    )


def _tone(alert: str, *, is_open: bool) -> str:
    if alert:
        return "warn"
    return "accent" if is_open else "dim"


def _alert(ringed: RingedHospital, beds: Beds) -> str:
    alerts = []
    if ringed.cut_off:
        alerts.append(CUT_OFF)
    alerts.append(door_alert(beds))
    if overloaded_categories(beds):
        alerts.append(OVER)
    return joined(*alerts)


def _drive(ringed: RingedHospital) -> str:
    minutes = marked_minutes(ringed)
    return f"{minutes} min" if minutes else ""


def _load(beds: Beds, planned: int) -> tuple[str, LoadBar]:
    """The load in words, and as a bar."""
    taken = beds.used.total()
    overloaded = overloaded_categories(beds)
    if overloaded:
        # The totals may be well within the capacity and would seem to deny the alert. So the words give only the
        # categories that are over, and the bar is full.
        words = ", ".join(f"{category.label} {load_words(beds, category)}" for category in overloaded)
        return words, LoadBar(taken, planned, capacity=taken)
    capacity = sum(beds.capacity.values())
    words = f"{taken}/{capacity}"
    if planned:
        words += f" +{planned}"
    return words, LoadBar(taken, planned, capacity)


def _tooltip(ringed: RingedHospital, beds: Beds, planned: Counter[Category], *, is_open: bool) -> str:
    hospital = ringed.hospital
    ring = f"Ring {ringed.ring}"
    if not is_open:
        ring += ", not open"
    lines = [hospital.title, joined(ring, _drive(ringed), hospital.care, _alert(ringed, beds))]
    for category in PLANNED:
        counts = f"{beds.used[category]} taken, {planned[category]} planned, of {beds.capacity[category]}"
        lines.append(f"{category.label}: {counts}")
    lines.append(f"Capacity is {beds.basis}")
    return "\n".join(lines)
