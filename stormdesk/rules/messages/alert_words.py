"""The words of an alert, an update and a stand-down. Each stands alone, since the one before may not have arrived."""

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.facts import ALERT, STAND_DOWN, UPDATE
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import clause, what_and_where
from stormdesk.rules.casualty.calldown import VICTIMS, Party
from stormdesk.rules.casualty.script import (
    ask_of,
    missed_news,
    nature_now,
    patient_figures,
    sentences,
    still_coming,
    unreached_now,
)
from stormdesk.rules.messages.privacy import withheld_from, without_any_name
from stormdesk.rules.messages.wording import one_line, shortened

_HEADINGS = {ALERT: "MASS CASUALTY", UPDATE: "UPDATE", STAND_DOWN: "STAND DOWN"}
_POLL = "Reply with how many you can take as three numbers: Immediate Delayed Minor (like 2 5 10), or DIVERSION."
_POLL_AGAIN = "Reply OK, or with new numbers: Immediate Delayed Minor."
_CONFIRM = "Reply OK to confirm."
_KEEP_THE_SUBJECT = "Answer this e-mail with its subject unchanged, and put your answer on the first line."

# The most letters of each typed part that a text carries. An e-mail carries them whole.
_NAME_LETTERS = 60
_HAZARD_LETTERS = 120
_NEWS_LETTERS = 300


def subject_for(purpose: str, incident: Incident, op: Operation) -> str:
    return f"{_HEADINGS[purpose]}: {_scene(incident)} ({_agency(op)})"


def text_for(purpose: str, party: Party, incident: Incident, op: Operation) -> str:
    """Long parts are cut, so that a text stays a few segments and always ends with how to reply."""

    def cut(typed: str, most: int) -> str:
        # Half of a name would no longer be recognized.
        return _cut(without_any_name(typed, op, _spared(party, incident, op)), most)

    scene = what_and_where(cut(nature_now(incident), _NAME_LETTERS), cut(incident.place, _NAME_LETTERS))
    news = cut(_news(purpose, party, incident), _NEWS_LETTERS)
    hazards = cut(incident.hazards, _HAZARD_LETTERS)
    opening = f"{_cut(_agency(op), _NAME_LETTERS)} {_HEADINGS[purpose]}: {scene}"
    return sentences(opening, *_facts(purpose, party, incident, hazards, news), _request(purpose, party, op))


def email_for(purpose: str, party: Party, incident: Incident, op: Operation) -> str:
    facts = _facts(purpose, party, incident, incident.hazards, _news(purpose, party, incident))
    opening = f"{_agency(op)} {_HEADINGS[purpose]}: {_scene(incident)}"
    report = sentences(opening, *facts, clause("Area: ", incident.area))
    return "\n\n".join((f"For {party.name}:", report, _request(purpose, party, op), _KEEP_THE_SUBJECT))


def withheld_for(purpose: str, party: Party, incident: Incident, op: Operation) -> list[str]:
    """The names and phone numbers that were typed, and that this party's messages go without."""
    return withheld_from(email_for(purpose, party, incident, op), op, _spared(party, incident, op))


def _spared(party: Party, incident: Incident, op: Operation) -> str:
    return f"{incident.place} {party.name} {op.setup.agency}"


def _scene(incident: Incident) -> str:
    return what_and_where(nature_now(incident), incident.place)


def _facts(purpose: str, party: Party, incident: Incident, hazards: str, news: str) -> list[str]:
    if purpose != STAND_DOWN:
        victims = f"About {incident.size} victims" + clause(": ", patient_figures(incident))
        return [news, victims, unreached_now(incident), clause("Hazards: ", hazards)]
    return [still_coming(party, incident) or "The incident is over"]


def _news(purpose: str, party: Party, incident: Incident) -> str:
    """The newest first, so that it is the oldest which a text has no room for. The victims are given anyway."""
    news = missed_news(party, incident, knows=purpose == UPDATE)
    return sentences(*(words for about, words in reversed(news.items()) if about != VICTIMS))


def _request(purpose: str, party: Party, op: Operation) -> str:
    if purpose == STAND_DOWN:
        return _CONFIRM
    if party.hospital:
        return _POLL_AGAIN if purpose == UPDATE and party.told else _POLL
    ask = ask_of(party, op)
    if ask and not party.told:
        return f"{ask} Reply to this message."
    return _CONFIRM


def _agency(op: Operation) -> str:
    return op.setup.agency or "Fire district"


def _cut(words: str, most: int) -> str:
    return shortened(one_line(words), most)
