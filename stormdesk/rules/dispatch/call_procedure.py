"""A call as a policy's procedures see it."""

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment, Call, Note
from stormdesk.model.calls.facts import Corrected, Taken
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Addition, Nature
from stormdesk.model.region.boxes import Box, Card
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.dispatch.nature_search import UNKNOWN, CallWords, Reached, distinct
from stormdesk.rules.dispatch.natures import natures_of
from stormdesk.rules.dispatch.reported import place_of, told_of
from stormdesk.rules.triage.reported_signs import ReportedSigns, together

GREATER = 6
FIRE_SERVICE = "fire service"
COMMAND, TERMINATED = "command", "command-terminated"  # the milestones that the procedures themselves turn on


class Alarm(NamedTuple):
    """One raising of a call's level."""

    id: str
    at: datetime
    level: int  # an index of ALARMS
    why: str = ""


def equipment_of(unit: Unit, policy: Policy) -> set[str]:
    kind = policy.units.types.get(unit.type)
    return {*unit.equipment, *(kind.equipment if kind else ())}


def work_of(units: tuple[str, ...]) -> str:
    """Whose work it is that these unit types suit. Nothing stands in for an ambulance or the police."""
    return units[0] if units and units[0] in ("ambulance", "police") else FIRE_SERVICE


