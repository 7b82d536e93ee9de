"""The duty to call each party on an incident's call-down list."""

from collections.abc import Iterator

from stormdesk.model.incidents.facts import ContactResult, News
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after
from stormdesk.rules.duties.rule import Rule

CALL_DOWN = "call-down"
NEWS_WORDS = {News.UPDATE: "of the update", News.STAND_DOWN: "of the stand-down", News.RESUMED: "that it has resumed"}


@Rule(
    CALL_DOWN,
    about=scopes.INCIDENT,
    title="Work the call-down list of a multiple-victim incident",
    timed_from="there is news to give",
    wall_title="Call-down",
    blanks=("party", "phone", "news", "which"),
    command="reached",
    subject_argument="party",
    shown="notify",
    shows_first=True,
    counted_separately=True,  # by `review.calldown`, since this rule keeps only each party's latest call
    is_notification=True,
)
def _call_down(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A failed try does not meet the duty, but puts it off until the next try is due."""
    which_incident = f"{situation.incident.label}:" if len(op.incidents) > 1 else ""
    for index, party in enumerate(situation.parties):
        if party.since is None:
            continue
        details = {
            "party": party.title,
            "phone": party.phone or "no number on file",
            "news": NEWS_WORDS[party.notice.said.news] if party.notice else "",
            "which": which_incident,
        }
        owed = Owed(party.since, due_after(party.since, policy), details=details, part=party.key, subject=party.title)
        if party.due:
            owed.due = party.due if party.last else due_after(party.due, policy)
            owed.turn = (*party.turn, index)
            yield owed
        elif party.last and party.last.said.result is ContactResult.REACHED:
            owed.met = party.last.at
            yield owed
