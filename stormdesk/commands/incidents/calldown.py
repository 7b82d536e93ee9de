"""Working the call-down list."""

import re
from collections.abc import Iterable
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.incidents.news import incident_prefix, who_to_tell
from stormdesk.commands.reading.denials import INCIDENT_NOT_OVER, refuse_if, says_unanswered
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, ContactResult, News, RingOpened
from stormdesk.model.incidents.incident import AWAITED, Attempt, Incident
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.region.hospital import Category
from stormdesk.model.units.staging import posted_units
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import EVERYONE, Party, next_party, threads_of, to_tell
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.next_call import calls_in_turn, next_call
from stormdesk.rules.people.status import unreached_words

GROUP = "Incident"
_TO_SEND_IT = "not sent until you write: alert"
_INCIDENT_THEN_PARTY = r"(?s)(?P<incident>MCI \d+): (?P<party>.+)"


def _party_names(board: Board) -> Iterable[str]:
    return dict.fromkeys(
        party.name for situation in board.casualties.situations.values() for party in situation.parties
    )


PartyName = Annotated[str, Arg("Party", choices=_party_names)]


def party_words(party: Party, situation: Situation, board: Board) -> str:
    """Words that a command reads as this very party, and as no party of any other incident."""
    namesakes = [other for other in situation.parties if other.name == party.name]
    name = party.name if len(namesakes) == 1 else party.key
    if len(board.op.incidents) > 1:
        return f"{situation.incident.label}: {name}"
    return name


@command("reached [{party}] [; {who}]", label="Reached", group=GROUP)
def reached(
    ctx: Context, incident: Incident, party: PartyName = "", who: Annotated[str, Arg("Spoke to")] = ""
) -> Outcome:
    """A party has been told. With none named, it is the next on the list."""
    if says_unanswered(who):
        attempt = _contacting(ctx, incident, party, ContactResult.TRIED, who)
        warning = ctx.warn(f'NOT reached, as you wrote "{brief(who, 30)}"', duty=None)
        return Outcome(joined(warning, attempt.message), attempt.drafts)
    return _contacting(ctx, incident, party, ContactResult.REACHED, who)


@command("tried [{party}] [; {note}]", "no answer [; {note}]", "noanswer [; {note}]", label="Tried", group=GROUP)
def tried(ctx: Context, incident: Incident, party: PartyName = "", note: str = "") -> Outcome:
    """A party was called and not reached. It comes due again."""
    return _contacting(ctx, incident, party, ContactResult.TRIED, note)


@command("skip {party} ; {reason}", label="Not needed", group=GROUP)
def skip(ctx: Context, incident: Incident, party: PartyName, reason: str) -> Outcome:
    """A party need not be called, for a reason that is logged. After a stand-down, "all" is everyone never told."""
    if not (incident.stood_down and party.casefold() == EVERYONE):
        return _contacting(ctx, incident, party, ContactResult.SKIPPED, reason)
    untold = [listed for listed in _situation(ctx, incident).parties if listed.untold]
    if not untold:
        raise Refusal(f"Nobody on {incident.label}'s list is left untold.")
    skipped = [contact_fact(ctx, incident, listed, ContactResult.SKIPPED, reason) for listed in untold]
    return ctx.outcome(f"Not needed: {some([listed.title for listed in untold], 4)}", *skipped)


def contact_fact(ctx: Context, incident: Incident, party: Party, result: ContactResult, note: str) -> Contacted:
    """The record of one call to a party. Whoever is reached hears everything announced by then."""
    announced = [notice for notice in incident.notices if not ctx.back_dated_before(notice.at)]
    latest_notice = announced[-1].said.notice if announced else ""
    return Contacted(incident.id, party.key, party.name, result, latest_notice, note, party.ring)


