"""Telling utilities and other outside parties of a call."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Annotated

from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.calls.wording import call_numbers
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.reading.arguments import find_call
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import MEDEVAC, PartyNotice, notices, untold_utilities
from stormdesk.rules.messages import party_addresses

GROUP = "Scene"
_PARTY_THEN_ETA = r"(?i)(?P<party>.*?)\s*\b(?:eta\s+(?P<words>.+)|(?P<minutes>\d+\s*(?:m|min|minutes)?))"


def _parties(board: Board) -> Iterable[str]:
    return board.op.policy.notifications


Party = Annotated[str, Arg("Party", choices=_parties)]
Calls = Annotated[str, Arg("Calls, or: all", word=True)]
Eta = Annotated[str, Arg("ETA, in minutes or words")]


@command("notified {calls} [{party}] [; {eta}]", "told {calls} [{party}] [; {eta}]", label="Notified", group=GROUP)
def notified(ctx: Context, calls: Calls, party: Party = "", eta: Eta = "") -> Outcome:
    """A utility or another party has been told of a call, of several (3,5,8), or of all that it is owed."""
    with_eta = re.fullmatch(_PARTY_THEN_ETA, party)  # the semicolon was left out
    if with_eta:
        party = with_eta["party"]
        eta = eta or with_eta["words"] or with_eta["minutes"]
    key = ""
    if party:
        key = _find_party(ctx, party)
    found = _find_calls(ctx, calls, key)
    key = key or _only_party(ctx, _awaiting_word(_notices_of(ctx, found)))
    if key == MEDEVAC:
        return medevac(ctx, found[0], eta=eta)
    return _telling(ctx, found, key, eta, "told of")


@command("eta {calls} {eta} [; {party}]", label="Told, with an ETA", group=GROUP)
def eta(ctx: Context, calls: Calls, eta: Eta, party: Party = "") -> Outcome:
    """Record the ETA that a party has given. It also counts as having told them."""
    key = ""
    if party:
        key = _find_party(ctx, party)
    found = _find_calls(ctx, calls, key)
    key = key or _only_party(ctx, _awaiting_eta(_notices_of(ctx, found)))
    return _telling(ctx, found, key, eta, "for")


@command("safe {calls} [; {who}]", label="The hazard is safe", group=GROUP)
def safe(
    ctx: Context, calls: Annotated[str, Arg("Calls", word=True)], who: Annotated[str, Arg("Says who")] = ""
) -> Outcome:
    """The wire, leak or other hazard at a call, or at several (3,5,8), is safe, so its utility need not be told."""
    if calls.casefold() == "all":
        raise Refusal("Name each call that is safe, as in: safe 3,5,8")
    if re.fullmatch(r"[\d\s,]+", who):  # in "safe 3 5 8", the 5 and 8 are calls too
        calls = ",".join([calls.strip(","), *who.replace(",", " ").split()])
        who = ""
    found = _find_calls(ctx, calls)
    marks = []
    for call in found:
        if not untold_utilities(CallProcedure(call, ctx.op)):
            raise Refusal(f"Call {call.number} has no hazard that a utility is still to be told of.")
        mark = CallMarked(call.id, MarkKind.SAFE, who)
        if untold_utilities(CallProcedure(ctx.after(call, mark), ctx.op)):
            raise Refusal(f"The hazard at call {call.number} was reported after {ctx.time(ctx.at)}. Give a later time.")
        marks.append(mark)
    return ctx.outcome(joined(f"Safe: {_calls_text(found)}", brief(who)), *marks)


@command("notify {call} {party}", label="Ask for a notification", group=GROUP)
def notify(ctx: Context, call: Call, party: Party) -> Outcome:
    """Command wants a party told, such as the fire marshal. It is due until that is done."""
    key = _find_party(ctx, party)
    call = ctx.op.head(call)
    notification = ctx.op.policy.notifications[key]
    if notification.while_open:
        require_open(ctx, call)
    message = f"Call {call.number}: {notification.name} is to be told"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.REQUESTED, ref=key))


@command("medevac {call} [{aircraft}] [@ {zone}] [; {eta}]", label="Medevac", group=GROUP)
def medevac(
    ctx: Context, call: Call, aircraft: str = "", zone: Annotated[str, Arg("Landing zone")] = "", eta: Eta = ""
) -> Outcome:
    """A helicopter is wanted. It is due until it has been given the frequency and a landing zone, and has an ETA."""
    if MEDEVAC not in ctx.op.policy.notifications:
        raise Refusal("The policy has no medevac among its notifications.")
    procedure = ctx.procedure_of(call)
    call = procedure.call
    require_open(ctx, call)
    zone = zone or procedure.marks.text(MarkKind.MEDEVAC)
    eta = _eta_text(ctx, eta)

    lacking = []
    if not zone:
        lacking.append("a landing zone")
    if not eta and not any(notice.key == MEDEVAC and notice.eta for notice in notices(procedure)):
        lacking.append("an ETA")
    parts = [f"Call {call.number}: medevac", brief(zone), eta]
    if lacking:
        duty = None
        if call.open:
            duty = ctx.duty_if_on("notify")
        parts.append(ctx.warn(f"still needs {' and '.join(lacking)}", duty=duty))
    marks = [CallMarked(call.id, MarkKind.MEDEVAC, zone, unit=aircraft)]
    if eta:
        marks.append(CallMarked(call.id, MarkKind.NOTIFIED, eta, ref=MEDEVAC))
    return ctx.outcome(joined(*parts), *marks)


def _find_party(ctx: Context, text: str) -> str:
    """The key of the party that the text names."""
    parties = ctx.op.policy.notifications
    if key_of(text) in parties:
        return key_of(text)

    def every_name(key: str) -> str:
        return " ".join((key, parties[key].name, *parties[key].names))

    try:
        return one_of(text, "party", every_name, parties)
    except Refusal:
        raise Refusal(f'"{brief(text, 30)}" is not one party. Write one of: {", ".join(parties)}.') from None


def _find_calls(ctx: Context, text: str, party_key: str = "") -> list[Call]:
    """The calls in a list of numbers or, for "all", those that the party is due to be told of."""
    if text.casefold() == "all":
        duties = [line.first for line in ctx.board.due.lines(ctx.now)]
        call_ids = [duty.about[1] for duty in duties if duty.kind == "notify" and party_key in ("", duty.group)]
        if not call_ids:
            raise Refusal("No call is waiting for that party to be told.")
        return [ctx.op.calls[call_id] for call_id in dict.fromkeys(call_ids)]
    calls = [ctx.op.head(find_call(number, ctx.op)) for number in text.strip(",").split(",")]
    return list({call.id: call for call in calls}.values())


def _notices_of(ctx: Context, calls: list[Call]) -> list[PartyNotice]:
    return [notice for call in calls for notice in notices(CallProcedure(call, ctx.op))]


def _awaiting_word(candidates: list[PartyNotice]) -> list[PartyNotice]:
    return _preferring_unwaived([notice for notice in candidates if not notice.told])


def _awaiting_eta(candidates: list[PartyNotice]) -> list[PartyNotice]:
    """If none is waiting for an ETA, any of them may be giving a new one."""
    waiting = [notice for notice in candidates if notice.party.eta and not notice.eta]
    return _preferring_unwaived(waiting) or candidates


def _preferring_unwaived(candidates: list[PartyNotice]) -> list[PartyNotice]:
    return [notice for notice in candidates if not notice.waived] or candidates


def _only_party(ctx: Context, candidates: list[PartyNotice]) -> str:
    keys = list(dict.fromkeys(notice.key for notice in candidates))
    if len(keys) != 1:
        raise Refusal(f"Say who was told: {', '.join(keys or ctx.op.policy.notifications)}.")
    return keys[0]


def _telling(ctx: Context, calls: list[Call], key: str, eta: str, link: str) -> Outcome:
    """`link` is the words between the party's name and the calls."""
    name = ctx.op.policy.notifications[key].name
    eta = _eta_text(ctx, eta)
    parts = [f"{name[:1].upper()}{name[1:]} {link} {_calls_text(calls)}"]
    if eta:
        parts.append(f"ETA {brief(eta)}")
    marks = [CallMarked(call.id, MarkKind.NOTIFIED, eta, ref=key) for call in calls]
    for call in calls:
        was = party_addresses.wrongly_given(key, call, ctx.op)
        if was and not party_addresses.correction_was_mailed(key, call, ctx.op):
            words = f"it was given {was} for call {call.number}, which is now at {brief(call.address)}"
            parts.append(ctx.warn(words, duty=ctx.duty_if_on(party_addresses.RULE)))
    return ctx.outcome(joined(*parts), *marks)


def _calls_text(calls: list[Call]) -> str:
    noun = "calls" if len(calls) > 1 else "call"
    return f"{noun} {call_numbers(calls, 8)}"


def _eta_text(ctx: Context, eta: str) -> str:
    """Minutes go stale, so the time that they come to is kept beside them."""
    eta = re.sub(r"(?i)^eta\b\s*", "", eta)
    in_minutes = re.fullmatch(r"(?i)([0-9]{1,3})\s*(?:m|min|mins|minutes)?", eta)
    if in_minutes is None:
        return eta
    minutes = int(in_minutes[1])
    return f"{minutes} minutes, at {ctx.time(ctx.at + timedelta(minutes=minutes))}"
