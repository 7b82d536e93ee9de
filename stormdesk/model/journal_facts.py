"""The kinds of entry about the journal itself: corrections, remarks and answers to duties."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import counted
from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

REMARKS: Subject = ("remarks", "")
ANSWERS: Subject = ("answers", "")
UNREAD_THREATS: Subject = ("unread", "")

LEFT_FEED = "left-feed"  # the duty to settle a call that is gone from the CAD feed


class Undone(Fact, frozen=True):
    """An undo of every entry of one action. Undoing an undo is a redo."""

    kind = "journal.undone"
    action: Annotated[str, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        targets = log.targets()
        if targets and isinstance(targets[0].fact, Undone):
            return f"Redone: {log.words_of(targets[0]).removeprefix('Undone: ')}"
        words = f"Undone: {log.words_of_action(targets)}"
        if log.op.ledger.overruled(log.entry):
            return f"{words} (it stands: another station had worked on it)"
        return words


class Retimed(Fact, frozen=True):
    """A correction to the time at which one entry happened."""

    kind = "journal.retimed"
    entry: Annotated[str, Public.AS_IS]
    to: Annotated[datetime, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"Time corrected to {log.time(self.to)}: {log.words_of_action(log.targets())}"


class ClockShifted(Fact, frozen=True):
    """A correction to all the times that one writer's wrong clock gave."""

    kind = "journal.clock-shifted"
    writer: Annotated[str, Public.AS_IS]
    through: Annotated[int, Public.AS_IS]  # the last sequence number it applies to
    seconds: Annotated[int, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"Clock corrected: {counted(len(log.targets()), 'time')} moved by {self.seconds / 60:+g} minutes"


class Logged(Fact, frozen=True):
    """A remark for the log that belongs to no call or unit."""

    kind = "log.remark"
    text: Annotated[str, Public.WITHHELD]

    def subjects(self) -> tuple[Subject, ...]:
        return (REMARKS,)

    def log_words(self, log: "LogContext") -> str:
        return self.text


class LineFact(Fact, frozen=True):
    """A line of radio talk, in the very words that were typed. It is no action by itself, so undo passes over it."""

    text: Annotated[str, Public.WITHHELD]


class Typed(LineFact, frozen=True):
    """The line that the other entries of its action were read from. It comes after them."""

    kind = "log.typed"

    def log_words(self, log: "LogContext") -> str:
        return f"As typed: {self.text}"


class Unread(LineFact, frozen=True):
    """A line that was entered, and was not understood or was refused."""

    kind = "log.unread"
    threat: Annotated[bool, Public.AS_IS] = False  # it may tell of a threat to life

    def subjects(self) -> tuple[Subject, ...]:
        if self.threat:
            return (UNREAD_THREATS,)
        return ()

    def log_words(self, log: "LogContext") -> str:
        if self.threat:
            return f"Typed and not carried out, though it may tell of a threat to life: {self.text}"
        return f"Typed and not carried out: {self.text}"


class DutyAnswered(Fact, frozen=True):
    """A person's word that a duty is done, snoozed or dismissed."""

    kind = "duty.answered"
    key: Annotated[str, Public.AS_IS]  # one duty's, or a rule's name to snooze all of its duties
    words: Annotated[str, Public.WITHHELD]
    until: Annotated[datetime | None, Public.AS_IS] = None  # snoozed until then; met when there is none
    dismissed: Annotated[str, Public.WITHHELD] = ""  # why a person took it off the list without doing it

    def subjects(self) -> tuple[Subject, ...]:
        rule, _, rest = self.key.partition("/")
        if rule == LEFT_FEED and not self.until and not self.dismissed:
            # Keeping a call open is also a decision about the call.
            call_id, _, _ = rest.partition("/")
            return ANSWERS, ("call", call_id)
        return (ANSWERS,)

    def log_words(self, log: "LogContext") -> str:
        if self.until:
            return f"Snoozed until {log.time(self.until)}: {self.words}"
        if self.dismissed:
            return f"Dismissed, not done ({self.dismissed}): {self.words}"
        return f"Done: {self.words}"
