"""A call as a policy's procedures see it."""

from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from stormdesk.dispatch.natures import UNKNOWN, natures_of
from stormdesk.model.boxes import Box, Card
from stormdesk.model.call import Assignment, Call, Note
from stormdesk.model.call_findings import CallFinding
from stormdesk.model.dispatch_facts import What
from stormdesk.model.facts import Taken
from stormdesk.model.ids import key_of
from stormdesk.model.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy import Policy
from stormdesk.model.priority import Priority
from stormdesk.model.response_policy import Nature
from stormdesk.model.unit import Unit
from stormdesk.triage.account import Account, together

GREATER = 6
COMMAND, TERMINATED = "command", "command-terminated"  # the milestones that the procedures themselves turn on


class Alarm(NamedTuple):
    id: str
    at: datetime
    level: int  # an index of ALARMS
    why: str = ""


def equipment_of(unit: Unit, policy: Policy) -> set[str]:
    kind = policy.units.types.get(unit.type)
    return {*unit.equipment, *(kind.equipment if kind else ())}


class Scene:
    """Good until the operation next changes."""

    def __init__(self, call: Call, op: Operation, policy: Policy | None = None) -> None:
        self.call, self.op, self.policy, self.marks = call, op, policy or op.policy, call.marks

    @cached_property
    def notes(self) -> list[Note]:
        """With those of its repeats."""
        reports = self.op.reports(self.call) if self.call.repeats else [self.call]
        return [note for each in reports for note in each.notes]

    @cached_property
    def said(self) -> list[str]:
        """All that has been reported of it, beyond its own nature."""
        repeats = [each.nature for each in self.op.reports(self.call)[1:]] if self.call.repeats else []
        told = self.marks.of(What.INFO, What.SAFETY, What.ANSWER)
        return [*repeats, *(note.text for note in self.notes), *(mark.text for mark in told)]

    def account_of(self, text: str) -> Account:
        """What one note or answer reports."""
        return self._counted(natures_of(self.policy).triage.account(text))

    def _counted(self, account: Account) -> Account:
        if account.victims < self.policy.incident.least_victims:
            return account
        return account._replace(findings=account.findings | {CallFinding.MANY_VICTIMS})

    @cached_property
    def account(self) -> Account:
        """All that has been reported of it: by its nature and place, its notes and answers, and its repeats."""
        call, triage = self.call, natures_of(self.policy).triage
        parts = [triage.account_of_type(call.call_type), triage.account(call.nature, True)]
        parts += map(triage.account, self.said)
        return self._counted(together(parts))

    @property
    def findings(self) -> frozenset[CallFinding]:
        return self.account.findings

    @property
    def utilities(self) -> list[str]:
        """Each utility whose list it belongs on."""
        named = (self.policy.triage.types[key].utility for key in self.account.types)
        return list(dict.fromkeys(filter(None, named)))

    @cached_property
    def suitable_units(self) -> list[tuple[str, ...]]:
        """One list of unit types, best first, for each unit that it should have. Its call type's list is first."""
        triage = self.policy.triage
        own = triage.types.get(self.call.call_type)
        lists = [own.units if own and own.units else self.policy.units.general]
        for finding, rule in triage.findings.items():
            if finding in self.findings and rule.units and not any(set(each[:1]) & set(rule.units) for each in lists):
                lists.append(rule.units)
        return lists

    @cached_property
    def natures(self) -> tuple[Nature, ...]:
        """Every nature that it has, with `nature` first. Its response is the union of theirs."""
        return (self.nature,)

    @property
    def questions(self) -> list[str]:
        """The keys of what to ask the caller, beyond what every caller is asked."""
        return list(dict.fromkeys(key for each in self.natures for key in each.questions))

    @property
    def notify(self) -> list[str]:
        """The keys of the parties that its natures and findings call for, with its utilities."""
        return list(dict.fromkeys((*self.utilities, *(key for each in self.natures for key in each.notify))))

    @property
    def cautions(self) -> list[str]:
        """Safety information for every crew."""
        return list(dict.fromkeys(each.caution for each in self.natures if each.caution))

    @cached_property
    def stated(self) -> Nature:
        """Its nature as it is now given, which may be only an alarm."""
        call = self.call
        return natures_of(self.policy).of(call.nature, call.call_type, self.said, self._high)

    @property
    def _high(self) -> bool:
        """An upgrade ranks any call High, which does not turn a mulch fire into a structure fire."""
        return self.call.priority is Priority.HIGH and self.call.reason not in ALARMS[1:]

    @property
    def graver_than_given(self) -> bool:
        """Whether it is worked as something that only its notes say, as "car crash ; driver trapped" is."""
        call, natures = self.call, natures_of(self.policy)
        return bool(self.said) and natures.only_notes_say(
            self.stated, call.nature, call.call_type, self.said, self._high
        )

    @cached_property
    def nature(self) -> Nature:
        """What is wrong there. A call recoded as "2nd alarm" is still what it was before."""
        if self.stated.alarm < 2:
            return self.stated
        return next((each for each in reversed(self._earlier()) if each.alarm < 2), UNKNOWN)

    def _earlier(self) -> list[Nature]:
        """The first words may name no nature, as "smoke showing" does not, so they go with how they were ranked."""
        natures, texts = natures_of(self.policy), self.call.earlier_natures
        taken = next((e.fact for e in self.op.entries_of(self.call.id) if isinstance(e.fact, Taken)), None)
        found = [natures.of(text, notes=self.said) for text in texts]
        if taken and texts:
            found[0] = natures.of(texts[0], taken.verdict.call_type, self.said, taken.verdict.priority is Priority.HIGH)
        return found

    @cached_property
    def worked(self) -> Nature:
        """Its nature after any upgrade."""
        return self.policy.natures.get(self.nature.working, self.nature) if self.level else self.nature

    @property
    def typed_at(self) -> datetime:
        """Since when it has been known to be what it is."""
        return self.call.retyped or self.call.phases[0].at

    @cached_property
    def alarms(self) -> list[Alarm]:
        found = [
            Alarm(m.id, m.at, min(int(m.ref), GREATER), m.text) for m in self.marks.of(What.ALARM) if m.ref.isdecimal()
        ]
        if level := self.stated.alarm:
            found.append(Alarm(f"nature {level}", self.typed_at, level))
        return sorted(found, key=lambda alarm: alarm.at)

    @cached_property
    def level(self) -> int:
        return max((alarm.level for alarm in self.alarms), default=0)

    @property
    def in_mayday(self) -> bool:
        return bool(self.op.maydays) and self.call.id in self.op.mayday_calls()

    @property
    def controlled(self) -> Mark | None:
        """The report that it is under control, unless it has been upgraded since."""
        mark = self.marks.last(What.CONTROL, What.ALARM)
        return mark if mark and mark.what == What.CONTROL else None

    @cached_property
    def sent(self) -> list[Assignment]:
        """Every unit that has been on it, in the order they went."""
        return sorted((a for a in self.call.assignments if a.begun and a.unit), key=lambda a: (a.since, a.rank))

    @cached_property
    def arrival(self) -> datetime | None:
        return min((a.onscene for a in self.call.assignments if a.onscene), default=None)

    @cached_property
    def command_since(self) -> datetime | None:
        """The first unit to arrive takes command, whether or not it says so."""
        said = [
            m
            for m in self.marks.of(What.MILESTONE, What.SIZE_UP)
            if m.what == What.SIZE_UP or m.ref in (COMMAND, TERMINATED)
        ]
        if said and said[-1].ref == TERMINATED:
            return None
        return min(filter(None, (self.arrival, *(mark.at for mark in said))), default=None)

    @property
    def command_name(self) -> str:
        name = next((m.text for m in reversed(self.marks) if m.what == What.MILESTONE and m.ref == COMMAND), "")
        return name if name.casefold().endswith("command") else f"{name} Command".strip()

    @cached_property
    def _boxes(self) -> tuple[Box, ...]:
        boxes, call = self.op.boxes, self.call
        around = boxes.around(call.address, call.point) if boxes else ()
        if number := self.marks.text(What.BOX):
            chosen = boxes.get(number) or Box(number)
            return (chosen, *around) if chosen.high_hazard else (chosen,)
        return around

    @property
    def box(self) -> Box | None:
        return self._boxes[0] if self._boxes else None

    @cached_property
    def card(self) -> Card | None:
        """By the time the call came in. A high-hazard box with no card of its own has that of the box around it."""
        local = self.call.received.astimezone(self.op.zone)
        return next(filter(None, (box.card_at(local) for box in self._boxes)), None)

    def unit(self, assignment: Assignment) -> Unit:
        key = key_of(assignment.unit)
        return self.op.units.get(key) or Unit(key=key, name=assignment.unit)

    @property
    def staging_level(self) -> int:
        rules = self.policy.responses
        if self.marks.last(What.STAGING) or (rules.level_2_staging and self.level >= rules.level_2_staging):
            return 2
        companies = sum(self.unit(each).type in rules.companies for each in self.call.working)
        return int(0 < rules.level_1_staging <= companies)

    @property
    def jurisdiction(self) -> str:
        return self.marks.text(What.JURISDICTION) or self.op.setup.agency
