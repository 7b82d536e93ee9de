"""Working the call-down list."""

from collections.abc import Iterable
from typing import Annotated

from stormdesk.board import Board
from stormdesk.casualty.calldown import Party, next_party, to_tell
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incident import GROUP
from stormdesk.commands.lookups import one_of
from stormdesk.model import casualty_facts as facts
from stormdesk.model.casualty_facts import News, Result
from stormdesk.model.errors import Refusal
from stormdesk.model.hospital import PLANNED
from stormdesk.model.ids import key_of
from stormdesk.model.incident import Incident
from stormdesk.model.phrases import counted, joined, some


def _party_names(board: Board) -> Iterable[str]:
    return {party.name: None for each in board.casualties.situations.values() for party in each.parties}


PartyName = Annotated[str, Arg("Party", choices=_party_names)]


@command("reached [{party}] [; {who}]", label="Reached", group=GROUP)
def reached(
    ctx: Context, incident: Incident, party: PartyName = "", who: Annotated[str, Arg("Spoke to")] = ""
) -> Outcome:
    """A party has been told. With none named, it is the next on the list."""
    return _contact(ctx, incident, party, Result.REACHED, who)


@command("tried [{party}] [; {note}]", label="Tried", group=GROUP)
def tried(ctx: Context, incident: Incident, party: PartyName = "", note: str = "") -> Outcome:
    """A party was called and not reached. It comes due again."""
    return _contact(ctx, incident, party, Result.TRIED, note)


@command("skip {party} ; {reason}", label="Not needed", group=GROUP)
def skip(ctx: Context, incident: Incident, party: PartyName, reason: str) -> Outcome:
    """A party need not be called, for a reason that is logged."""
    return _contact(ctx, incident, party, Result.SKIPPED, reason)


@command("ring", "ring next", label="Open the next ring", group=GROUP)
def ring(ctx: Context, incident: Incident) -> Outcome:
    """Open the next ring of hospitals: they join the call-down list and the plan."""
    _require_running(ctx, incident)
    number = incident.open_ring + 1
    names = [
        each.hospital.name for each in ctx.board.casualties.situations[incident.id].outlook.rings if each.ring == number
    ]
    if not names:
        raise Refusal(f"{incident.label} has no ring {number}.")
    return ctx.outcome(
        f"Ring {number} is open: {counted(len(names), 'hospital')} to notify", facts.RingOpened(incident.id, number)
    )


@command("update {text}", label="Send an update", group=GROUP)
def update(ctx: Context, incident: Incident, text: Annotated[str, Arg("Update", long=True)]) -> Outcome:
    """Something has changed. Everyone who was told is listed to be told again."""
    _require_running(ctx, incident)
    return _announce(ctx, incident, News.UPDATE, text, "Update")


@command("standdown [{by}]", "stand down [{by}]", label="Stand down", group=GROUP)
def standdown(ctx: Context, incident: Incident, by: Annotated[str, Arg("Ordered by")] = "") -> Outcome:
    """The Incident Commander ends the incident. Everyone who was told is listed to be told so."""
    if incident.stood_down:
        raise Refusal(f"{incident.label} was stood down at {ctx.time(incident.stood_down)}.")
    tallies = [incident.tally(category) for category in PLANNED]
    here, moving = sum(each.at_scene for each in tallies), sum(each.en_route for each in tallies)
    left = (f"{counted(here, 'patient')} STILL AT THE SCENE" * bool(here), f"{moving} still en route" * bool(moving))
    untriaged = f"{incident.untriaged} of the estimate never triaged" * bool(incident.untriaged)
    return _announce(ctx, incident, News.STAND_DOWN, by, joined(f"{incident.label} is stood down", *left, untriaged))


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


def _announce(ctx: Context, incident: Incident, news: News, text: str, words: str) -> Outcome:
    told = [party.name for party in to_tell(_parties(ctx, incident), incident, ctx.op, news)]
    message = joined(words, f"{len(told)} to tell: {some(told, 4)}" if told else "nobody had been told")
    return ctx.outcome(message, facts.Announced(incident.id, ctx.new_id(), news, text))


def _contact(ctx: Context, incident: Incident, name: str, result: Result, note: str) -> Outcome:
    parties = _parties(ctx, incident)
    if ctx.back_dated and ctx.at < incident.opened:
        raise Refusal(f"{incident.label} began at {ctx.time(incident.opened)}. The Log can correct that.")
    if not parties:
        _require_running(ctx, incident)
    party = _named(name, parties) if name else next_party(parties, ctx.at)
    if party is None:
        raise Refusal(f"Everyone on {incident.label}'s list has been told.")
    # Whoever is reached hears everything announced by then.
    heard = [each.said.notice for each in incident.notices if not ctx.back_dated or each.at <= ctx.at]
    said = facts.Contacted(incident.id, party.key, party.name, result, "".join(heard[-1:]), note, party.ring)
    then = next_party([each for each in parties if each is not party], ctx.at)
    message = joined(f"{party.name} {result}", f"next: {then.name} {then.phone}".strip() if then else "")
    return ctx.outcome(message, said)


def _named(name: str, parties: list[Party]) -> Party:
    if exact := [party for party in parties if name in (party.key, party.name)]:
        return min(exact, key=lambda party: party.due is None)
    by_role = [p for p in parties if not p.hospital and key_of(name) in map(key_of, (p.role.name, *p.role.names))]
    if len(by_role) == 1:
        return by_role[0]
    return one_of(
        name, "party on the list called", lambda p: p.name if p.hospital else f"{p.name} ({p.role.name})", parties
    )
