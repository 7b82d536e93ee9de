"""The script that the call-down list showed for each telephone call, worked out from the record as it then stood."""

from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import Contacted, ContactResult
from stormdesk.model.incidents.fold import FoldedIncident, fold_from_the_start, fold_onward
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.script import words_for


def scripts_read(board: Board) -> dict[str, str]:
    """The words for each party that was reached, by the id of the entry that says so."""
    op = board.op
    scripts = {}
    for incident_id, situation in board.casualties.situations.items():
        parties = {party.key: party for party in situation.parties}
        folded: FoldedIncident | None = None
        unfolded: list[Entry] = []
        for entry in story_order(op.about(("incident", incident_id))):
            fact = entry.fact
            if isinstance(fact, Contacted) and fact.result is ContactResult.REACHED and fact.party in parties:
                folded = _brought_up_to_date(folded, unfolded)
                if folded:
                    unfolded = []
                    scripts[entry.id] = _script(parties[fact.party], folded.incident, entry, op)
            unfolded.append(entry)
    return scripts


def _brought_up_to_date(folded: FoldedIncident | None, entries: list[Entry]) -> FoldedIncident | None:
    if folded:
        return fold_onward(folded, entries)
    return fold_from_the_start(entries)


def _script(listed: Party, incident: Incident, call: Entry, op: Operation) -> str:
    """`incident` is as it stood just before the call, and `listed` is the party as it is now."""
    attempts = tuple(attempt for attempt in incident.attempts if attempt.said.party == listed.key)
    role = replace(listed.role, ask=_question(listed, call, op), ask_with_eoc="")
    party = Party(listed.key, listed.name, role, attempts=attempts, due=call.at)
    if party.told and incident.notices:
        party = replace(party, notice=incident.notices[-1])
    elif not party.told and _has_a_late_patient(party, incident):
        party = replace(party, incoming=call.at)
    return words_for(party, incident, op, _policy_at(call.at, op))


def _question(party: Party, call: Entry, op: Operation) -> str:
    """It depends on whether the EOC was open before the call, whose own answer may have opened it."""
    incidents = []
    for incident in op.incidents.values():
        earlier = (entry for entry in incident.eoc_entries if (entry.at, entry.clock) < (call.at, call.clock))
        by_then = tuple(entry for entry in earlier if entry.action_id != call.action_id)
        incidents.append(replace(incident, eoc_entries=by_then))
    if party.role.ask_with_eoc and eoc_of(incidents).open:
        return party.role.ask_with_eoc
    return party.role.ask


def _has_a_late_patient(party: Party, incident: Incident) -> bool:
    """Whether a patient left for the party after the stand-down."""
    stood_down = incident.stood_down
    if not (stood_down and party.hospital):
        return False
    departures = (patient.left for patient in incident.patients.values() if patient.hospital == party.hospital)
    return any(left and left > stood_down for left in departures)


def _policy_at(at: datetime, op: Operation) -> IncidentPolicy:
    policies = [policy for start, policy in op.setup.policy_periods if start <= at]
    return (policies[-1] if policies else op.policy).incident