def _contacting(ctx: Context, incident: Incident, name: str, result: ContactResult, note: str) -> Outcome:
    situation = _situation(ctx, incident)
    if ctx.back_dated_before(incident.opened):
        raise Refusal(f"{incident.label} began at {ctx.time(incident.opened)}. The Log can correct that.")
    if not situation.parties:
        _require_running(ctx, incident)
    party = party_meant(ctx, situation, name)
    contact = contact_fact(ctx, incident, party, result, note)
    parts = [f"{incident_prefix(ctx, incident)}{party.title} {result}"]
    following = _next_after(ctx, situation, party, contact)
    if following:
        parts.append(f"next: {following.title} {following.phone}".strip())
    return ctx.outcome(joined(*parts), contact)


def party_meant(ctx: Context, situation: Situation, name: str) -> Party:
    """The party named or, with no name or one from another incident's list, the next that is due."""
    label = situation.incident.label
    prefixed = re.fullmatch(_INCIDENT_THEN_PARTY, name)
    if prefixed:
        name = prefixed["party"] if prefixed["incident"] == label else ""
    if name:
        return _find_party(name, situation.parties)
    party = next_call(situation, ctx.board.due, ctx.op.policy, ctx.now)
    if party:
        return party
    untold = [listed.title for listed in situation.parties if listed.untold]
    if not untold:
        raise Refusal(f"Everyone on {label}'s list has been told.")
    raise Refusal(f"No call is due for {label}. Never told: {some(untold, 4)}. Name one, or write: skip all ; REASON")


def _find_party(name: str, parties: list[Party]) -> Party:
    """By its exact key or name, by its role, or else by words of its name."""
    exact = [party for party in parties if name in (party.key, party.name)]
    if exact:
        return min(exact, key=lambda party: party.due is None)
    agencies = [party for party in parties if not party.hospital]
    by_role = [party for party in agencies if key_of(name) in map(key_of, (party.role.name, *party.role.names))]
    if len(by_role) == 1:
        return by_role[0]
    return one_of(name, "party on the list called", _name_and_role, parties)


def _name_and_role(party: Party) -> str:
    if party.hospital:
        return party.name
    return f"{party.name} ({party.role.name})"


def _next_after(ctx: Context, situation: Situation, party: Party, contact: Contacted) -> Party | None:
    """The party to call next, once this contact is recorded."""
    board = ctx.board
    following = next_call(situation, board.due, ctx.op.policy, ctx.now, but=party.key)
    # A hospital's silence, or the end of it, can move the plan, and so change which hospital is most urgent.
    may_move_the_plan = party.hospital and (party.silent or contact.result is ContactResult.TRIED)
    if not (following and following.hospital and may_move_the_plan):
        return following
    attempts = (*situation.incident.attempts, Attempt(ctx.at, "", contact))
    after = board.casualties.trial(replace(situation.incident, attempts=attempts))
    owed = {listed.key for listed in calls_in_turn(situation, board.due, ctx.now).values()} - {party.key}
    return next_party([listed for listed in after.parties if listed.key in owed], ctx.now) or following


@command("ring", "ring next", label="Open the next ring", group=GROUP)
def ring(ctx: Context, incident: Incident) -> Outcome:
    """Open the next ring of hospitals: they join the call-down list and the plan."""
    if not (incident.stood_down and incident.waiting()):  # patients left at the scene still need hospitals
        _require_running(ctx, incident)
    number = incident.open_ring + 1
    hospitals = [ringed.hospital for ringed in _situation(ctx, incident).outlook.rings if ringed.ring == number]
    if not hospitals:
        raise Refusal(f"{incident.label} has no ring {number}.")
    message = f"Ring {number} is open: {counted(len(hospitals), 'hospital')} to notify"
    if any(hospital.email or hospital.mobile for hospital in hospitals):
        message = joined(message, _TO_SEND_IT)
    return ctx.outcome(message, RingOpened(incident.id, number))


@command("update {text}", label="Send an update", group=GROUP)
def update(ctx: Context, incident: Incident, text: Annotated[str, Arg("Update", long=True)]) -> Outcome:
    """Something has changed. Everyone who was told is listed to be told again."""
    _require_running(ctx, incident)
    return _announcing(ctx, incident, News.UPDATE, text, message="Update")


