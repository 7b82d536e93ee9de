"""A unit that is offered is ours, and is on no call and no trip by any source."""

from stormdesk.model.calls.facts import Staged
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientSent
from stormdesk.model.incidents.resource_facts import UnitPosted
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitTransporting
from stormdesk.views.next_action import next_action

_GOING = ("dispatched", "enroute", "onscene")


def an_offered_unit_is_ours_and_free(step):
    record = step.after.record
    for name, how in dict(_offered(step.station)).items():
        if not _is_ours(name, record):
            yield f"another agency's unit is {how}", f"{name} is known only from CAD"
        elif why := _on_a_call(name, step) or _on_a_trip(name, step) or _held(name, step) or _listed_by_cad(name, step):
            yield f"a unit {why} is {how}", name


def a_unit_offered_for_later_is_ours(step):
    for call in step.after.calls.values():
        action = next_action(call, step.station.board)
        for name in action.units if action else ():
            if not _is_ours(name, step.after.record):
                yield f"another agency's unit is on the button {action.verb}", f"{name} is known only from CAD"


def _offered(station):
    for unit in station.op.units.values():
        if unit.free and unit.ours:
            yield unit.name, "counted free"
    for call in station.op.calls.values():
        suggestion = station.board.suggestions.for_call(call)
        if suggestion and suggestion.now:
            yield suggestion.unit.name, "suggested"
        response = station.board.suggestions.response(call)
        for unit in response.units if response else ():
            yield unit.name, "recommended"
        action = next_action(call, station.board)
        for name in action.units if action and action.verb == "Send" else ():
            yield name, "on the Send button"


def _naming(name, entries):
    return [entry for entry in entries if key_of(getattr(entry.fact, "unit", "")) == key_of(name)]


def _is_ours(name, record):
    """A person put it on the roster, gave its equipment, or sent it somewhere."""
    kinds = UnitListed | UnitEquipped | Staged
    return any(not entry.via for entry in _naming(name, record.entries) if isinstance(entry.fact, kinds))


def _on_a_call(name, step):
    record = step.after.record
    for call in step.after.calls.values():
        if any(each.unit == name and each.begun and not each.ended for each in call.assignments):
            return "that is on a call"
    # From the entries alone: the last word on the unit sends it to a call, and nothing since can have ended that.
    said = _naming(name, record.standing)
    if said and isinstance(said[-1].fact, Staged) and said[-1].fact.stage in _GOING:
        call = step.station.op.call(said[-1].fact.call)
        ever = _naming(name, record.entries)
        released = any(isinstance(each.fact, Staged) and each.fact.stage not in (*_GOING, "queued") for each in ever)
        if call and not released and all(phase.status in ("stacked", "held", "active") for phase in call.phases):
            return "that was sent and never released"
    return ""


def _on_a_trip(name, step):
    """Arrivals often go unreported, so any later word of the unit may show that it is back."""
    record = step.after.record
    said = _naming(name, record.standing)
    if said and isinstance(said[-1].fact, UnitTransporting) and all(each.at <= said[-1].at for each in said):
        return "that is transporting"
    for sent in record.of(PatientSent):
        patient = step.after.patients.get(sent.fact.patient)
        if sent.fact.vehicle == name and patient and patient.status == "en route" and patient.vehicle == name:
            words = _naming(name, record.standing)
            is_the_latest = all(each.clock < sent.clock and each.at <= sent.at for each in words)
            if is_the_latest and record.in_plain_order([sent]) and not record.taken_back:
                return "with a patient aboard"
    return ""


def _held(name, step):
    """The last word on the unit gives it to an incident."""
    said = _naming(name, step.after.record.standing)
    last = said[-1] if said else None
    if last and isinstance(last.fact, UnitPosted) and last.fact.stage != "released" and not last.fact.assignment:
        return "that an incident holds" if all(each.at <= last.at for each in said) else ""
    return ""


def _listed_by_cad(name, step):
    """By the export that this station has just read, unless a person or another reader may know better."""
    record = step.after.record
    if step.kind != "feed" or any(each.via == "feed" and each.station != step.station.name for each in record.entries):
        return ""
    if any(not each.via and each.station != "Office" for each in _naming(name, record.entries)):
        return ""
    for row in step.station.cad_rows:
        calls = [call for call in step.after.calls.values() if call.cad_id == row["id"]]
        touched = any(not each.via for call in calls for each in step.station.op.entries_of(call.id))
        if name in row["units"].split(",") and not touched:
            return "that CAD lists on a call" if calls else "that CAD lists on a hidden call"
    return ""


CHECKS = (an_offered_unit_is_ours_and_free, a_unit_offered_for_later_is_ours)
