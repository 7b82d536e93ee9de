"""What a party says to the question that ends its call: how many it can send, or whether the EOC will open."""

import re
from typing import Annotated

from msgspec import Struct

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.calldown import PartyName, contact_fact, party_meant
from stormdesk.commands.incidents.etas import eta_words, split_eta
from stormdesk.commands.incidents.news import incident_prefix
from stormdesk.commands.reading.denials import says_unanswered
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import Activated, ContactResult, Requested, RequestMoved
from stormdesk.model.incidents.incident import AWAITED, Incident
from stormdesk.model.incidents.requests import NUMBER_WORDS, number_in
from stormdesk.model.incidents.resource_facts import PartyAnswered, RequestDetailed
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.messages.offers import with_levels_added_up

GROUP = "Incident"

_NO = r"\b(?:no|nope|none|nothing|negative|not|cannot|can'?t|won'?t|unable|unavailable|grounded|zero)\b|^0$"
_YES = r"\b(?:yes|yep|yeah|affirmative|ok(?:ay)?|will do|available|on the way|en ?route|responding|sending|open\w*)\b"
_HEDGE = (
    r"\?|\b(?:maybe|may|might|perhaps|possibly|probably|if|unless|until|unsure|sure|yet|know|checking|check|"
    r"call(?:ing)? (?:you )?back|trying|try|later|but|or|need|needs)\b"
)
# Only a number that opens the answer, or follows a word of sending, is a count. "Medic 4" and "Route 9" are not.
_COUNT = (
    r"(?:^|\b(?:yes|ok|send|sending|have|has|only|got)\b[\s,:-]*)"
    rf"(\d{{1,2}}|{'|'.join(NUMBER_WORDS)})\b(?![:./-]?\d)(?!\s*(?:m|mins?|minutes?|h|hrs?|hours?|miles?|[ap]m)\b)"
)
_OPENS_AN_ANSWER = rf"(?:\d{{1,2}}|yes|no|none|{'|'.join(NUMBER_WORDS)})[,.]?"
_MOST_WORDS_OF_A_NAME = 6
_WHAT_EACH_SENDS = {"ems": "ambulance", "air": "helicopter", "hazmat": "HazMat team", "utilities": "utility crew"}


class _Gist(Struct, frozen=True):
    """What is plain in an answer."""

    agreed: bool | None = None
    number: int | None = None
    minutes: int | None = None


@command("answer [{party}] ; {said}", "answer {party}", label="A party's answer", group=GROUP)
def answer(
    ctx: Context,
    incident: Incident,
    party: PartyName = "",
    said: Annotated[str, Arg("Its answer")] = "",
) -> Outcome:
    """Record what a party said, such as "4 in 15 min", "yes" or "no". It counts as reaching the party. What it will
    send becomes a request, and emergency management's yes or no is the decision on the EOC."""
    if ctx.back_dated_before(incident.opened):
        raise Refusal(f"{incident.label} began at {ctx.time(incident.opened)}. The Log can correct that.")
    situation = ctx.board.casualties.situations[incident.id]
    if not situation.parties:
        raise Refusal(f"{incident.label} has no call-down list. If it has grown, write: victims NUMBER")
    if not said:
        party, said = _split_party_from_answer(ctx, situation, party)
    called = party_meant(ctx, situation, party)
    if called.hospital:
        raise Refusal(f"A hospital answers with its beds. Write: beds 2 5 10 @ {called.name}")
    if says_unanswered(said):
        raise Refusal(f"That says that nobody answered. Write: tried {called.name}")
    return recording_answer(ctx, incident, called, said)


def _split_party_from_answer(ctx: Context, situation: Situation, text: str) -> tuple[str, str]:
    """For a line with no semicolon. A misspelled name must not pass for the next party's answer."""
    words = text.replace(":", ": ", 1).split()
    if words and re.fullmatch(_OPENS_AN_ANSWER, words[0], re.IGNORECASE):
        raise Refusal(f"Name the party, or for the next on the list write: answer ; {brief(text, 30)}")
    for length in range(min(len(words), _MOST_WORDS_OF_A_NAME), 0, -1):
        name = " ".join(words[:length]).rstrip(":,")
        try:
            party_meant(ctx, situation, name)
        except Refusal:
            continue
        if words[length:]:
            return name, " ".join(words[length:])
        break
    raise Refusal("Give the party and its answer, as in: answer ems ; 4 in 15 min")


