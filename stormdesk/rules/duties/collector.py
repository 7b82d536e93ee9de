"""Applying rules to one subject, and making a `Duty` of each thing that they find."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.facts import Subject
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, Policy
from stormdesk.rules.duties.duty import DONE, Blanks, Duty, Owed, Worder, earliest
from stormdesk.rules.duties.policy_periods import owed_in_every_period
from stormdesk.rules.duties.rule import About, Rule

_USUAL_WORDS = Case()


class DutyCollector:
    """The duties of one subject, gathered as rules are applied to it."""

    def __init__(
        self, op: Operation, about: Subject, with_past: bool, worder: Worder, answers: Mapping[str, Entry]
    ) -> None:
        self.op = op
        self.about = about
        self.with_past = with_past  # whether to keep duties that the record shows met or lapsed
        self.duties: list[Duty] = []

        # The caller sets those of these that the subject has.
        self.subject = ""  # what its duties call it, such as a call's number
        self.values: dict[str, str] = {}  # the arguments that name it to a command
        self.began: datetime | None = None
        self.ended: datetime | None = None

        self._worder = worder
        self._answers = answers
        self._blanks_by_policy_id: dict[int, Blanks] = {}

    def apply(self, rules: Iterable[Rule[About]], subject_under: Callable[[Policy], About]) -> None:
        """`subject_under` gives the rules' first argument, as it is under one policy."""
        if len(self.op.setup.policy_periods) > 1:
            for rule in rules:
                self._apply_in_every_period(rule, subject_under)
            return
        # With one policy there is much less to do, and this runs for every call at launch.
        op = self.op
        policy = op.policy
        subject = subject_under(policy)
        settings = policy.duties
        for rule in rules:
            for owed in rule.find(subject, settings[rule.name], op):
                if self.with_past or not (owed.met or owed.lapsed):
                    self.duties.append(self._duty(rule, owed, policy))
                    if rule.one_at_a_time and not self.with_past:
                        break
                elif rule.newest_first:
                    break

    def _apply_in_every_period(self, rule: Rule[About], subject_under: Callable[[Policy], About]) -> None:
        for owed, policy in owed_in_every_period(rule, subject_under, self.op, self.began, self.ended):
            if self.with_past or not (owed.met or owed.lapsed):
                self.duties.append(self._duty(rule, owed, policy))
                if rule.one_at_a_time and not self.with_past:
                    break

    def _duty(self, rule: Rule[Any], owed: Owed, policy: Policy) -> Duty:
        if owed.done_under and owed.done_under != rule.name:
            raise ValueError(f'The rule "{rule.name}" calls itself "{owed.done_under}", so `done` could never meet it.')
        key = f"{rule.name}/{self.about[1]}/{owed.raised.timestamp():.0f}"
        if owed.part:
            key += f"/{owed.part}"
        settings = policy.duties[rule.name]
        case = owed.case or _USUAL_WORDS
        subject = owed.subject or self.subject

        command = owed.command or rule.command
        values = self.values | owed.values
        if rule.subject_argument:
            values[rule.subject_argument] = subject
        if DONE in (command, rule.other):
            values["what"] = key

        expires = owed.expires
        if expires is None and settings.expires:
            expires = owed.due + timedelta(minutes=settings.expires)
        subject_ended = None if rule.outlasts else self.ended
        ending = _ending(owed, subject_ended, self._answers.get(key))

        return Duty(
            key=key,
            kind=rule.name,
            rule=rule.shown or rule.name,
            about=self.about,
            subject=subject,
            raised=owed.raised,
            due=owed.due,
            met=ending.met,
            lapsed=ending.lapsed,
            dismissed=ending.dismissed,
            expires=expires,
            group=owed.group,
            urgency=owed.urgency,
            cannot_snooze=owed.cannot_snooze or settings.life_safety,
            covers=owed.covers,
            command=command,
            values=values,
            policy=settings,
            wording=case.words or settings.words,
            template=case.script or settings.script,
            blanks=self._blanks(policy),
            own_details=tuple(owed.details.items()),
            turn=owed.turn,
        )

    def _blanks(self, policy: Policy) -> Blanks:
        """A subject's duties share one, so that its words are worked out once."""
        if id(policy) not in self._blanks_by_policy_id:
            self._blanks_by_policy_id[id(policy)] = Blanks(self._worder, self.about, policy)
        return self._blanks_by_policy_id[id(policy)]


class _Ending(Struct, frozen=True, gc=False):
    """How a duty stopped being owed, if it has."""

    met: datetime | None = None
    lapsed: datetime | None = None
    dismissed: str = ""


_STILL_OWED = _Ending()


def _ending(owed: Owed, subject_ended: datetime | None, answer: Entry | None) -> _Ending:
    """`answer` is a person's snooze, dismissal or `done`. A duty that was dismissed and then done counts as done."""
    if not (answer or owed.met or owed.lapsed or subject_ended):
        return _STILL_OWED
    met = owed.met
    dismissed_at = None
    reason = ""
    if answer and isinstance(answer.fact, DutyAnswered) and not answer.fact.until:
        if answer.fact.dismissed:
            dismissed_at = answer.at
            reason = answer.fact.dismissed
        else:
            met = met or answer.at
    if met and not (owed.lapsed and owed.lapsed < met):
        return _Ending(met=met)
    return _Ending(lapsed=earliest(owed.lapsed, subject_ended, dismissed_at), dismissed=reason)
