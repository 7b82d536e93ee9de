"""The words that are read out to a party on the call-down list."""

from collections import Counter
from string import Template

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import ContactResult, News
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import MISSING, TRAPPED
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.calldown import VICTIMS, Party
from stormdesk.rules.messages.privacy import without_any_name
from stormdesk.rules.people.reported import without_old_counts
from stormdesk.rules.people.status import unreached_words


def words_for(party: Party, incident: Incident, op: Operation, policy: IncidentPolicy | None = None) -> str:
    """What to read out, by default under the policy in force. Whoever is told late also hears the updates."""
    policy = policy or op.policy.incident
    news = sentences(*missed_news(party, incident, knows=party.told).values())
    if party.incoming:
        template = policy.first_words
        sent = Counter(patient.category for patient in incident.patients.values() if patient.hospital == party.hospital)
        news = f"On the way to you: {by_category(sent)}. The incident is otherwise stood down."
    elif incident.stood_down:
        template = sentences(policy.stand_down_words, still_coming(party, incident))
    elif party.notice:
        template = policy.update_words
    else:
        template = policy.first_words

    words = Template(template).safe_substitute(
        agency=op.setup.agency or "the fire district",
        nature=nature_now(incident),
        place=incident.place or "a place not yet known",
        victims=incident.size,
        details=_details(incident),
        ask=ask_of(party, op),
        news=news,
    )
    return without_any_name(" ".join(words.split()), op, spared=f"{incident.place} {op.setup.agency}")


def nature_now(incident: Incident) -> str:
    """Its nature, less a count of the trapped or the missing that has changed since it was typed."""
    unreached = incident.unreached
    return without_old_counts(incident.nature, {state: unreached.now(state) for state in unreached.given})


def unreached_now(incident: Incident) -> str:
    """Who is trapped or missing. It also says when that has ended, since earlier news told of them."""
    unreached = incident.unreached
    words = [unreached_words(unreached)]
    for state, rescued in ((TRAPPED, unreached.freed), (MISSING, unreached.found)):
        if rescued and not (unreached.now(state) or unreached.responders.get(state)):
            words.append(f"nobody still {state}")
    said = ", ".join(filter(None, words))
    return said[:1].upper() + said[1:]


def still_coming(party: Party, incident: Incident) -> str:
    """What a hospital must still expect after the stand-down. Empty for any other party."""
    if not party.hospital:
        return ""
    riders = (patient for patient in incident.patients.values() if patient.status == "en route")
    coming = Counter(patient.category for patient in riders if patient.hospital == party.hospital)
    if coming:
        return f"STILL on the way to you: {by_category(coming)}"
    return "Our record shows no patient on the way to you"


def ask_of(party: Party, op: Operation) -> str:
    """The question that ends what a party is told."""
    if party.role.ask_with_eoc and eoc_of(op.incidents.values()).open:
        return party.role.ask_with_eoc
    return party.role.ask


def patient_figures(incident: Incident) -> str:
    """The patients by category, or empty before any are counted."""
    totals = {category: incident.tally(category).total for category in Category}
    counts = {category: total for category, total in totals.items() if total}
    patients = by_category(counts)
    if counts and incident.untriaged:
        patients += f", {incident.untriaged} not yet triaged"
    return patients


def _details(incident: Incident) -> str:
    details = [patient_figures(incident), unreached_now(incident)]
    if incident.hazards:
        details.append(f"Hazards: {incident.hazards}")
    if incident.area:
        details.append(f"Area: {incident.area}")
    return sentences(*details)


def missed_news(party: Party, incident: Incident, knows: bool) -> dict[str, str]:
    """The news since a party was last reached, by subject.

    A party that does not yet know gets a first report, which has the present figures and so omits their changes.
    """
    heard = {attempt.said.notice for attempt in party.attempts if attempt.said.result is ContactResult.REACHED}
    missed: dict[str, str] = {}  # by subject, so that only the latest word on each is read
    for notice in incident.notices:
        announced = notice.said
        if announced.news is News.RESUMED:
            missed[announced.notice] = "It is active again."
        elif announced.about == VICTIMS and knows:
            missed[announced.about] = f"It has grown to about {incident.size} victims."
        elif announced.news is News.UPDATE and (knows or not announced.about):
            missed[announced.about or announced.notice] = announced.text
        if announced.notice in heard and party.due:
            missed.clear()
    return missed


def sentences(*texts: str) -> str:
    ended = []
    for text in texts:
        if text.endswith((".", "!", "?")):
            ended.append(text)
        elif text:
            ended.append(f"{text}.")
    return " ".join(ended)