@command("standdown [{by}]", "stand down [{by}]", label="Stand down", group=GROUP)
def standdown(ctx: Context, incident: Incident, by: Annotated[str, Arg("Ordered by")] = "") -> Outcome:
    """The Incident Commander ends the incident. Everyone who was told is listed to be told so."""
    refuse_if(INCIDENT_NOT_OVER, by, f"{incident.label} is stood down")
    if incident.stood_down:
        raise Refusal(f"{incident.label} was stood down at {ctx.time(incident.stood_down)}.")
    resumed = max((notice.at for notice in incident.notices if notice.said.news is News.RESUMED), default=None)
    if resumed and ctx.back_dated_before(resumed):
        message = ctx.warn(f"{incident.label} is STILL active, as it was resumed at {ctx.time(resumed)}", duty=None)
    else:
        message = joined(f"{incident.label} is stood down", *_warnings_of_work_left(ctx, incident))
    return _announcing(ctx, incident, News.STAND_DOWN, by, message)


def _warnings_of_work_left(ctx: Context, incident: Incident) -> list[str]:
    warnings = []

    def warn(words: str, rule: str) -> None:
        warnings.append(ctx.warn(words, duty=ctx.duty_if_on(rule)))

    if incident.unreached.anyone:
        warn(f"STILL {unreached_words(incident.unreached).upper()}", "unreached")
    at_scene = sum(incident.waiting().values())
    if at_scene:
        warn(f"{counted(at_scene, 'patient')} STILL AT THE SCENE", "at-scene")
    expectant = incident.tally(Category.EXPECTANT).at_scene
    if expectant:
        warn(f"{counted(expectant, 'Expectant patient')} STILL AT THE SCENE", "expectant")
    en_route = sum(bool(patient.leg) for patient in incident.patients.values())
    if en_route:
        warn(f"{en_route} still en route", "not-arrived")
    if incident.untriaged:
        warn(f"{incident.untriaged} of the estimate never triaged", "uncounted")
    parties = _situation(ctx, incident).parties
    will_be_told = {party.key for party in to_tell(parties, incident, ctx.op, News.STAND_DOWN)}
    never_told = sum(party.untold and party.key not in will_be_told for party in parties)
    if never_told:
        warn(f"{never_told} never told", "never-told")
    requests = sum(request.status in AWAITED for request in incident.requests.values())
    if requests:
        warn(f"{counted(requests, 'request')} still open", "request")
    held = len(posted_units(incident.id, ctx.op))
    if held:
        warn(f"{counted(held, 'unit')} to release", "release-units")
    return warnings


@command("resume", label="Resume after a stand-down", group=GROUP)
def resume(ctx: Context, incident: Incident) -> Outcome:
    """An incident that was stood down is active again."""
    if not incident.stood_down:
        raise Refusal(f"{incident.label} has not been stood down.")
    return _announcing(ctx, incident, News.RESUMED, "", message=f"{incident.label} is active again")


def _announcing(ctx: Context, incident: Incident, news: News, text: str, message: str) -> Outcome:
    who = who_to_tell(ctx, incident, news) or "nobody had been told"
    if threads_of(incident, ctx.op):
        who = joined(_TO_SEND_IT, who)
    return ctx.outcome(joined(message, who), Announced(incident.id, ctx.new_id(), news, text))


def _require_running(ctx: Context, incident: Incident) -> None:
    if incident.stood_down:
        raise Refusal(f"{incident.label} was stood down at {ctx.time(incident.stood_down)}. To continue, write: resume")
    if not incident.major_since:
        raise Refusal(f"{incident.label} is under the local plan. If it has grown, write: victims NUMBER")


def _situation(ctx: Context, incident: Incident) -> Situation:
    return ctx.board.casualties.situations[incident.id]
