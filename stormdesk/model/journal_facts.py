"""What an entry can say of the journal itself. Kind names and field names are the file format."""

from datetime import datetime

from stormdesk.model.facts import Fact, Subject

REMARKS: Subject = ("remarks", "")

ANSWERS: Subject = ("answers", "")

LEFT_FEED = "left-feed"  # the duty to settle a call that is gone from the CAD feed


class Undone(Fact, frozen=True):
    kind = "journal.undone"
    action: str


class Retimed(Fact, frozen=True):
    kind = "journal.retimed"
    entry: str
    to: datetime


class ClockShifted(Fact, frozen=True):
    kind = "journal.clock-shifted"
    writer: str
    through: int  # the last sequence number it applies to
    seconds: int


class Logged(Fact, frozen=True):
    kind = "log.remark"
    text: str

    def subjects(self) -> tuple[Subject, ...]:
        return (REMARKS,)


class DutyAnswered(Fact, frozen=True):
    kind = "duty.answered"
    key: str  # one duty's, or a rule's name to snooze all of its duties
    words: str
    until: datetime | None = None  # snoozed until then; met when there is none
    dismissed: str = ""  # why a person took it off the list without doing it

    def subjects(self) -> tuple[Subject, ...]:
        rule, _, rest = self.key.partition("/")
        if rule == LEFT_FEED and not (self.until or self.dismissed):
            return ANSWERS, ("call", rest.partition("/")[0])  # keeping a call open is a decision about the call
        return (ANSWERS,)
