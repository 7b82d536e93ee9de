"""What the procedures add to a call's details: its response, its scene, and who has been told what."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from stormdesk.model.marks.facts import CallMarked, MarkKind, mark_words
from stormdesk.model.marks.marks import Mark
from stormdesk.model.phrases import ALARMS, joined, some
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import response_words
from stormdesk.rules.dispatch.parties import PartyNotice, is_utility, mailbox_of, notices, phone_of
from stormdesk.rules.dispatch.roll import latest_roll, outstanding
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Piece, Span, bold, dim, heading, paragraph
from stormdesk.views.storm.roll import roll_lines

# Marks that a call's history leaves out: they are shown in another form, or only say again what is shown.
_NOT_LISTED = (
    MarkKind.INFO,
    MarkKind.SAFETY,
    MarkKind.NOTIFIED,
    MarkKind.BOX,
    MarkKind.CROSS,
    MarkKind.SECOND_MEDICAL,
    MarkKind.ACCOUNTED,
)
_LISTED_WHEN_DONE = {"time-check": "Time check answered", "retone": "Toned again"}  # by the duty's rule
_MOST_LISTENERS = 8


def procedure_details(procedure: CallProcedure, at: BoardAt) -> Iterator[Block]:
    yield _response(procedure)
    yield from _recommendation(procedure, at.board)
    yield paragraph(_alarm(procedure, at), Span(_scene_facts(procedure)))
    yield from _unfinished_par(procedure, at)
    yield from _notifications(procedure, at)
    if procedure.policy.is_on(information.RULE):
        yield from _for_the_crews(procedure, at)
    else:
        yield from _marked_information(procedure, at)


def listed_marks(procedure: CallProcedure) -> Iterator[tuple[datetime, str]]:
    """The time and words of each mark that belongs in the call's history, newest first."""
    for mark in reversed(procedure.marks):
        words = _listed_words(mark, procedure)
        if words is not None:
            yield mark.at, words


def _listed_words(mark: Mark, procedure: CallProcedure) -> str | None:
    if mark.what in _NOT_LISTED:
        return None
    if mark.what == MarkKind.ANSWER and procedure.policy.is_on(information.RULE):  # it is listed for the crews
        return None
    if mark.what == MarkKind.DONE:
        return _LISTED_WHEN_DONE.get(mark.ref)
    if mark.what == MarkKind.PROGRESS:
        number = procedure.marks.of(MarkKind.PROGRESS).index(mark) + 1
        return f"Progress report {number}: {mark.text}"
    return mark_words(CallMarked(procedure.call.id, mark.what, mark.text, mark.unit, mark.ref), procedure.op)


def _response(procedure: CallProcedure) -> Block:
    """The call's box, and what its response is made of."""
    box = ""
    if procedure.box:
        box = f"Box {procedure.box.number}"
        if procedure.box.high_hazard:
            box += ", high hazard"
    needs = response_words(procedure)
    if not needs:
        return paragraph(bold(box))
    title = joined(box, procedure.worked.name)
    if not title:
        return paragraph(dim(f"Response: {needs}"))
    return paragraph(bold(title), dim(f"· response: {needs}"))


def _recommendation(procedure: CallProcedure, board: Board) -> Iterator[Block]:
    response = board.suggestions.response(procedure.call)
    if not response:
        return
    names = ", ".join(unit.name for unit in response.units)
    if names and board.suggestions.is_outbid(procedure.call):
        yield paragraph(Span(f"{names}: wanted for a call ahead of this one", "warn"))
    elif names:
        fallback = ""
        if response.one_only:
            fallback = "· one unit under Fallback"
        yield paragraph(dim("Recommended"), bold(names), Span(fallback, "warn"))
    if response.unmet:
        yield paragraph(bold(f"No unit for: {response.unmet}", "warn"))


def _alarm(procedure: CallProcedure, at: BoardAt) -> Span | None:
    if procedure.controlled:
        return bold(f"Under control {at.time(procedure.controlled.at)}", "good")
    if procedure.level:
        return bold(ALARMS[procedure.level].capitalize(), "warn")
    return None


