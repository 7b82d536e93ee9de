"""What callers answer, what outside agencies are told, and what the crews must hear."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Annotated

from stormdesk.commands.calls.taking import require_open, retriage_warning
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Answers, Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.reading.arguments import find_call
from stormdesk.commands.scene.fireground import GROUP, marking
from stormdesk.commands.scene.marking import Long, duty_if_on, scene_of
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Corrected
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.intake import DETAIL_QUESTIONS, answered, questions
from stormdesk.rules.dispatch.parties import MEDEVAC, notices, untold_utilities

_NOT_WEIGHED = ("address", "caller", "phone", "location")  # a name or a street is no threat


def _parties(board: Board) -> Iterable[str]:
    return board.op.policy.notifications


Party = Annotated[str, Arg("Party", choices=_parties)]
Calls = Annotated[str, Arg("Calls, or: all", word=True)]
Eta = Annotated[str, Arg("ETA, in minutes or words")]


@command("notified {calls} [{party}] [; {eta}]", "told {calls} [{party}] [; {eta}]", label="Notified", group=GROUP)
def notified(ctx: Context, calls: Calls, party: Party = "", eta: Eta = "") -> Outcome:
    """A utility or another party has been told of a call, of several (3,5,8), or of all that it is owed."""
    if said := re.fullmatch(r"(.*?)\s*\b(?:eta\s+(.+)|(\d+\s*(?:m|min|minutes)?))", party, re.IGNORECASE):
        party, eta = said[1], eta or said[2] or said[3]
    key = _party(ctx, party) if party else ""
    found = _calls(ctx, calls, key)
    key = key or _only_party(ctx, found, told=False)
    if key == MEDEVAC:
        return medevac(ctx, found[0], eta=eta)
    return _telling(ctx, found, key, eta, "told of")


@command("eta {calls} {eta} [; {party}]", label="Told, with an ETA", group=GROUP)
def eta(ctx: Context, calls: Calls, eta: Eta, party: Party = "") -> Outcome:
    """Record the ETA that a party has given. It also counts as having told them."""
    key = _party(ctx, party) if party else ""
    found = _calls(ctx, calls, key)
    return _telling(ctx, found, key or _only_party(ctx, found, told=True), eta, "for")


@command("safe {calls} [; {who}]", label="The hazard is safe", group=GROUP)
def safe(
    ctx: Context, calls: Annotated[str, Arg("Calls", word=True)], who: Annotated[str, Arg("Says who")] = ""
) -> Outcome:
    """The wire, leak or other hazard at a call, or at several (3,5,8), is safe, so its utility need not be told."""
    if calls.casefold() == "all":
        raise Refusal("Name each call that is safe, as in: safe 3,5,8")
    if re.fullmatch(r"[\d\s,]+", who):  # safe 3 5 8
        calls, who = ",".join([calls.strip(","), *who.replace(",", " ").split()]), ""
    found = _calls(ctx, calls, "")
    marks = [CallMarked(call.id, MarkKind.SAFE, who) for call in found]
    for call, mark in zip(found, marks, strict=True):
        if not untold_utilities(CallProcedure(call, ctx.op)):
            raise Refusal(f"Call {call.number} has no hazard that a utility is still to be told of.")
        if untold_utilities(CallProcedure(ctx.after(call, mark), ctx.op)):
            raise Refusal(f"The hazard at call {call.number} was reported after {ctx.time(ctx.at)}. Give a later time.")
    return ctx.outcome(joined(f"Safe: {_numbers(found)}", brief(who)), *marks)


def _numbers(calls: list[Call]) -> str:
    return f"{'calls' if len(calls) > 1 else 'call'} {some([each.number for each in calls], 8)}"


@command("notify {call} {party}", label="Ask for a notification", group=GROUP)
def notify(ctx: Context, call: Call, party: Party) -> Outcome:
    """Command wants a party told, such as the fire marshal. It is due until that is done."""
    key = _party(ctx, party)
    call, wanted = ctx.op.head(call), ctx.op.policy.notifications[key]
    if wanted.while_open:
        require_open(ctx, call)
    return ctx.outcome(
        f"Call {call.number}: {wanted.name} is to be told", CallMarked(call.id, MarkKind.REQUESTED, ref=key)
    )


def _party(ctx: Context, text: str) -> str:
    parties = ctx.op.policy.notifications
    if key_of(text) in parties:
        return key_of(text)
    try:
        return one_of(text, "party", lambda key: " ".join((key, parties[key].name, *parties[key].names)), parties)
    except Refusal:
        raise Refusal(f'"{brief(text, 30)}" is not one party. Write one of: {", ".join(parties)}.') from None


def _calls(ctx: Context, text: str, key: str) -> list[Call]:
    if text.casefold() != "all":
        found = (ctx.op.head(find_call(each, ctx.op)) for each in text.strip(",").split(","))
        return list({call.id: call for call in found}.values())
    owed = (duty for line in ctx.board.due.lines(ctx.now) if (duty := line.first).kind == "notify")
    if calls := {duty.about[1]: ctx.op.calls[duty.about[1]] for duty in owed if key in ("", duty.group)}:
        return list(calls.values())
    raise Refusal("No call is waiting for that party to be told.")


def _only_party(ctx: Context, calls: list[Call], told: bool) -> str:
    every = [each for call in calls for each in notices(CallProcedure(call, ctx.op))]
    owed = [each for each in every if not (each.eta if told else each.told) and (each.party.eta or not told)]
    owed = [each for each in owed if not each.waived] or owed
    keys = list(dict.fromkeys(each.key for each in owed or (every if told else ())))
    if len(keys) != 1:
        raise Refusal(f"Say who was told: {', '.join(keys or ctx.op.policy.notifications)}.")
    return keys[0]


def _telling(ctx: Context, calls: list[Call], key: str, eta: str, verb: str) -> Outcome:
    name, eta = ctx.op.policy.notifications[key].name, _eta_text(ctx, eta)
    what = f"{verb} {_numbers(calls)}"
    message = joined(f"{name[:1].upper()}{name[1:]} {what}", eta and f"ETA {brief(eta)}")
    return ctx.outcome(message, *(CallMarked(each.id, MarkKind.NOTIFIED, eta, ref=key) for each in calls))


def _eta_text(ctx: Context, eta: str) -> str:
    """Minutes go stale, so the time they come to is kept beside them."""
    eta = re.sub(r"(?i)^eta\b\s*", "", eta)
    if minutes := re.fullmatch(r"([0-9]{1,3})\s*(?:m|min|mins|minutes)?", eta, re.IGNORECASE):
        return f"{int(minutes[1])} minutes, at {ctx.time(ctx.at + timedelta(minutes=int(minutes[1])))}"
    return eta


@command("medevac {call} [{aircraft}] [@ {zone}] [; {eta}]", label="Medevac", group=GROUP)
def medevac(
    ctx: Context, call: Call, aircraft: str = "", zone: Annotated[str, Arg("Landing zone")] = "", eta: Eta = ""
) -> Outcome:
    """A helicopter is wanted. It is due until it has been given the frequency and a landing zone, and has an ETA."""
    scene = scene_of(ctx, call)
    if MEDEVAC not in ctx.op.policy.notifications:
        raise Refusal("The policy has no medevac among its notifications.")
    zone, eta = zone or scene.marks.text(MarkKind.MEDEVAC), _eta_text(ctx, eta)
    timed = eta or any(each.key == MEDEVAC and each.eta for each in notices(scene))
    lack = " and ".join(words for words, have in (("a landing zone", zone), ("an ETA", timed)) if not have)
    unfinished = ctx.warn(lack and f"still needs {lack}", duty=duty_if_on(ctx, "notify") if scene.call.open else None)
    flight = marking(ctx, call, joined(": medevac", brief(zone), eta, unfinished), MarkKind.MEDEVAC, zone, aircraft)
    told = [CallMarked(scene.call.id, MarkKind.NOTIFIED, eta, ref=MEDEVAC)] if eta else []
    return ctx.outcome(flight.message, *(each.fact for each in flight.drafts), *told)


def _open_questions(board: Board, call: Call) -> dict[str, str]:
    scene = CallProcedure(board.op.head(call), board.op)
    asked, have = questions(scene), answered(scene)
    return {key: words for key, words in asked.items() if key not in have} or asked


@command("intake {call} {answers}", label="Ask the caller", group=GROUP, shown_with="intake")
def intake(ctx: Context, call: Call, answers: Annotated[Answers, Arg(questions=_open_questions)]) -> Outcome:
    """Record the caller's answers: in the order asked, with ; between them, or each after its key, as "weapons: no"."""
    call, known = ctx.op.head(call), ctx.op.policy.questions
    given = {key: text for key, text in answers.items() if key in known}
    left = [key for key in _open_questions(ctx.board, call) if key not in given]
    loose = [text for key, text in answers.items() if key not in known]
    if len(loose) > len(left):
        raise Refusal(f"That is more answers than questions. Still to ask: {', '.join(left) or 'nothing'}.")
    given |= dict(zip(left, loose, strict=False))
    changes: list[Fact] = []
    for key, text in given.items():
        if text and key in DETAIL_QUESTIONS and not (key in ("address", "nature") and getattr(call, key)):
            changes.append(Corrected(call.id, key, text))
        elif text:
            changes.append(CallMarked(call.id, MarkKind.ANSWER, text, ref=key))
    if not changes:
        raise Refusal("Give at least one answer.")
    weighed = (ctx.board.triage.answered(key, text) for key, text in given.items() if text and key not in _NOT_WEIGHED)
    raised = _threat(ctx, call, ". ".join(weighed))
    if given.get("nature") and not call.nature:
        raised = retriage.on_new_nature(call, given["nature"], call.cad_priority, ctx.board.triage, may_lower=True)
    said = joined(*(f"{key}: {brief(text, 20)}" for key, text in given.items() if text))
    return ctx.outcome(joined(f"Call {call.number}", said, retriage_warning(ctx, call, raised)), *changes, *raised)


