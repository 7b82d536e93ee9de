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
from stormdesk.rules.review.night import OWN, Night
from stormdesk.rules.travel.router import Router
from stormdesk.views.redaction.duties import PublicDuties
from stormdesk.views.redaction.fields import label, name
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.places import Places
from stormdesk.views.redaction.rules import public
from stormdesk.views.redaction.wording import WITHHELD


class PublicBoard(Board):
    """Its scenes and closures are rounded, so drive times, like duties, come from the private board."""

    def __init__(self, op: Operation, private: Board, known: Known) -> None:
        super().__init__(op)
        self.router, self._private, self.known = private.router, private, known

    @cached_property
    def casualties(self) -> Casualties:
        return _Unrounded(self.op, self.router, self.known.places)

    @cached_property
    def duties(self) -> PublicDuties:
        return PublicDuties(self.op, self.known)

    def as_of(self, time: datetime, sorts: Collection[str] = ()) -> Board:
        roads = self._private.as_of(
            time, [each for each in ("setup", "roads") if not sorts or each in sorts] or ["setup"]
        )
        return PublicBoard(self.op.as_of(time, sorts), roads, self.known)


@every_duty.register
def _public_duties(board: PublicBoard, end: datetime) -> list[Duty]:
    return [board.duties.reworded(each) for each in every_duty(board.known.board, end)]


class _Unrounded(Casualties):
    def __init__(self, op: Operation, router: Router, places: Places) -> None:
        self._exact = places.exact
        super().__init__(op, router, {})

    def outlook(self, scene: Point | None, kept: Mapping[str, int] | None = None, also: Iterable[str] = ()) -> Outlook:
        return super().outlook(self._exact.get(scene, scene) if scene else None, kept, also)


def public_board(board: Board) -> PublicBoard:
    known, entries = Known(board), board.op.ledger.entries
    judged = [entry for entry in entries if isinstance(entry.fact, FindingJudged)]
    others = (_redacted(entry, known) for entry in entries if not isinstance(entry.fact, FindingJudged))
    made = PublicBoard(Operation(others), board, known)
    if judged:
        made.add(list(_with_evidence(judged, known, made)))
    return made


def _redacted(entry: Entry, known: Known) -> Entry:
    who = label(entry.station, entry, known), name(entry.operator, entry, known)
    return Entry(
        entry.writer,
        entry.seq,
        entry.action,
        entry.clock,
        entry.at,
        entry.recorded,
        *who,
        entry.via,
        public(entry.fact, known),
    )


def _with_evidence(judged: Iterable[Entry], known: Known, made: Board) -> Iterator[Entry]:
    """Words that still stand take their public wording, so that a finding is stale in both reports or in neither."""
    private = {draft.key: draft for draft in Night(known.board).drafts}
    shown = {draft.key: draft for draft in Night(made).drafts}
    for entry in judged:
        fact, redacted = entry.fact, _redacted(entry, known)
        assert isinstance(fact, FindingJudged) and isinstance(redacted.fact, FindingJudged)
        draft, public_draft, text = private.get(fact.key), shown.get(fact.key), redacted.fact.text
        if draft and public_draft and draft.text == fact.text:
            text = public_draft.text
        if fact.key.startswith(OWN):
            evidence = tuple(map(known.masker.prose, fact.evidence))
        elif draft and _evidence(draft) == fact.evidence:
            evidence = _evidence(public_draft)
        else:
            evidence = tuple(line if line in _evidence(public_draft) else WITHHELD for line in fact.evidence)
        yield replace(redacted, fact=replace(redacted.fact, text=text, evidence=evidence))


def _evidence(draft: Finding | None) -> tuple[str, ...]:
    return tuple(each.text for each in draft.evidence) if draft else ()
