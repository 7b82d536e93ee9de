"""A line from the bar or from `stormdesk do`: what Enter does with it, and what else may be done with it."""

from collections.abc import Callable
from dataclasses import replace

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.arguments import cleaned
from stormdesk.commands.reading.compound import decide_all
from stormdesk.commands.reading.counts_first import with_count_offered
from stormdesk.commands.reading.interpreting import interpret, line_of
from stormdesk.commands.reading.plain_words import PlainWords
from stormdesk.commands.reading.radio.reader import tells_of_a_threat
from stormdesk.commands.reading.radio.vocabulary import ShippedWords
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.commands.reading.unread import keeping_unread, settling_unread
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal, Usage
from stormdesk.model.journal_facts import Typed
from stormdesk.model.phrases import joined

_UNIT_MOVES = ("assign", "enroute", "onscene")

AsMeant = Callable[[Request], Request]  # fills in what a window has in view


class TypedLine:
    """A line, as it reads on one board at one moment. Read it again once either has changed."""

    def __init__(self, text: str, ctx: Context, shipped: ShippedWords, last: "TypedLine | None" = None) -> None:
        """`last` is the line read before this one. Enter need not read again what its preview has just read."""
        self.text = cleaned(text)
        self._ctx = ctx
        self._shipped = shipped
        self._read_from: tuple[object, ...] = text, ctx.op.ledger.last.id, ctx.now.replace(second=0, microsecond=0)
        self._read: Interpretation
        if last and last._read_from == self._read_from:
            self._read = last._read
        else:
            self._read = with_count_offered(text, interpret(text, ctx, shipped), ctx.op)

    @property
    def is_free(self) -> bool:
        """Whether it is radio talk, and not a strict command."""
        return self._read.free

    @property
    def requests(self) -> tuple[Request, ...]:
        """What Enter asks for. There is nothing while the line is in doubt."""
        if self._read.doubt:
            return ()
        return self._read.readings[0].requests

    @property
    def only_moves_units(self) -> bool:
        """Whether it sends units or reports them en route or on scene, and says nothing more."""
        return bool(self.requests) and all(request.command.name in _UNIT_MOVES for request in self.requests)

    @property
    def choices(self) -> tuple[Reading, ...]:
        """What a line that is in doubt may mean."""
        if self._read.doubt:
            return self._read.readings
        return ()

    @property
    def keeping(self) -> Reading:
        """The way to keep the words and do nothing else: a note on the call that they seem to be about, or a remark."""
        call = self._read.call or self._only_call()
        if call:
            return Reading((Request(COMMANDS["note"], {"call": call, "text": self.text}),), f"Note on call {call}")
        return Reading((Request(COMMANDS["log"], {"text": self.text}),), "Keep in the log")

    def _only_call(self) -> str:
        """The number of the open call that the line's requests are about, if there is just one."""
        numbers = {request.values.get("call", "") for request in self.requests} - {""}
        calls = self._ctx.op.numbered(numbers.pop()) if len(numbers) == 1 else []
        return calls[0].number if len(calls) == 1 else ""

    @property
    def warns_of_a_threat(self) -> bool:
        """Whether the words tell of a threat to life, which would be missed if the line were not carried out."""
        if self._read.doubt:
            return self._read.threat
        return self.is_free and self._tells_of_a_threat()

    def _tells_of_a_threat(self) -> bool:
        return tells_of_a_threat(line_of(self.text, self._ctx, self._shipped))

    def decide(self, picked: Reading | None = None, as_meant: AsMeant | None = None) -> Outcome:
        """What Enter would write, or with `picked` what one of the choices would."""
        ctx = self._ctx
        reading = self._reading(picked)
        requests = reading.requests
        if as_meant:
            requests = tuple(map(as_meant, requests))
        if picked and picked == self.keeping:
            return ctx.warned(self._kept(requests[0]))
        if not self.is_free:
            return ctx.warned(decide_all(requests, ctx))
        outcome = settling_unread(ctx, decide_all(requests, ctx, PlainWords()), [self.text])
        return ctx.warned(replace(outcome, drafts=(*outcome.drafts, Draft(Typed(self.text), ctx.at))))

    def _reading(self, picked: Reading | None) -> Reading:
        if picked is None and self._read.doubt:
            raise self._read.doubt.with_traceback(None)
        if picked is None:
            return self._read.readings[0]
        # A choice names calls by number, and another station may have taken or changed one since it was offered.
        if picked not in (*self._read.readings, self.keeping):
            raise Refusal("The board has just changed, and so have the choices. Look again.")
        return picked

    def _kept(self, request: Request) -> Outcome:
        """A note is read for threats as any other is. A remark is not, so a threat in one is made a duty."""
        ctx = self._ctx
        outcome = decide_all([request], ctx, PlainWords())
        if request.command.name == "note":
            return settling_unread(ctx, outcome, [self.text])
        if not (self._read.threat or self._tells_of_a_threat()):
            return outcome
        unread = keeping_unread(ctx, self.text, threat=True)
        return replace(outcome, message=joined(outcome.message, unread.message), drafts=outcome.drafts + unread.drafts)

    def refused(self) -> Outcome:
        """What to write once Enter has been refused: the words of radio talk, so that typing on does not lose them."""
        threat = self.warns_of_a_threat
        is_half_typed = isinstance(self._read.doubt, Usage)
        if threat or (self.is_free and not is_half_typed):
            return keeping_unread(self._ctx, self.text, threat)
        return Outcome("")