def _threat(ctx: Context, call: Call, text: str) -> list[Fact]:
    """It is weighed as a note is, so that a life threat is not missed for having been typed here."""
    return retriage.on_note(call, text, ctx.board.triage) if text else []


@command("info {call} {text}", label="Supplemental information", group=GROUP, shown_with="supplemental")
def info(ctx: Context, call: Call, text: Annotated[str, Arg("Information", long=True)]) -> Outcome:
    """Something the responding crews should know. The policy says who must hear it on the air."""
    return _informing(ctx, call, MarkKind.INFO, "Information", text)


@command("safety {call} {text}", label="Safety information", group=GROUP, shown_with="supplemental")
def safety(ctx: Context, call: Call, text: Annotated[str, Arg("Hazard", long=True)]) -> Outcome:
    """A danger to the crews. It goes on the air to every unit."""
    return _informing(ctx, call, MarkKind.SAFETY, "Safety information", text)


def _informing(ctx: Context, call: Call, what: MarkKind, name: str, text: str) -> Outcome:
    call = ctx.op.head(call)
    [(mark, _)], raised = marking(ctx, call, "", what, text).drafts, _threat(ctx, call, text)
    return ctx.outcome(joined(f"{name} for call {call.number}", retriage_warning(ctx, call, raised)), mark, *raised)


