"""Lines that were entered and not carried out. The log keeps them, and one that tells of a threat is a duty."""

from collections.abc import Iterable
from dataclasses import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft, Entry
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Unread
from stormdesk.model.marks.facts import DistrictMarked, MarkKind
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.duties.district.unread import RULE, unread_threats
from stormdesk.rules.duties.duty import done_at


def tells_of_a_threat(words: str, board: Board) -> bool:
    verdict = board.triage.read_note("", words)
    return verdict is not None and verdict.priority is Priority.HIGH


def keeping_unread(ctx: Context, text: str, threat: bool) -> Outcome:
    """Enter pressed again on the same line adds nothing."""
    unread = Unread(text, threat)
    if not threat:
        facts = [] if ctx.op.ledger.last.fact == unread else [unread]
        return ctx.outcome("The log has the words.", *facts)
    duty = ctx.duty_if_on(RULE)
    where = "on the Due list" if duty else "only in the log"
    warning = ctx.warn(f"It may tell of a THREAT TO LIFE, and is {where}.", duty=duty)
    if _still_owed(ctx.op, [text]):
        return ctx.outcome(warning)
    return ctx.outcome(warning, unread)


def settling_unread(ctx: Context, outcome: Outcome, texts: Iterable[str]) -> Outcome:
    """An action that carries out the very words of an unread threat meets its duty."""
    tokens = tuple(entry.id for entry in _still_owed(ctx.op, texts))
    if not tokens:
        return outcome
    done = DistrictMarked(MarkKind.DONE, "the line that was not understood is now entered", ref=RULE, covers=tokens)
    return replace(outcome, drafts=(*outcome.drafts, Draft(done, ctx.now)))


def _still_owed(op: Operation, texts: Iterable[str]) -> list[Entry]:
    threats = unread_threats(op)
    if not threats:
        return []
    keys = set(map(key_of, texts))
    alike = [entry for entry, text in threats if key_of(text) in keys]
    return [entry for entry in alike if not done_at(op.posture.marks, RULE, entry.id)]
