"""The kinds of entry about a call."""

from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import what_and_where, with_detail
from stormdesk.model.publicity import Public
from stormdesk.model.region.places import Point

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

MATCHES: Subject = ("matches", "")
STILL_WORKED = "and it is still being worked here"  # stored flags end with these words
SEEMS_CLOSED = "a page seems to close it"  # and others begin with these

_DETAIL_WORDS = {"point": "coordinates", "cad_id": "CAD number", "cad_priority": "CAD priority"}


class CallFact(Fact, frozen=True):
    """The base of every fact about a call."""

    call: Annotated[str, Public.AS_IS]  # its id

    def subjects(self) -> tuple[Subject, ...]:
        return (("call", self.call),)


class Taken(CallFact, frozen=True):
    """A new call, as it was first typed or imported."""

    kind = "call.taken"
    number: Annotated[int, Public.AS_IS]  # 0 for CAD's record of a typed call, which has one already
    verdict: Annotated[Verdict, Public.NESTED]
    nature: Annotated[str, Public.CALL_NATURE] = ""
    address: Annotated[str, Public.CALL_ADDRESS] = ""
    point: Annotated[Point | None, Public.CALL_POINT] = None
    caller: Annotated[str, Public.WITHHELD] = ""
    phone: Annotated[str, Public.WITHHELD] = ""
    cad_id: Annotated[str, Public.CAD_ID] = ""
    cad_priority: Annotated[str, Public.PHRASE] = ""
    place: Annotated[str, Public.OMITTED] = ""  # the name of the building or business
    tentative: Annotated[bool, Public.AS_IS] = False  # another station may have given the same call another number

    def subjects(self) -> tuple[Subject, ...]:
        if self.number:
            return ("call", self.call), ("number", str(self.number))
        return (("call", self.call),)

    def log_words(self, log: "LogContext") -> str:
        taken = with_detail(f"{log.call(self.call)} taken", what_and_where(self.nature, self.place, self.address))
        return f"{taken} ({self.verdict.priority.label}: {self.verdict.reason})"


class Corrected(CallFact, frozen=True):
    """A new value for one of the details that the call was taken with."""

    kind = "call.corrected"
    field: Annotated[str, Public.AS_IS]
    value: Annotated[str | Point | None, Public.CALL_DETAIL]
    told: Annotated[datetime | None, Public.AS_IS] = None  # when the page that says so was sent
    source: Annotated[str, Public.AS_IS] = ""  # "pages", or an id of the feed that says so

    def log_words(self, log: "LogContext") -> str:
        value = self.value or "nothing"
        if isinstance(value, tuple):
            value = f"{value[0]}, {value[1]}"
        return f"{log.call(self.call)} {_DETAIL_WORDS.get(self.field, self.field)} corrected to {value}"


class Stated(CallFact, frozen=True):
    """What one of a call's several sources has for a detail. It changes nothing, but shows when that source does."""

    kind = "call.stated"
    source: Annotated[str, Public.AS_IS]  # "pages", or an id of a feed
    field: Annotated[str, Public.AS_IS]
    value: Annotated[str, Public.WITHHELD]

    def log_words(self, log: "LogContext") -> str:
        detail = _DETAIL_WORDS.get(self.field, self.field)
        return f"{log.call(self.call)} unchanged: one source gives its {detail} as {self.value}"


class Placed(CallFact, frozen=True):
    """Where a call's address was found. It holds while the call has that address and no coordinates of its own."""

    kind = "call.placed"
    address: Annotated[str, Public.CALL_ADDRESS]
    point: Annotated[Point | None, Public.PLACED_POINT] = None
    how: Annotated[str, Public.AS_IS] = ""  # one of `placed_by`
    found: Annotated[str, Public.OMITTED] = ""  # what the address was understood as
    moved: Annotated[bool, Public.AS_IS] = False  # the coordinates that it had were those of another place

    def log_words(self, log: "LogContext") -> str:
        if not self.how:
            return f"{log.call(self.call)} taken off the map, since its address has changed"
        return with_detail(f"{log.call(self.call)} placed {placed_by.WORDS.get(self.how, self.how)}", self.found)


