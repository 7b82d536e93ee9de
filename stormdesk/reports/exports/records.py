"""Patients and the log."""

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.narration import narrate
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.reports.log_entries import whole_log


def patients(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Patient] = {
        "incident": lambda each: op.incidents[each.incident].label,
        "patient": lambda each: each.number,
        "tag": lambda each: each.tag,
        "category": lambda each: str(each.category),
        "child": lambda each: each.child,
        "burn": lambda each: each.burn,
        "status": lambda each: each.status,
        "found": lambda each: each.found,
        "unit_id_reported": lambda each: each.vehicle,
        "hospital_destination": lambda each: each.hospital and op.hospital_name(each.hospital),
        "time_enroute_hospital": lambda each: each.left,
        "time_arrived_hospital": lambda each: each.arrived,
        "override": lambda each: each.override,
        "released": lambda each: each.released,
        "note": lambda each: each.note,
    }
    return data_of(
        columns, (each for incident in op.incidents.values() for each in incident.patients.values()), op.zone
    )


def log(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Entry] = {
        "at": lambda entry: entry.at,
        "number": lambda entry: op.number_of(entry.fact.call) if isinstance(entry.fact, CallFact) else "",
        "text": lambda entry: narrate(entry, op),
        "undone": lambda entry: op.ledger.undone_by(entry) is not None,
        "recorded": lambda entry: entry.recorded,
        "station": lambda entry: entry.station,
        "operator": lambda entry: entry.operator,
        "via": lambda entry: entry.via,
        "kind": lambda entry: entry.fact.kind,
        "id": lambda entry: entry.id,
    }
    return data_of(columns, whole_log(op), op.zone)
