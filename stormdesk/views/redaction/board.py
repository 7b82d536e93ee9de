"""A board folded from public entries alone."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import datetime
from functools import cached_property

from msgspec.structs import replace

from stormdesk.model.entry import Entry
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.review.facts import FindingJudged
from stormdesk.model.review.finding import Finding
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.situation import Casualties, Outlook
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.review.compliance import every_duty
from stormdesk.rules.review.decisions import AUTHORS_KEY_PREFIX
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.storm.places import Whereabouts, whereabouts
from stormdesk.rules.travel.router import Router
from stormdesk.views.redaction.duties import PublicDuties
from stormdesk.views.redaction.fields import label, name
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.places import Places
from stormdesk.views.redaction.rules import public
from stormdesk.views.redaction.wording import WITHHELD


class PublicBoard(Board):
    """A board of redacted entries. Its drive times and duties come from the private board."""

    def __init__(self, op: Operation, private: Board, known: Known) -> None:
        super().__init__(op)
        self.router = private.router
        self.known = known
        self._private = private

    @cached_property
    def casualties(self) -> Casualties:
        return _ExactCasualties(self.op, self.router, self.known.places)

    @cached_property
    def duties(self) -> PublicDuties:
        return PublicDuties(self.op, self.known)

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> Board:
        # The private board is needed only for its router.
        private_sorts = [sort for sort in ("setup", "roads") if not sorts or sort in sorts]
        private = self._private.as_of(time, private_sorts or ["setup"])
        return PublicBoard(self.op.as_of(time, sorts), private, self.known)


@every_duty.register
def _public_duties(board: PublicBoard, end: datetime) -> list[Duty]:
    return [board.duties.reworded(duty) for duty in every_duty(board.known.board, end)]


@whereabouts.register
def _public_whereabouts(board: PublicBoard) -> list[Whereabouts]:
    found = []
    for private in board.known.op.calls.values():
        shown = board.known.places.shows(private.id, private.address)
        found.append(Whereabouts(board.op.calls[private.id], private.address, shown))
    return found


class _ExactCasualties(Casualties):
    """Casualty planning that drives from each scene's exact position, though the public entries have it rounded."""

    def __init__(self, op: Operation, router: Router, places: Places) -> None:
        self._exact = places.exact
        super().__init__(op, router, {})

    def outlook(self, scene: Point | None, kept: Mapping[str, int] | None = None, also: Iterable[str] = ()) -> Outlook:
        exact = self._exact.get(scene, scene) if scene else None
        return super().outlook(exact, kept, also)


def public_board(board: Board) -> PublicBoard:
    """The board with everything that the public may not see taken out. A report made from it cannot show more."""
    known = Known(board)
    entries = board.op.ledger.entries
    others = (_redacted(entry, known) for entry in entries if not isinstance(entry.fact, FindingJudged))
    shown = PublicBoard(Operation(others), board, known)
    # A finding's public evidence is worked out from the other public entries, so the findings go in last.
    judgments = [entry for entry in entries if isinstance(entry.fact, FindingJudged)]
    if judgments:
        shown.add(list(_redacted_judgments(judgments, known, shown)))
    return shown


def _redacted(entry: Entry, known: Known) -> Entry:
    """The entry's public copy, which has no hash and no parents."""
    return Entry(
        writer=entry.writer,
        seq=entry.seq,
        action=entry.action,
        clock=entry.clock,
        at=entry.at,
        recorded=entry.recorded,
        station=label(entry.station, entry, known),
        operator=name(entry.operator, entry, known),
        via=entry.via,
        fact=public(entry.fact, known),
    )


def _redacted_judgments(judgments: Iterable[Entry], known: Known, shown: Board) -> Iterator[Entry]:
    """Words that still match the draft take its public wording, so a finding is stale in both reports or in neither."""
    private_drafts = {draft.key: draft for draft in Night(known.board).drafts}
    public_drafts = {draft.key: draft for draft in Night(shown).drafts}
    for entry in judgments:
        fact = entry.fact
        redacted = _redacted(entry, known)
        assert isinstance(fact, FindingJudged) and isinstance(redacted.fact, FindingJudged)
        private_draft = private_drafts.get(fact.key)
        public_draft = public_drafts.get(fact.key)

        text = redacted.fact.text
        if private_draft and public_draft and private_draft.text == fact.text:
            text = public_draft.text

        public_lines = _evidence_lines(public_draft)
        if fact.key.startswith(AUTHORS_KEY_PREFIX):
            evidence = tuple(map(known.masker.prose, fact.evidence))
        elif private_draft and _evidence_lines(private_draft) == fact.evidence:
            evidence = public_lines
        else:
            evidence = tuple(line if line in public_lines else WITHHELD for line in fact.evidence)
        yield replace(redacted, fact=replace(redacted.fact, text=text, evidence=evidence))


def _evidence_lines(draft: Finding | None) -> tuple[str, ...]:
    if not draft:
        return ()
    return tuple(evidence.text for evidence in draft.evidence)