class Noted(CallFact, frozen=True):
    """A note on a call."""

    kind = "call.noted"
    note: Annotated[str, Public.AS_IS]  # an id, so that a note imported on two laptops shows once
    text: Annotated[str, Public.CALL_NOTE]
    aside: Annotated[bool, Public.AS_IS] = False  # a page's detail, such as its city, which is no remark on the call

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} note: {self.text}"


class Paged(CallFact, frozen=True):
    """A dispatch page about a call, kept whole so that a person can see how it was read."""

    kind = "call.paged"
    text: Annotated[str, Public.WITHHELD]
    told: Annotated[datetime | None, Public.AS_IS] = None  # when it was sent
    follows: Annotated[bool, Public.AS_IS] = False  # it updates, cancels or closes an earlier page
    message: Annotated[str, Public.OMITTED] = ""  # an id of the e-mail in its mailbox, so that it is fetched once
    other_ids: Annotated[tuple[str, ...], Public.OMITTED] = ()  # the other numbers that it gives for the call

    def log_words(self, log: "LogContext") -> str:
        if self.follows:
            return f"{log.call(self.call)} paged again"
        return f"{log.call(self.call)} paged"


class Ranked(CallFact, frozen=True):
    """A new priority or call type, from a person or from the rules."""

    kind = "call.ranked"
    verdict: Annotated[Verdict, Public.NESTED]
    by_person: Annotated[bool, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        ranked = "ranked" if self.by_person else "ranked by the rules as"
        return with_detail(f"{log.call(self.call)} {ranked} {self.verdict.priority.label}", self.verdict.reason)


class Flagged(CallFact, frozen=True):
    """A request that a person look at the priority again, or else at the address."""

    kind = "call.flagged"
    why: Annotated[str, Public.WITHHELD]
    suggests: Annotated[Priority | None, Public.AS_IS] = None
    raised: Annotated[bool, Public.AS_IS] = False  # the rules have already raised the priority
    of_address: Annotated[bool, Public.AS_IS] = False  # it asks about the address, so no rank answers it

    @property
    def is_of_work_in_hand(self) -> bool:
        """Whether it asks only if work here should go on, which the call's end settles."""
        return self.why.endswith(STILL_WORKED)

    def log_words(self, log: "LogContext") -> str:
        if self.of_address:
            return f"{log.call(self.call)} may have the wrong address: {self.why}"
        return f"{log.call(self.call)} needs re-triage: {self.why}"


class Stage(StrEnum):
    """A step in a unit's assignment to a call."""

    QUEUED = "queued"
    LISTED = "listed"  # on the call, but the source does not say since when
    DISPATCHED = "dispatched"
    ENROUTE = "enroute"
    ONSCENE = "onscene"
    CLEARED = "cleared"
    WITHDRAWN = "withdrawn"  # taken off before the work was done
    DELISTED = "delisted"  # off the call, but the source does not say since when


_STAGE_WORDS = {
    Stage.QUEUED: "queued for",
    Stage.LISTED: "listed on",
    Stage.DISPATCHED: "dispatched to",
    Stage.ENROUTE: "en route to",
    Stage.ONSCENE: "on scene at",
    Stage.CLEARED: "clear of",
    Stage.WITHDRAWN: "taken off",
    Stage.DELISTED: "no longer listed on",
}


class Staged(CallFact, frozen=True):
    """One step of one assignment. The first step that names an assignment begins it."""

    kind = "call.unit-stage"
    assignment: Annotated[str, Public.AS_IS]  # its id
    unit: Annotated[str, Public.NAME]
    stage: Annotated[Stage, Public.AS_IS]
    why: Annotated[str, Public.PHRASE] = ""
    run: Annotated[bool, Public.AS_IS] = False  # it is queued as one stop of a run
    timed: Annotated[bool, Public.AS_IS] = True  # false when it is dated by when the source was read

    def log_words(self, log: "LogContext") -> str:
        unit = self.unit or "A unit"
        words = f"{unit} {_STAGE_WORDS[self.stage]} call {log.op.number_of(self.call)}"
        if self.run:
            words += ", as part of a run"
        if not self.timed:
            words += ", at a time that CAD does not give"
        return with_detail(words, self.why)


class Held(CallFact, frozen=True):
    """A hold: the call stays open, and is to get no unit for now."""

    kind = "call.held"
    reason: Annotated[str, Public.HOLD_REASON]

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"{log.call(self.call)} held", self.reason)


