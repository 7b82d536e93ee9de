"""The situation report's planned actions: the incident's duties, with those of a kind gathered into a few lines."""

from collections import defaultdict
from datetime import datetime

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import counted, some
from stormdesk.reports.document import Block, Cell, Text
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.duties.duty import Duty

_MOST_PARTIES_NAMED = 8


class _PlannedAction(Struct, frozen=True):
    """One line of the table."""

    due: datetime
    words: str


def actions_section(sheet: Sheet, incident: Incident) -> list[Block]:
    duties_by_kind: dict[str, list[Duty]] = defaultdict(list)
    for duty in sorted(sheet.due.of(("incident", incident.id)), key=lambda duty: duty.due):
        duties_by_kind[duty.kind].append(duty)

    actions = []
    for kind, duties in duties_by_kind.items():
        if kind == "not-arrived":
            actions += _overdue_arrivals(duties, sheet.now) + _expected_arrivals(duties, sheet.now)
        elif kind == "call-down":
            actions += _calls(duties)
        else:
            actions += [_PlannedAction(duty.due, duty.words) for duty in duties]

    def due(action: _PlannedAction) -> Cell:
        since_or_by = "since" if action.due <= sheet.now else "by"
        return [Text(f"{since_or_by} {sheet.clock(action.due)}")]

    fields: Fields[_PlannedAction] = {"due": due, "what": lambda action: [Text(action.words)]}
    return sheet.section("actions", fields, actions, empty="Nothing is due.")


def _calls(duties: list[Duty]) -> list[_PlannedAction]:
    """A line for the first call of the call-down list, and one for all the rest."""
    first, *rest = duties
    actions = [_PlannedAction(first.due, first.words)]
    if rest:
        parties = some([duty.subject for duty in rest], _MOST_PARTIES_NAMED)
        actions.append(_PlannedAction(rest[0].due, f"Also notify {parties}"))
    return actions


def _overdue_arrivals(duties: list[Duty], now: datetime) -> list[_PlannedAction]:
    """A line for each hospital that has patients overdue."""
    by_hospital: dict[str, list[Duty]] = defaultdict(list)
    for duty in duties:
        if duty.due <= now:
            by_hospital[duty.details["hospital"]].append(duty)
    actions = []
    for hospital, overdue in by_hospital.items():
        words = overdue[0].words
        if len(overdue) > 1:
            words = f"Patients {', '.join(duty.subject for duty in overdue)} have not arrived at {hospital}"
        actions.append(_PlannedAction(overdue[0].due, words))
    return actions


def _expected_arrivals(duties: list[Duty], now: datetime) -> list[_PlannedAction]:
    """One line for all the patients who are simply on their way, if there are any."""
    expected = [duty for duty in duties if duty.due > now]
    if not expected:
        return []
    hospitals = list({duty.details["hospital"] for duty in expected})
    if len(hospitals) == 1:
        where = hospitals[0]
    else:
        where = counted(len(hospitals), "hospital")
    patients = counted(len(expected), "patient")
    return [_PlannedAction(expected[0].due, f"Confirm the arrival of {patients} on the way to {where}")]
