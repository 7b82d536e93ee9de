"""Whom to call next on the call-down list. The card, the Due list and a command that names no party all ask here."""

from datetime import datetime

from stormdesk.model.policy.policy import Policy
from stormdesk.rules.casualty.calldown import Party, next_party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.due import DueList
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN


def calls_in_turn(situation: Situation, due: DueList, now: datetime) -> dict[str, Party]:
    """The parties still to call, by the keys of their duties, in the Due list's own order."""
    duties = due.in_turn(("incident", situation.incident.id), CALL_DOWN, now)
    # The last item of a call-down duty's turn is its party's index.
    return {duty.key: situation.parties[duty.turn[-1]] for duty in duties}


def next_call(situation: Situation, due: DueList, policy: Policy, now: datetime, but: str = "") -> Party | None:
    """The next party, other than the one whose key is `but`. There is one even if the policy has the duty off."""
    if not policy.is_on(CALL_DOWN):
        return next_party([party for party in situation.parties if party.key != but], now)
    return next((party for party in calls_in_turn(situation, due, now).values() if party.key != but), None)