class Covered(CallFact, frozen=True):
    """Word that dispatch is handling the call itself."""

    kind = "call.covered"

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} covered by dispatch"


class Restacked(CallFact, frozen=True):
    """A return to the stack: the call is reopened, released from a hold, or no longer covered by dispatch."""

    kind = "call.restacked"
    why: Annotated[str, Public.WITHHELD] = ""

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"{log.call(self.call)} back on the stack", self.why)


class Closed(CallFact, frozen=True):
    """The end of a call."""

    kind = "call.closed"
    outcome: Annotated[str, Public.OMITTED] = ""
    history: Annotated[bool, Public.AS_IS] = False  # from a finished storm's export: it raises no duties
    timed: Annotated[bool, Public.AS_IS] = True  # false when the source does not say when it ended
    gone: Annotated[bool, Public.AS_IS] = False  # closed only for leaving the feed, so its return reopens it
    canceled: Annotated[bool, Public.AS_IS] = False  # dispatch canceled it

    @property
    def _cads_outcome(self) -> str:
        return "" if self.canceled else self.outcome

    def log_words(self, log: "LogContext") -> str:
        if log.entry.via and not (self.history or self.gone) and log.stayed_open(self.call):
            ended = "canceled" if self.canceled else "ended"
            return with_detail(f"{log.call(self.call)} {ended} by dispatch, but still open here", self._cads_outcome)
        if self.canceled and not self.history:
            return f"{log.call(self.call)} canceled by dispatch"
        outcome = "taken as history" if self.history else self.outcome
        return with_detail(f"{log.call(self.call)} closed", outcome)


class Canceled(CallFact, frozen=True):
    """The end of a call that needed no response after all."""

    kind = "call.cancelled"
    reason: Annotated[str, Public.WITHHELD]

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"{log.call(self.call)} canceled", self.reason)


class InFeed(CallFact, frozen=True):
    """A call's appearance in the CAD feed, or its disappearance."""

    kind = "call.in-feed"
    present: Annotated[bool, Public.AS_IS]
    # It is absent from a whole export, so CAD is done with it and with CAD's units on it.
    finished: Annotated[bool, Public.AS_IS] = False
    feed: Annotated[str, Public.AS_IS] = ""  # an id of the feed that says so
    only_in_others: Annotated[bool, Public.AS_IS] = False  # it has left this feed, and is present in another

    def log_words(self, log: "LogContext") -> str:
        call = log.call(self.call)
        if self.only_in_others:
            return f"{call} has left one CAD feed, and is still in another"
        if self.present:
            return f"{call} is in the CAD feed"
        if self.finished:
            return f"{call} is gone from the CAD feed: CAD has finished it"
        return f"{call} is gone from the CAD feed"


class PairFact(CallFact, frozen=True):
    """The base of every fact about two calls."""

    other: Annotated[str, Public.AS_IS]

    def subjects(self) -> tuple[Subject, ...]:
        return ("call", self.call), ("call", self.other)


class Joined(PairFact, frozen=True):
    """A decision that `call` is a further report of `other`, which takes over its age if it is the older."""

    kind = "call.joined"
    since: Annotated[datetime, Public.AS_IS]  # when `call` was first reported
    reopens: Annotated[bool, Public.AS_IS] = False

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} joined to call {log.op.number_of(self.other)} as a repeat"


class Parted(PairFact, frozen=True):
    """A decision that two calls are separate incidents, whether they had been joined or only suspected."""

    kind = "call.parted"

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} is not a repeat of call {log.op.number_of(self.other)}"


class Matched(PairFact, frozen=True):
    """An alias: `call` is CAD's record of the typed call `other`, and their entries fold as one."""

    kind = "call.matched"

    def subjects(self) -> tuple[Subject, ...]:
        return ("call", self.call), ("call", self.other), MATCHES

    def log_words(self, log: "LogContext") -> str:
        return f"{log.call(self.call)} matched to its CAD record"
