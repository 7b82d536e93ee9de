"""Nothing that another station built on vanishes: not by undo, join or merge."""

from stormdesk.model.calls.facts import Taken
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentOpened, PatientFound, Requested
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.region.facts import HospitalCorrected

_COMPARED = ("calls", "units", "incidents", "maydays", "hospitals", "hospital_news", "contacts")


def what_another_station_worked_on_is_on_the_board(step):
    record, op = step.after.record, step.station.op
    begun = {thing: entry for entry in record.entries for thing in _begun_by(entry.fact)}
    for entry in record.standing:
        for thing in _named_by(entry.fact) if not entry.via else ():
            first = begun.get(thing)
            if first and first.station != entry.station and not _is_there(thing, op, record):
                what = f"{entry.station}'s {entry.fact.kind} names {first.station}'s {thing[0]}, which is gone"
                yield f"{thing[0]} vanished under another station's entry", what


def what_nobody_took_back_is_on_the_board(step):
    record, op = step.after.record, step.station.op
    for entry in record.of(Taken):
        call = op.call(entry.fact.call)
        matched_to_what_has_not_come = op.canonical(entry.fact.call) != entry.fact.call
        if call is None and not matched_to_what_has_not_come:
            yield "a call that stands is not on the board", f"{entry.fact.nature} at {entry.fact.address}"


def a_repeat_leads_to_a_call_that_is_worked(step):
    record, op = step.after.record, step.station.op
    held = {entry.fact.call for entry in record.entries if isinstance(entry.fact, Taken)}
    for call in op.calls.values():
        head = op.head(call)
        if head.status == "repeat" and head.repeat_of in held:
            yield "a repeat leads to no call", f"call {call.number} is a repeat of a call that nobody can work"


def a_join_never_ends_an_open_call(step):
    for call in step.before.calls.values() if step.kind == "same" else ():
        head = step.station.op.head(step.station.op.call(call.id))
        if call.open and not head.open and not step.request.when:
            yield "a join ended an open call", f"call {call.number} is now part of call {head.number}, {head.status}"


def a_match_never_ends_a_later_report(step):
    for call in step.before.calls.values() if step.kind == "match" else ():
        now = step.station.op.call(call.id)
        if call.open and now.closed_at and now.closed_at <= call.received and not step.request.when:
            yield "a match ended an open call", f"call {call.number} is {now.status}, from before it came in"


def a_merge_loses_no_entry(step):
    if lost := (step.before.record.ids | step.given) - step.after.record.ids:
        yield f"entries were lost at {step.kind}", ", ".join(sorted(lost))


def stations_with_the_same_entries_agree(step):
    for other in step.night.stations.values():
        if other is not step.station and other.look.record.ids == step.after.record.ids:
            for part in _COMPARED:
                if getattr(other.op, part) != getattr(step.station.op, part):
                    yield f"two stations differ on {part}", f"{other.name} has the same entries"


def _begun_by(fact):
    match fact:
        case Taken():
            yield "call", fact.call
        case MaydayMarked(what="declared"):
            yield "Mayday", fact.mayday
        case IncidentOpened():
            yield "incident", fact.incident
        case PatientFound():
            yield "patient", fact.patient
        case Requested():
            yield "request", fact.request
        case HospitalCorrected() if fact.hospital.name:
            yield "hospital", fact.hospital.id
        case _ if fact.kind == "unit.listed":
            yield "unit", key_of(fact.unit)


def _named_by(fact):
    """By the names of its fields, so that a new kind of entry is covered without being listed."""
    sorts = {"call": "call", "other": "call", "mayday": "Mayday"}
    for name in (*sorts, "incident", "patient", "request", "hospital"):
        value = getattr(fact, name, "")
        if value and isinstance(value, str):
            yield sorts.get(name, name), value
    if isinstance(fact, MaydayMarked) and fact.what == "linked":
        yield "call", fact.ref
    if fact.kind in ("unit.service", "unit.marked", "unit.equipped", "unit.crewed", "unit.transporting"):
        yield "unit", key_of(fact.unit)


def _is_there(thing, op, record):
    sort, name = thing
    incidents = op.incidents.values()
    if sort == "call":
        return op.call(name) is not None or op.canonical(name) != name
    if sort in ("patient", "request"):
        opened = {entry.fact.incident for entry in record.entries if isinstance(entry.fact, IncidentOpened)}
        owners = {entry.fact.incident for entry in record.entries if getattr(entry.fact, sort, "") == name}
        return not owners <= opened or any(name in (*each.patients, *each.requests) for each in incidents)
    if sort == "unit":
        removed = any(each.fact.kind == "unit.removed" and key_of(each.fact.unit) == name for each in record.entries)
        return removed or name in op.units
    return name in {"Mayday": op.maydays, "incident": op.incidents, "hospital": op.hospitals}[sort]


CHECKS = (
    what_another_station_worked_on_is_on_the_board,
    what_nobody_took_back_is_on_the_board,
    a_repeat_leads_to_a_call_that_is_worked,
    a_join_never_ends_an_open_call,
    a_match_never_ends_a_later_report,
    a_merge_loses_no_entry,
    stations_with_the_same_entries_agree,
)
