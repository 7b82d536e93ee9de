"""Who on a call-down list is still to be sent the incident's latest news."""

from datetime import datetime

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.addresses import usable_addresses
from stormdesk.model.messages.facts import ALERT, DROPPED, STAND_DOWN, UPDATE
from stormdesk.model.messages.message import LOST, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.messages.alert_words import withheld_for
from stormdesk.rules.messages.sending import is_waiting_here


def latest_notice(incident: Incident) -> str:
    """The id of the last announcement, or empty if there has been only the first report."""
    if incident.notices:
        return incident.notices[-1].said.notice
    return ""


def audience(situation: Situation) -> list[Party]:
    """Everyone who should have the latest news. A stand-down is only for those who may know of the incident."""
    if situation.incident.stood_down:
        return [party for party in situation.parties if party.told or party.warned or party.incoming]
    return [party for party in situation.parties if party.told or party.settled is None]


def to_alert(situation: Situation, now: datetime, station: str, file: str) -> list[Party]:
    """Those of the audience who have an address, and have surely not been sent the latest news."""
    notice = latest_notice(situation.incident)
    unsent = []
    for party in audience(situation):
        addresses = set(usable_addresses(party.email, party.mobile).values())
        thread = party.thread_about(notice)
        if addresses and (thread is None or _deserves_another(thread, addresses, now, station, file)):
            unsent.append(party)
    return unsent


def purpose_for(party: Party, incident: Incident) -> str:
    if incident.stood_down:
        return STAND_DOWN
    is_owed_news = party.notice is not None and party.due is not None
    if incident.notices and (party.alerted or is_owed_news):
        return UPDATE
    return ALERT


def withheld_words(parties: list[Party], incident: Incident, op: Operation) -> str:
    """Tells the sender what these parties' messages go without. Empty if they lose nothing."""
    if not (op.people.identities or op.people.inquiries):
        return ""
    withheld = (each for party in parties for each in withheld_for(purpose_for(party, incident), party, incident, op))
    listed = list(dict.fromkeys(withheld))
    return f"Withheld as private: {some(listed, 6)}" if listed else ""


def _deserves_another(thread: Thread, addresses: set[str], now: datetime, station: str, file: str) -> bool:
    """True if nothing of it can have got there, and either it never left or the address has been put right.

    A message that went stale at another station does not count, because that station may have sent it since.
    """
    failed_at = set()
    for message in thread.messages:
        stale_here = message.state_at(now) == DROPPED and is_waiting_here(message, station, file)
        if message.state not in LOST and not stale_here:
            return False
        if message.may_have_left:
            failed_at.add(message.said.address)
    return not addresses <= failed_at