@command("run {call} {number} [{unit}]", label="Run number", group=GROUP, shown_with="run-number")
def run_number(
    ctx: Context, call: Call, number: Annotated[str, Arg("Run number", word=True)], unit: Unit | None = None
) -> Outcome:
    """Enter an ambulance's run number. With no unit named, it is for the first that has none."""
    scene, rule = scene_of(ctx, call), ctx.op.policy.duties.get("run-number")
    there = [
        each.unit
        for each in scene.sent
        if (key_of(each.unit) == unit.key if unit else rule and scene.unit(each).type in rule.types)
    ]
    if not there:
        nobody = f"{unit.name} has not" if unit else "No ambulance has"
        raise Refusal(f"{nobody} been on call {scene.call.number}.")
    numbered = {mark.unit for mark in scene.marks.of(MarkKind.RUN_NUMBER)}
    name = next((each for each in there if each not in numbered), there[0])
    return ctx.outcome(
        f"{name}'s run number for call {scene.call.number} is {brief(number)}",
        CallMarked(scene.call.id, MarkKind.RUN_NUMBER, number, name),
    )


@command("why {call} {reason}", label="Explain a deviation", group=GROUP, shown_with="deviation")
def why(ctx: Context, call: Call, reason: Long) -> Outcome:
    """Give the reason for something done against the procedure, and who asked for it."""
    if not call.marks.last(MarkKind.DEVIATION):
        raise Refusal(f"Call {call.number} has no deviation to explain. To add a note: note {call.number} TEXT")
    return ctx.outcome(f"Reason logged for call {call.number}", CallMarked(call.id, MarkKind.REASON, reason))