def _scene_facts(procedure: CallProcedure) -> str:
    facts = []
    if procedure.command_since and procedure.command_name != "Command":
        facts.append(procedure.command_name)
    facts.append(procedure.marks.text(MarkKind.CHANNEL))
    facts.append(_staging(procedure))
    for name, kind in (("jurisdiction", MarkKind.JURISDICTION), ("cross", MarkKind.CROSS)):
        text = procedure.marks.text(kind)
        if text:
            facts.append(f"{name}: {text}")
    return joined(*facts)


def _staging(procedure: CallProcedure) -> str:
    """The staging level, with the place and the supervisor that were last given."""
    if not (procedure.call.open and procedure.staging_level):
        return ""
    place = ""
    supervisor = ""
    for mark in procedure.marks.of(MarkKind.STAGING):
        if mark.text:
            place = f" at {mark.text}"
        if mark.unit:
            supervisor = f" ({mark.unit})"
    return f"level {procedure.staging_level} staging{place}{supervisor}"


def _unfinished_par(procedure: CallProcedure, at: BoardAt) -> Iterator[Block]:
    if not procedure.marks.last(MarkKind.PAR, MarkKind.EVACUATION):
        return
    answers = latest_roll(procedure.call, at.op)
    if outstanding(answers):
        yield heading("PAR", "danger")
        yield from roll_lines(answers, at)


def _notifications(procedure: CallProcedure, at: BoardAt) -> Iterator[Block]:
    """A line for each party that has been told of the call, or is owed that."""
    if procedure.call.history or not procedure.policy.is_on("notify"):
        return
    for notice in notices(procedure):
        if not (notice.told or notice.owed):
            continue
        name = notice.party.name[:1].upper() + notice.party.name[1:]
        phone = phone_of(notice.key, notice.party, procedure.op)
        yield paragraph(dim(name), *_notice_state(notice, procedure, at), Span(f"· {phone}") if phone else None)


def _notice_state(notice: PartyNotice, procedure: CallProcedure, at: BoardAt) -> list[Piece]:
    if notice.told:
        eta = f"ETA {notice.eta.text}" if notice.eta else ""
        return [Span(joined(f"told {at.time(notice.told.at)}", eta))]
    number = procedure.call.number
    pieces: list[Piece] = [Span("not told", "warn")]
    pieces += [dim("·"), Action("told now", "notified", {"calls": number, "party": notice.key})]
    if is_utility(notice.key, procedure.policy):
        pieces += [dim("·"), Action("safe", "safe", {"calls": number})]
        if mailbox_of(notice.key, procedure.op):
            pieces += [dim("·"), Action("e-mail the list", "email-utilities", asks=True)]
    return pieces


def _marked_information(procedure: CallProcedure, at: BoardAt) -> Iterator[Block]:
    """Where the policy does not track who has heard what, only what a person marked for the crews is shown."""
    marked = {mark.id for mark in procedure.marks.of(MarkKind.INFO, MarkKind.SAFETY)}
    for item in information.items(procedure):
        if item.id in marked:
            yield paragraph(dim(at.time(item.at)), Span(item.text), gap=4)


def _for_the_crews(procedure: CallProcedure, at: BoardAt) -> Iterator[Block]:
    """Each item of information, newest first, with who has heard it."""
    items = information.items(procedure)
    if not items:
        return
    groups = groupby(information.tellings(procedure), key=lambda telling: telling.item.id)
    tellings = {item_id: list(group) for item_id, group in groups}
    yield heading("For the crews")
    for item in reversed(items):
        safety = bold("SAFETY", "danger") if item.safety else None
        listeners = _listeners(tellings.get(item.id, []), procedure)
        yield paragraph(dim(at.time(item.at)), safety, Span(item.text), *listeners)


def _listeners(tellings: list[information.Telling], procedure: CallProcedure) -> list[Span]:
    if not tellings:
        return [dim("· on MDCs only" if procedure.sent else "· once units are sent")]
    tell_now = []
    tell_later = []
    told = []
    for telling in tellings:
        if telling.told:
            told.append(telling.listener.unit)
        elif telling.due:
            tell_now.append(telling.listener.unit)
        else:
            tell_later.append(telling.listener.unit)
    spans = []
    if tell_now:
        spans.append(Span(f"· tell {some(tell_now, _MOST_LISTENERS)}", "warn"))
    if tell_later:
        spans.append(dim(f"· when {some(tell_later)} responds"))
    if told:
        spans.append(Span(f"· {some(told, _MOST_LISTENERS)} told", "good"))
    return spans
