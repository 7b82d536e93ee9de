"""Working the call-down list."""

import re
from collections.abc import Iterable
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.incident import GROUP
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.incidents.news import caution, told_so_far
from stormdesk.commands.reading.denials import NOT_OVER, UNANSWERED, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, News, Result, RingOpened
from stormdesk.model.incidents.incident import AWAITED, Attempt, Incident
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.region.hospital import Category
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import EVERYONE, Party, next_party, to_tell
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.next_call import calls_in_turn, next_call

_OF_INCIDENT = re.compile(r"(MCI \d+): (.+)", re.DOTALL)


def _party_names(board: Board) -> Iterable[str]:
    return {party.name: None for each in board.casualties.situations.values() for party in each.parties}


PartyName = Annotated[str, Arg("Party", choices=_party_names)]


@command("reached [{party}] [; {who}]", label="Reached", group=GROUP)
def reached(
    ctx: Context, incident: Incident, party: PartyName = "", who: Annotated[str, Arg("Spoke to")] = ""
) -> Outcome:
    """A party has been told. With none named, it is the next on the list."""
    if UNANSWERED.search(who):
        tried = _contact(ctx, incident, party, Result.TRIED, who)
        doubt = ctx.warn(f'NOT reached, as you wrote "{brief(who, 30)}"', duty=None)
        return Outcome(joined(doubt, tried.message), tried.drafts)
    return _contact(ctx, incident, party, Result.REACHED, who)


@command("tried [{party}] [; {note}]", "no answer [; {note}]", "noanswer [; {note}]", label="Tried", group=GROUP)
def tried(ctx: Context, incident: Incident, party: PartyName = "", note: str = "") -> Outcome:
    """A party was called and not reached. It comes due again."""
    return _contact(ctx, incident, party, Result.TRIED, note)


@command("skip {party} ; {reason}", label="Not needed", group=GROUP)
def skip(ctx: Context, incident: Incident, party: PartyName, reason: str) -> Outcome:
    """A party need not be called, for a reason that is logged. After a stand-down, "all" is everyone never told."""
    if incident.stood_down and party.casefold() == EVERYONE:
        untold = [each for each in _parties(ctx, incident) if each.untold]
        if not untold:
            raise Refusal(f"Nobody on {incident.label}'s list is left untold.")
        skipped = (contacted(ctx, incident, each, Result.SKIPPED, reason) for each in untold)
        return ctx.outcome(f"Not needed: {some([each.name for each in untold], 4)}", *skipped)
    return _contact(ctx, incident, party, Result.SKIPPED, reason)


@command("ring", "ring next", label="Open the next ring", group=GROUP)
def ring(ctx: Context, incident: Incident) -> Outcome:
    """Open the next ring of hospitals: they join the call-down list and the plan."""
    if not (incident.stood_down and incident.waiting()):
        _require_running(ctx, incident)
    number = incident.open_ring + 1
    names = [
        each.hospital.name for each in ctx.board.casualties.situations[incident.id].outlook.rings if each.ring == number
    ]
    if not names:
        raise Refusal(f"{incident.label} has no ring {number}.")
    return ctx.outcome(
        f"Ring {number} is open: {counted(len(names), 'hospital')} to notify", RingOpened(incident.id, number)
    )


@command("update {text}", label="Send an update", group=GROUP)
def update(ctx: Context, incident: Incident, text: Annotated[str, Arg("Update", long=True)]) -> Outcome:
    """Something has changed. Everyone who was told is listed to be told again."""
    _require_running(ctx, incident)
    return _announce(ctx, incident, News.UPDATE, text, "Update")


@command("standdown [{by}]", "stand down [{by}]", label="Stand down", group=GROUP)
def standdown(ctx: Context, incident: Incident, by: Annotated[str, Arg("Ordered by")] = "") -> Outcome:
    """The Incident Commander ends the incident. Everyone who was told is listed to be told so."""
    refuse_if(NOT_OVER, by, f"{incident.label} is stood down")
    if incident.stood_down:
        raise Refusal(f"{incident.label} was stood down at {ctx.time(incident.stood_down)}.")
    resumed = [notice.at for notice in incident.notices if notice.said.news is News.RESUMED and notice.at > ctx.at]
    if resumed and ctx.back_dated:
        words = f"{incident.label} is STILL active, as it was resumed at {ctx.time(max(resumed))}"
        return _announce(ctx, incident, News.STAND_DOWN, by, ctx.warn(words, duty=None))
    return _announce(
        ctx, incident, News.STAND_DOWN, by, joined(f"{incident.label} is stood down", *_undone(ctx, incident))
    )


@command("resume", label="Resume after a stand-down", group=GROUP)
def resume(ctx: Context, incident: Incident) -> Outcome:
    """An incident that was stood down is active again."""
    if not incident.stood_down:
        raise Refusal(f"{incident.label} has not been stood down.")
    return _announce(ctx, incident, News.RESUMED, "", f"{incident.label} is active again")