def _will_do(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Whether the best unit for one list also suits the other."""
    return bool(one) and one[0] in other and work_of(one) == work_of(other)


class CallProcedure:
    """Good until the operation next changes."""

    def __init__(self, call: Call, op: Operation, policy: Policy | None = None) -> None:
        self.call, self.op, self.policy, self.marks = call, op, policy or op.policy, call.marks

    @cached_property
    def notes(self) -> list[Note]:
        """With those of its repeats."""
        reports = self.op.reports(self.call) if self.call.repeats else [self.call]
        return [note for each in reports for note in each.notes]

    @cached_property
    def _repeats(self) -> list[Call]:
        return self.op.reports(self.call)[1:] if self.call.repeats else []

    @cached_property
    def _also_given(self) -> list[CallWords]:
        """What else it was taken as: by each repeat, and by CAD where that was matched to a typed call."""
        given = [CallWords(each.nature, each.call_type, high=each.priority is Priority.HIGH) for each in self._repeats]
        for matched in (each for each in (self.call, *self._repeats) if each.matched):
            for entry in sorted(self.op.entries_of(matched.id), key=logical_order):
                match entry.fact:
                    case Taken(call=record, nature=nature, verdict=verdict) if record != matched.id:
                        given.append(CallWords(nature, verdict.call_type, high=verdict.priority is Priority.HIGH))
                    case Corrected(call=record, field="nature", value=str(nature)) if record != matched.id:
                        given.append(CallWords(nature))
        return given

    @cached_property
    def _heard(self) -> list[tuple[datetime, str]]:
        """Its notes, information and answers, in the order of time."""
        triage = natures_of(self.policy).triage
        heard = [(note.at, note.text) for note in self.notes]
        for each in (self.call, *self._repeats):
            heard += told_of(each, triage)
        return sorted(heard, key=lambda each: each[0])

    @cached_property
    def said(self) -> list[str]:
        """All that has been reported of it, beyond its own nature."""
        return [*(each.nature for each in self._also_given), *(text for _, text in self._heard)]

    def account_of(self, text: str) -> ReportedSigns:
        """What one note or answer reports."""
        return self._completed(natures_of(self.policy).triage.account(text), self.account.types)

    def _completed(self, account: ReportedSigns, types: Sequence[str]) -> ReportedSigns:
        """With the findings that depend on the call's types, and on how many victims the agency calls many."""
        raised = account.raises.intersection(types)
        more = {key for key, rule in self.policy.triage.findings.items() if raised and raised & set(rule.raised)}
        if account.victims >= self.policy.incident.least_victims:
            more.add(CallFinding.MANY_VICTIMS)
        return account._replace(findings=account.findings | more) if more else account

    @cached_property
    def account(self) -> ReportedSigns:
        """All that has been reported of it: by its nature, its notes and answers, and its repeats."""
        triage = natures_of(self.policy).triage
        parts = [triage.account_of_call(self.call.nature, self.call.call_type)]
        parts += [triage.account_of_call(each.nature, each.call_type) for each in self._also_given]
        parts += [triage.account(text) for _, text in self._heard]
        account = together(parts) if len(parts) > 1 else parts[0]
        return self._completed(account, account.types)

    @cached_property
    def findings(self) -> frozenset[CallFinding]:
        """With what its place shows. `account.findings` is quicker, where a crowded place does not matter."""
        if natures_of(self.policy).triage.is_crowded(place_of(self.call)):
            return self.account.findings | {CallFinding.CROWDED}
        return self.account.findings

    @property
    def utilities(self) -> list[str]:
        """Each utility whose list it belongs on."""
        named = (self.policy.triage.types[key].utility for key in self.account.types)
        return list(dict.fromkeys(filter(None, named)))

    @cached_property
    def suitable_units(self) -> list[tuple[str, ...]]:
        """One list of unit types, best first, for each unit that it should have."""
        # Each of its types is tried as the main one, so that it loses no unit when a graver type takes that place.
        types = dict.fromkeys((self.call.call_type, *self.account.types))
        return max(map(self._suitable_as, types), key=len)

    def _suitable_as(self, call_type: str) -> list[tuple[str, ...]]:
        """A unit for each service whose work it is, and one more for each finding that none of those suits."""
        triage = self.policy.triage
        by_work: dict[str, tuple[str, ...]] = {}
        for key in (call_type, *self.account.types):
            listed = triage.types.get(key)
            units = listed.units if listed and listed.units else self.policy.units.general
            by_work.setdefault(work_of(units), units)
        found = [rule.units for key, rule in triage.findings.items() if rule.units and key in self.account.findings]
        lists = list(by_work.values())
        for units in found:
            if not any(_will_do(each, units) for each in lists):
                lists.append(units)
        return lists

    @cached_property
    def _reached(self) -> list[Reached]:
        """The natures of the call as it is now given, and then those of each repeat."""
        own = self._report
        others = (
            own._replace(nature=each.nature, call_type=each.call_type, high=own.high or each.high)
            for each in self._also_given
        )
        return list(map(natures_of(self.policy).all_of, dict.fromkeys((own, *others))))

    @cached_property
    def _report(self) -> CallWords:
        call = self.call
        # An upgrade ranks any call High, which does not turn a mulch fire into a structure fire.
        high = call.priority is Priority.HIGH and call.reason not in ALARMS[1:]
        from_scene = sum(at > self.arrival for at, _ in self._heard) if self._heard and self.arrival else 0
        return CallWords(call.nature, call.call_type, tuple(self.said), high, from_scene)

    @property
    def stated(self) -> Nature:
        """Its main nature as it is now given, which may be only an alarm."""
        return self._reached[0].main

    @property
    def graver_than_given(self) -> bool:
        """Whether it is worked as something that only its notes say, as "car crash ; driver trapped" is."""
        return bool(self.said) and natures_of(self.policy).only_notes_say(self._report)

    @cached_property
    def _before_alarms(self) -> list[Reached]:
        """A call recoded as "2nd alarm" is still what it was before."""
        if self.stated.alarm < 2:
            return self._reached
        natures, texts, said = natures_of(self.policy), self.call.earlier_natures, tuple(self.said)
        reports = [CallWords(text, notes=said) for text in texts]
        taken = next((e.fact for e in self.op.entries_of(self.call.id) if isinstance(e.fact, Taken)), None)
        # The first words may name no nature, as "smoke showing" does not, so they go with how they were ranked.
        if taken and texts:
            reports[0] = CallWords(texts[0], taken.verdict.call_type, said, taken.verdict.priority is Priority.HIGH)
        earlier = (each for each in map(natures.all_of, reversed(reports)) if each.main.alarm < 2)
        return [next(earlier, Reached(UNKNOWN, (), ())), *self._reached]

    @property
    def nature(self) -> Nature:
        """The main thing that is wrong there."""
        return self._before_alarms[0].main

    @cached_property
    def natures(self) -> tuple[Nature, ...]:
        """Every nature that it has, with the main one first. Its response is the union of theirs."""
        return distinct([each for reached in self._before_alarms for each in reached.every if each.alarm < 2])

    @cached_property
    def worked_natures(self) -> tuple[Nature, ...]:
        """What its natures become as a working incident, if it is one."""
        stated = (each for reached in self._before_alarms for each in reached.stated if self.level)
        worked = (self.policy.natures.get(each.working, each) for each in stated)
        return distinct([each for each in worked if each.alarm == 1])

    @cached_property
    def additions(self) -> list[Addition]:
        """What its findings add to any response."""
        additions = self.policy.responses.additions.values()
        turns_on_place = any(CallFinding.CROWDED in each.when for each in additions)
        findings = self.findings if turns_on_place else self.account.findings
        found = (each for each in additions if findings.issuperset(each.when))
        return [each for each in found if not each.beside_other_work or self._has_other_work]

    @property
    def _has_other_work(self) -> bool:
        """Violence is the police's work, though it adds no unit of ours."""
        return len(self.suitable_units) > 1 or CallFinding.VIOLENCE in self.account.findings

    @property
    def questions(self) -> list[str]:
        """The keys of what to ask the caller, beyond what every caller is asked."""
        return list(dict.fromkeys(key for each in self.natures for key in each.questions))

    @property
    def notify(self) -> list[str]:
        """The keys of the parties that its natures and findings call for, with its utilities."""
        keys = [key for each in self.natures for key in each.notify]
        keys += [key for each in self.additions for key in each.notify]
        return list(dict.fromkeys((*self.utilities, *keys)))

    @property
    def cautions(self) -> list[str]:
        """Safety information for every crew."""
        cautions = [each.caution for each in self.natures] + [each.caution for each in self.additions]
        return list(dict.fromkeys(filter(None, cautions)))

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
            Alarm(m.id, m.at, min(int(m.ref), GREATER), m.text)
            for m in self.marks.of(MarkKind.ALARM)
            if m.ref.isdecimal()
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
        mark = self.marks.last(MarkKind.CONTROL, MarkKind.ALARM)
        return mark if mark and mark.what == MarkKind.CONTROL else None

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
            for m in self.marks.of(MarkKind.MILESTONE, MarkKind.SIZE_UP)
            if m.what == MarkKind.SIZE_UP or m.ref in (COMMAND, TERMINATED)
        ]
        if said and said[-1].ref == TERMINATED:
            return None
        return min(filter(None, (self.arrival, *(mark.at for mark in said))), default=None)

    @property
    def command_name(self) -> str:
        name = next((m.text for m in reversed(self.marks) if m.what == MarkKind.MILESTONE and m.ref == COMMAND), "")
        return name if name.casefold().endswith("command") else f"{name} Command".strip()

    @cached_property
    def _boxes(self) -> tuple[Box, ...]:
        boxes, call = self.op.boxes, self.call
        around = boxes.around(call.address, call.point) if boxes else ()
        if number := self.marks.text(MarkKind.BOX):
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
        """One that has since been taken off the roster is known by its call sign."""
        key, name = key_of(assignment.unit), assignment.unit
        return self.op.units.get(key) or Unit(key=key, name=name, type=unit_type(name, "", self.policy.units))

    @property
    def staging_level(self) -> int:
        rules = self.policy.responses
        if self.marks.last(MarkKind.STAGING) or (rules.level_2_staging and self.level >= rules.level_2_staging):
            return 2
        companies = sum(self.unit(each).type in rules.companies for each in self.call.working)
        return int(0 < rules.level_1_staging <= companies)

    @property
    def jurisdiction(self) -> str:
        return self.marks.text(MarkKind.JURISDICTION) or self.op.setup.agency
