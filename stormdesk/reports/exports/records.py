"""The tables of patients and of the log."""

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.operation import Operation
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.people import identity_columns
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.reports.log_entries import whole_log
from stormdesk.rules.casualty.children_and_burns import Marks
from stormdesk.rules.narration import narrate


def patients(edition: Edition) -> Data:
    op = edition.board.op
    children = {incident.id: Marks(incident, "child") for incident in op.incidents.values()}
    burns = {incident.id: Marks(incident, "burn") for incident in op.incidents.values()}
    columns: Columns[Patient] = {
        "incident": lambda patient: op.incidents[patient.incident].label,
        "patient": lambda patient: patient.number,
        "tag": lambda patient: patient.tag,
        "category": lambda patient: str(patient.category),
        "child": lambda patient: children[patient.incident].of(patient),
        "burn": lambda patient: burns[patient.incident].of(patient),
        "status": lambda patient: patient.status,
        "found": lambda patient: patient.found,
        "unit_id_reported": lambda patient: patient.vehicle,
        "hospital_destination": lambda patient: op.hospital_name(patient.hospital) if patient.hospital else "",
        "time_enroute_hospital": lambda patient: patient.left,
        "time_arrived_hospital": lambda patient: patient.arrived,
        "override": lambda patient: patient.override,
        "released": lambda patient: patient.released,
        "note": lambda patient: patient.note,
        "trapped": lambda patient: op.incidents[patient.incident].is_trapped(patient),
        "responder": lambda patient: patient.responder,
        **identity_columns(op, lambda patient: patient.id),
    }
    everyone = (patient for incident in op.incidents.values() for patient in incident.patients.values())
    return data_of(columns, everyone, op.zone)


def log(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Entry] = {
        "at": lambda entry: entry.at,
        "number": lambda entry: _call_number(entry, op),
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


def _call_number(entry: Entry, op: Operation) -> str:
    if isinstance(entry.fact, CallFact):
        return op.number_of(entry.fact.call)
    return ""
