"""The tables of each incident's counts, notifications, trips and requests, and of what the hospitals reported."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial

from msgspec import Struct

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.incidents.incident import Census, Incident
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.region.facts import BEDS, Polled, WalkedIn
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.review.incidents.transport import own_trips, turned_from, was_flown


class _Contact(Struct, frozen=True):
    """One call or message to a party, or one answer from it."""

    incident: Incident
    party: Party
    at: datetime
    how: str
    notice: str
    result: str


def counts(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[tuple[Incident, Census]] = {
        "incident": lambda row: row[0].label,
        "at": lambda row: row[1].at,
        "estimate": lambda row: row[1].estimate,
        "counted": lambda row: row[1].counted,
        **{f"{category}_at_scene": partial(_at_scene, category) for category in Category},
        "trapped": lambda row: row[1].unreached.trapped,
        "freed": lambda row: row[1].unreached.freed,
        "missing": lambda row: row[1].unreached.missing,
        "found": lambda row: row[1].unreached.found,
        "stood_down": lambda row: row[1].stood_down,
    }
    rows = [(incident, census) for incident in op.incidents.values() for census in incident.census]
    return data_of(columns, rows, op.zone)


def _at_scene(category: Category, row: tuple[Incident, Census]) -> int:
    return row[1].here(category)


def call_down(edition: Edition) -> Data:
    columns: Columns[_Contact] = {
        "incident": lambda contact: contact.incident.label,
        "at": lambda contact: contact.at,
        "party": lambda contact: contact.party.name,
        "tier": lambda contact: contact.party.role.tier,
        "ring": lambda contact: contact.party.ring or None,
        "how": lambda contact: contact.how,
        "about": _news,
        "result": lambda contact: contact.result,
    }
    rows = [contact for situation in edition.board.casualties.situations.values() for contact in _contacts(situation)]
    return data_of(columns, sorted(rows, key=lambda contact: contact.at), edition.board.op.zone)


def _contacts(situation: Situation) -> Iterator[_Contact]:
    incident = situation.incident
    for party in situation.parties:
        for thread in party.threads:
            for message in thread.messages:
                at = message.sent or message.queued
                yield _Contact(incident, party, at, message.said.channel, thread.said.notice, message.state)
        for attempt in party.attempts:
            yield _Contact(incident, party, attempt.at, "contact", attempt.said.notice, str(attempt.said.result))
        for answer in incident.answers:
            if answer.said.party == party.key:
                yield _Contact(incident, party, answer.at, "answer", "", answer.said.gist)


def _news(contact: _Contact) -> str:
    notices = (notice.said for notice in contact.incident.notices)
    return next((str(notice.news) for notice in notices if notice.notice == contact.notice), "first report")


def beds(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Entry] = {
        "at": lambda entry: entry.at,
        "hospital": lambda entry: op.hospital_name(getattr(entry.fact, "hospital", "")),
        "report": _report,
        **{str(category): partial(_figure, category) for category in PLANNED},
        "source": lambda entry: getattr(entry.fact, "source", ""),
    }
    return data_of(columns, story_order(op.about(BEDS)), op.zone)


def _report(entry: Entry) -> str:
    if isinstance(entry.fact, Polled):
        return "poll"
    return str(getattr(entry.fact, "status", "walk-ins"))


def _figure(category: Category, entry: Entry) -> int | None:
    fact = entry.fact
    if isinstance(fact, Polled):
        return fact.beds.get(category)
    if isinstance(fact, WalkedIn) and fact.category is category:
        return fact.count
    return None


def trips(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Trip] = {
        "incident": lambda trip: op.incidents[trip.patients[0].incident].label,
        "unit_id_reported": lambda trip: trip.vehicle,
        "by_air": was_flown,
        "hospital_destination": lambda trip: op.hospital_name(trip.hospital),
        "time_enroute_hospital": lambda trip: trip.left,
        "time_arrived_hospital": lambda trip: trip.arrived,
        "patients": lambda trip: len(trip.riders),
        "patient_numbers": lambda trip: " ".join(f"#{patient.number}" for patient in trip.patients),
        "redirected_from": lambda trip: "; ".join(map(op.hospital_name, turned_from(trip))),
    }
    rows = [trip for situation in edition.board.casualties.situations.values() for trip in own_trips(situation)]
    return data_of(columns, rows, op.zone)


def requests(edition: Edition) -> Data:
    op = edition.board.op
    owners = {key: incident.label for incident in op.incidents.values() for key in incident.requests}
    columns: Columns[ResourceRequest] = {
        "incident": lambda request: owners[request.id],
        "request": lambda request: f"R{request.number}",
        "what": lambda request: request.what,
        "source": lambda request: request.source,
        "priority": lambda request: request.priority,
        "quantity": lambda request: request.quantity,
        "filled": lambda request: request.filled,
        "asked": lambda request: request.asked,
        "answered": lambda request: request.answered,
        "first_eta": lambda request: request.etas[0].due if request.etas else None,
        "eta": lambda request: request.eta,
        "status": lambda request: request.status,
        "status_since": lambda request: request.since,
        "note": lambda request: request.note,
    }
    rows = [request for incident in op.incidents.values() for request in incident.requests.values()]
    return data_of(columns, rows, op.zone)
