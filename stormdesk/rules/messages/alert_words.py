"""The words of an alert, an update and a stand-down. Each stands alone, since the one before may not have arrived."""

from collections import Counter

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.facts import ALERT, STAND_DOWN, UPDATE
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import clause, what_and_where
from stormdesk.model.region.facts import by_category
from stormdesk.rules.casualty.calldown import VICTIMS, Party
from stormdesk.rules.casualty.script import ask_of, missed_news, patient_figures, sentences
from stormdesk.rules.messages.privacy import without_any_name
from stormdesk.rules.messages.wording import one_line, shortened
from stormdesk.rules.people.status import unreached_words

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
    return f"{_HEADINGS[purpose]}: {incident.summary} ({_agency(op)})"


def text_for(purpose: str, party: Party, incident: Incident, op: Operation) -> str:
    """Long parts are cut, so that a text stays a few segments and always ends with how to reply."""
    scene = what_and_where(_cut(incident.nature, _NAME_LETTERS), _cut(incident.place, _NAME_LETTERS))
    news = _cut(_news(purpose, party, incident, op), _NEWS_LETTERS)
    hazards = _cut(incident.hazards, _HAZARD_LETTERS)
    opening = f"{_cut(_agency(op), _NAME_LETTERS)} {_HEADINGS[purpose]}: {scene}"
    return sentences(opening, *_facts(purpose, party, incident, hazards, news), _request(purpose, party, op))


def email_for(purpose: str, party: Party, incident: Incident, op: Operation) -> str:
    facts = _facts(purpose, party, incident, incident.hazards, _news(purpose, party, incident, op))
    opening = f"{_agency(op)} {_HEADINGS[purpose]}: {incident.summary}"
    report = sentences(opening, *facts, clause("Area: ", incident.area))
    return "\n\n".join((f"For {party.name}:", report, _request(purpose, party, op), _KEEP_THE_SUBJECT))


def _facts(purpose: str, party: Party, incident: Incident, hazards: str, news: str) -> list[str]:
    if purpose != STAND_DOWN:
        victims = f"About {incident.size} victims" + clause(": ", patient_figures(incident))
        return [news, victims, unreached_words(incident.unreached), clause("Hazards: ", hazards)]
    if not party.hospital:
        return ["The incident is over"]
    riders = (patient for patient in incident.patients.values() if patient.status == "en route")
    coming = Counter(patient.category for patient in riders if patient.hospital == party.hospital)
    if coming:
        return [f"STILL on the way to you: {by_category(coming)}"]
    return ["Patients already on their way are still coming"]


def _news(purpose: str, party: Party, incident: Incident, op: Operation) -> str:
    """The newest first, so that it is the oldest which a text has no room for. The victims are given anyway."""
    news = missed_news(party, incident, knows=purpose == UPDATE)
    typed = sentences(*(words for about, words in reversed(news.items()) if about != VICTIMS))
    return without_any_name(typed, op, spared=f"{incident.place} {party.name}")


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