def recording_answer(ctx: Context, incident: Incident, party: Party, said: str) -> Outcome:
    """The outcome of a party's answer, however it came."""
    role = next((key for key, role in ctx.op.policy.incident.parties.items() if role == party.role), "")
    is_about_the_eoc = role == "management" and not eoc_of(ctx.op.incidents.values()).open
    gist = _read(ctx, said)
    number = None if role == "management" else gist.number
    answered = PartyAnswered(incident.id, party.key, party.name, said, gist.agreed, number, gist.minutes)

    parts = [f"{incident_prefix(ctx, incident)}{party.title}: {answered.gist or brief(said)}"]
    facts: list[Fact] = [answered]
    if party.due or not party.told:
        facts.insert(0, contact_fact(ctx, incident, party, ContactResult.REACHED, ""))
    if gist.agreed is None:
        parts.append("kept as words, since it is not a plain yes, no or number")
    elif is_about_the_eoc and gist.number is None:
        facts.append(Activated(incident.id, "eoc", gist.agreed, party.name))
        parts += _eoc_words(ctx, opens=gist.agreed)
    elif role != "management":
        words, about_request = _as_a_request(ctx, incident, party, role, answered)
        parts.append(words)
        facts += about_request
    if role == "air":
        parts.append(_helicopter_advice(ctx, incident, gist))
    return ctx.outcome(joined(*parts), *facts)


def _read(ctx: Context, said: str) -> _Gist:
    """An answer that hedges, or says both yes and no, is not read at all."""
    minutes, rest = split_eta(ctx, said)
    rest = with_levels_added_up(rest)
    rest = key_of(rest.replace("’", "'")).replace("no problem", "yes").strip(" ,.;")
    counts = re.findall(_COUNT, rest)
    numbers = re.findall(r"\d+", rest)
    if re.search(_HEDGE, rest) or len(counts) > 1 or (counts and len(numbers) > 1):
        return _Gist()
    number = number_in(counts[0]) if counts else None
    if re.search(_NO, rest) or number == 0:
        is_mixed = minutes is not None or re.search(r"\byes\b|[1-9]", rest) or number
        return _Gist() if is_mixed else _Gist(agreed=False)
    if number or re.search(_YES, rest) or (minutes is not None and not rest):
        return _Gist(True, number, minutes)
    return _Gist()


def _eoc_words(ctx: Context, opens: bool) -> list[str]:
    if not opens:
        return ["the EOC stays closed"]
    if eoc_of(ctx.op.incidents.values()).liaison:
        return ["the EOC is open"]
    return ["the EOC is open", ctx.warn("next, name the liaison", duty=ctx.duty_if_on("liaison"))]


def _as_a_request(
    ctx: Context, incident: Incident, party: Party, role: str, answered: PartyAnswered
) -> tuple[str, list[Fact]]:
    """The answer settles the party's one open request, or begins one, so that what was promised is chased."""
    awaited = [request for request in incident.requests.values() if request.status in AWAITED]
    its_own = [request for request in awaited if key_of(request.source) == key_of(party.name)]
    if len(its_own) > 1:
        return f"say which request it bears on: {some([f'R{request.number}' for request in its_own])}", []
    if not (its_own or answered.number or answered.minutes is not None):
        return "", []

    facts: list[Fact] = []
    quantity = None
    if its_own:
        request_id = its_own[0].id
        words = f"R{its_own[0].number}"
        asked = its_own[0].quantity
        if answered.number and asked and answered.number < asked - its_own[0].filled:
            words += ctx.warn(f" asked for {asked}, so it is SHORT, and is", duty=None)
        elif answered.number and asked and its_own[0].filled:
            # The number may or may not include those that have arrived.
            words += f" still needs {max(0, asked - its_own[0].filled)} of {asked}, and is"
        elif answered.number:
            quantity = answered.number + its_own[0].filled
            if asked and quantity > asked:
                words += f" is now for {quantity}, not {asked}, and is"
    else:
        request_id = ctx.new_id()
        number = ctx.op.ledger.highest[Requested] + 1
        noun = _WHAT_EACH_SENDS.get(role, f"{party.role.name.lower()} unit".strip())
        what = counted(answered.number, noun) if answered.number else noun
        words = f"R{number}"
        facts.append(Requested(incident.id, request_id, number, what, party.name))

    status = "confirmed" if answered.agreed else "unavailable"
    note = f"can send {answered.number}" if its_own and answered.number else ""
    facts.append(RequestMoved(incident.id, request_id, status, note))
    if quantity or answered.minutes is not None:
        facts.append(RequestDetailed(incident.id, request_id, quantity, minutes=answered.minutes))
    eta = "" if answered.minutes is None else eta_words(ctx, answered.minutes)
    return joined(f"{words} {status}", eta), facts


def _helicopter_advice(ctx: Context, incident: Incident, gist: _Gist) -> str:
    """The plan counts on helicopters by their call signs, which an answer does not give."""
    moves = ctx.board.casualties.situations[incident.id].plan.moves
    flying = next((move.by_air for move in moves if move.by_air), "")
    if gist.agreed is False and flying:
        return ctx.warn(f"the plan STILL flies {flying}; if it cannot: {flying} grounded", duty=None)
    if gist.agreed and not flying:
        return "for the plan to use one: commit CALL-SIGN helicopter"
    return ""