def _require_running(ctx: Context, incident: Incident) -> None:
    if incident.stood_down:
        raise Refusal(f"{incident.label} was stood down at {ctx.time(incident.stood_down)}. To carry on, write: resume")
    if not incident.major_since:
        raise Refusal(f"{incident.label} is under the local plan. If it has grown, write: victims NUMBER")


def _parties(ctx: Context, incident: Incident) -> list[Party]:
    return ctx.board.casualties.situations[incident.id].parties


def _undone(ctx: Context, incident: Incident) -> list[str]:
    """What a stand-down leaves owed."""
    here, moving = sum(incident.waiting().values()), sum(bool(each.leg) for each in incident.patients.values())
    expectant = incident.tally(Category.EXPECTANT).at_scene
    knowing = {party.key for party in to_tell(_parties(ctx, incident), incident, ctx.op, News.STAND_DOWN)}
    untold = sum(party.untold and party.key not in knowing for party in _parties(ctx, incident))
    awaited = sum(each.status in AWAITED for each in incident.requests.values())
    owed = (
        (here, f"{counted(here, 'patient')} STILL AT THE SCENE", "at-scene"),
        (expectant, f"{counted(expectant, 'Expectant patient')} STILL AT THE SCENE", "expectant"),
        (moving, f"{moving} still en route", "not-arrived"),
        (incident.untriaged, f"{incident.untriaged} of the estimate never triaged", "uncounted"),
        (untold, f"{untold} never told", "never-told"),
        (awaited, f"{counted(awaited, 'request')} still open", "request"),
    )
    return [caution(ctx, words, rule) for number, words, rule in owed if number]


def _announce(ctx: Context, incident: Incident, news: News, text: str, words: str) -> Outcome:
    message = joined(words, told_so_far(ctx, incident, news) or "nobody had been told")
    return ctx.outcome(message, Announced(incident.id, ctx.new_id(), news, text))


def party_words(party: Party, situation: Situation, board: Board) -> str:
    """Words that name this very party, and no party of any other incident."""
    namesakes = [each for each in situation.parties if each.name == party.name]
    name = party.name if len(namesakes) == 1 else party.key
    return f"{situation.incident.label}: {name}" if len(board.op.incidents) > 1 else name


def contacted(ctx: Context, incident: Incident, party: Party, result: Result, note: str) -> Contacted:
    """Whoever is reached hears everything announced by then."""
    heard = [each.said.notice for each in incident.notices if not ctx.back_dated or each.at <= ctx.at]
    return Contacted(incident.id, party.key, party.name, result, heard[-1] if heard else "", note, party.ring)


def _contact(ctx: Context, incident: Incident, name: str, result: Result, note: str) -> Outcome:
    situation = ctx.board.casualties.situations[incident.id]
    if ctx.back_dated and ctx.at < incident.opened:
        raise Refusal(f"{incident.label} began at {ctx.time(incident.opened)}. The Log can correct that.")
    if not situation.parties:
        _require_running(ctx, incident)
    if aimed := _OF_INCIDENT.fullmatch(name):
        name = aimed[2] if aimed[1] == incident.label else ""
    party = _named(name, situation.parties) if name else next_call(situation, ctx.board.due, ctx.op.policy, ctx.now)
    if party is None:
        raise Refusal(_nobody_next(situation))
    said = contacted(ctx, incident, party, result, note)
    then = _next_after(ctx, situation, party, said)
    which = f"{incident.label}: " if len(ctx.op.incidents) > 1 else ""
    message = joined(f"{which}{party.name} {result}", f"next: {then.name} {then.phone}".strip() if then else "")
    return ctx.outcome(message, said)


def _next_after(ctx: Context, situation: Situation, party: Party, said: Contacted) -> Party | None:
    """A hospital's silence, or the end of it, can move the plan, and so change which hospital is most urgent."""
    board = ctx.board
    then = next_call(situation, board.due, ctx.op.policy, ctx.now, but=party.key)
    if not (then and then.hospital and party.hospital and (party.silent or said.result is Result.TRIED)):
        return then
    incident = replace(situation.incident, attempts=(*situation.incident.attempts, Attempt(ctx.at, "", said)))
    owed = {each.key for each in calls_in_turn(situation, board.due, ctx.now).values()} - {party.key}
    return next_party([each for each in board.casualties.trial(incident).parties if each.key in owed], ctx.now) or then


def _nobody_next(situation: Situation) -> str:
    label, untold = situation.incident.label, [party.name for party in situation.parties if party.untold]
    if not untold:
        return f"Everyone on {label}'s list has been told."
    return f"No call is due for {label}. Never told: {some(untold, 4)}. Name one, or write: skip all ; REASON"


def _named(name: str, parties: list[Party]) -> Party:
    if exact := [party for party in parties if name in (party.key, party.name)]:
        return min(exact, key=lambda party: party.due is None)
    by_role = [p for p in parties if not p.hospital and key_of(name) in map(key_of, (p.role.name, *p.role.names))]
    if len(by_role) == 1:
        return by_role[0]
    return one_of(
        name, "party on the list called", lambda p: p.name if p.hospital else f"{p.name} ({p.role.name})", parties
    )
