"""A call as a policy's procedures see it: its natures, alarms, command and run card."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.model.caching import cached_property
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
from stormdesk.rules.dispatch.cad_share import came_finished
from stormdesk.rules.dispatch.natures.index import CallWords
from stormdesk.rules.dispatch.natures.lookup import natures_of
from stormdesk.rules.dispatch.natures.search import NO_NATURES, CallNatures, distinct
from stormdesk.rules.dispatch.reported import other_reports, place_of
from stormdesk.rules.triage.reported_signs import NO_SIGNS, ReportedSigns, combined_signs

# Alarm levels, which are indexes of ALARMS.
WORKING_INCIDENT = 1
SECOND_ALARM = 2
GREATER = 6

# The milestones that the procedures themselves depend on.
COMMAND = "command"
TERMINATED = "command-terminated"

FIRE_SERVICE = "fire service"
DISPATCHING_RULE = "dispatch-script"  # the rule that is on where an agency does its own dispatching, from run cards


class Alarm(Struct, frozen=True):
    """One raising of a call's alarm level."""

    id: str
    at: datetime
    level: int  # an index of ALARMS
    why: str = ""
    from_nature: bool = False  # nobody struck it: the call's nature states it, as "2nd alarm" does


def equipment_of(unit: Unit, policy: Policy) -> set[str]:
    """The unit's own equipment, and what every unit of its type has."""
    equipment = set(unit.equipment)
    listed_type = policy.units.types.get(unit.type)
    if listed_type:
        equipment.update(listed_type.equipment)
    return equipment


def work_of(units: tuple[str, ...]) -> str:
    """The service that this list of unit types stands for. Nothing stands in for an ambulance or the police."""
    if units and units[0] in ("ambulance", "police"):
        return units[0]
    return FIRE_SERVICE


def _will_do(sent: tuple[str, ...], wanted: tuple[str, ...]) -> bool:
    """Whether the best unit type of one list also suits the other list."""
    return bool(sent) and sent[0] in wanted and work_of(sent) == work_of(wanted)


class CallProcedure:
    """One call under a policy, with each fact worked out when first asked for. It holds until the operation changes."""

    def __init__(self, call: Call, op: Operation, policy: Policy | None = None) -> None:
        self.call = call
        self.op = op
        self.policy = policy or op.policy
        self.marks = call.marks

    @cached_property
    def came_finished(self) -> bool:
        """Whether the call was over when it was first imported, so that nothing about it was ever owed here."""
        return came_finished(self.call, self.op)

    # What has been reported

    @cached_property
    def _repeats(self) -> list[Call]:
        if not self.call.repeats:
            return []
        return self.op.reports(self.call)[1:]

    @cached_property
    def notes(self) -> list[Note]:
        """The call's notes, and those of its repeats."""
        notes = list(self.call.notes)
        for repeat in self._repeats:
            notes += repeat.notes
        return notes

    @cached_property
    def _also_taken_as(self) -> list[CallWords]:
        """What else the call was taken as: by each repeat, and by CAD where its record was matched to a typed call."""
        if not self.call.repeats and not self.call.matched:
            return []
        taken_as = [
            CallWords(repeat.nature, repeat.call_type, high=repeat.priority is Priority.HIGH)
            for repeat in self._repeats
        ]
        for call in (self.call, *self._repeats):
            if call.matched:
                taken_as += self._matched_record_words(call)
        return taken_as

    def _matched_record_words(self, call: Call) -> list[CallWords]:
        words = []
        for entry in sorted(self.op.entries_of(call.id), key=logical_order):
            match entry.fact:
                case Taken(call=record, nature=nature, verdict=verdict) if record != call.id:
                    words.append(CallWords(nature, verdict.call_type, high=verdict.priority is Priority.HIGH))
                case Corrected(call=record, field="nature", value=str(nature)) if record != call.id:
                    words.append(CallWords(nature))
        return words

    @cached_property
    def _heard(self) -> list[tuple[datetime, str]]:
        """The time and text of each note, piece of information and answer, oldest first."""
        triage = natures_of(self.policy).triage
        heard = [(note.at, note.text) for note in self.notes]
        for call in (self.call, *self._repeats):
            heard += other_reports(call, triage)
        if len(heard) > 1:
            heard.sort(key=lambda report: report[0])
        return heard

    @cached_property
    def said(self) -> list[str]:
        """The text of all that has been reported of the call, beyond its own nature."""
        return [words.nature for words in self._also_taken_as] + [text for _, text in self._heard]

    @cached_property
    def account(self) -> ReportedSigns:
        """The signs in all that has been reported of the call: its nature, its notes and answers, and its repeats."""
        triage = natures_of(self.policy).triage
        parts = [triage.signs_of_call(self.call.nature, self.call.call_type)]
        for words in self._also_taken_as:
            parts.append(triage.signs_of_call(words.nature, words.call_type))
        for _, text in self._heard:
            of_text = triage.signs_in_text(text)
            if of_text != NO_SIGNS:
                parts.append(of_text)
        signs = combined_signs(parts) if len(parts) > 1 else parts[0]
        return self._with_policy_findings(signs, signs.types)

    def account_of(self, text: str) -> ReportedSigns:
        """The signs in one note or answer."""
        signs = natures_of(self.policy).triage.signs_in_text(text)
        return self._with_policy_findings(signs, self.account.types)

    def _with_policy_findings(self, signs: ReportedSigns, call_types: Sequence[str]) -> ReportedSigns:
        """Add the findings that depend on the call's types, and on how many victims the agency calls many."""
        more: set[CallFinding] = set()
        raised = signs.raises.intersection(call_types)
        if raised:
            more = {key for key, rule in self.policy.triage.findings.items() if not raised.isdisjoint(rule.raised)}
        if signs.victims >= self.policy.incident.least_victims:
            more.add(CallFinding.MANY_VICTIMS)
        if not more:
            return signs
        return signs._replace(findings=signs.findings | more)

    @cached_property
    def findings(self) -> frozenset[CallFinding]:
        """Every finding, including a crowded place. `account.findings` is quicker, where that does not matter."""
        if natures_of(self.policy).triage.is_crowded(place_of(self.call)):
            return self.account.findings | {CallFinding.CROWDED}
        return self.account.findings

    @property
    def utilities(self) -> list[str]:
        """Each utility whose list the call belongs on."""
        utilities = []
        for key in self.account.types:
            utility = self.policy.triage.types[key].utility
            if utility and utility not in utilities:
                utilities.append(utility)
        return utilities

    # The unit types that suit it

    @cached_property
    def suitable_units(self) -> list[tuple[str, ...]]:
        """One list of unit types, best first, for each unit that the call should have."""
        # Each call type is tried as the main one, so that no unit is lost when a graver type takes that place.
        call_types = dict.fromkeys((self.call.call_type, *self.account.types))
        return max(map(self._suitable_units_as, call_types), key=len)

    def _suitable_units_as(self, main_type: str) -> list[tuple[str, ...]]:
        """A unit for each service whose work it is, and one more for each finding that none of those suits."""
        triage = self.policy.triage
        by_service: dict[str, tuple[str, ...]] = {}
        for key in (main_type, *self.account.types):
            call_type = triage.types.get(key)
            unit_types = self.policy.units.general
            if call_type and call_type.units:
                unit_types = call_type.units
            by_service.setdefault(work_of(unit_types), unit_types)
        suitable = list(by_service.values())
        for finding, rule in triage.findings.items():
            needs_a_unit = rule.units and finding in self.account.findings
            if needs_a_unit and not any(_will_do(unit_types, rule.units) for unit_types in suitable):
                suitable.append(rule.units)
        return suitable

    # Its natures

    @cached_property
    def _words(self) -> CallWords:
        call = self.call
        # An upgrade ranks any call High, which does not turn a mulch fire into a structure fire.
        high = call.priority is Priority.HIGH and call.reason not in ALARMS[WORKING_INCIDENT:]
        from_scene = 0
        if self._heard and self.arrival:
            from_scene = sum(at > self.arrival for at, _ in self._heard)
        return CallWords(call.nature, call.call_type, tuple(self.said), high, from_scene)

    @cached_property
    def _natures_as_given(self) -> list[CallNatures]:
        """The natures of the call as it is now given, and then those of each repeat."""
        if not self.policy.natures:
            return [NO_NATURES]
        words = self._words
        wordings = [words]
        for other in self._also_taken_as:
            high = words.high or other.high
            wordings.append(CallWords(other.nature, other.call_type, words.notes, high, words.from_scene))
        return list(map(natures_of(self.policy).all_of, dict.fromkeys(wordings)))

    @property
    def stated(self) -> Nature:
        """The call's main nature as it is now given, which may be only an alarm level."""
        return self._natures_as_given[0].main

    @property
    def graver_than_given(self) -> bool:
        """Whether the call is worked as something that only its notes say, as "car crash ; driver trapped" is."""
        return bool(self.said) and natures_of(self.policy).only_notes_say(self._words)

    @cached_property
    def _all_natures(self) -> list[CallNatures]:
        """The natures as given. A call recoded as "2nd alarm" is still what it was before, so that comes first."""
        if self.stated.alarm < SECOND_ALARM:
            return self._natures_as_given
        return [self._natures_before_alarms(), *self._natures_as_given]

    def _natures_before_alarms(self) -> CallNatures:
        notes = tuple(self.said)
        wordings = [CallWords(text, notes=notes) for text in self.call.earlier_natures]
        facts = (entry.fact for entry in self.op.entries_of(self.call.id))
        taken = next((fact for fact in facts if isinstance(fact, Taken)), None)
        # The first words may name no nature, as "smoke showing" does not, so they go with how they were ranked.
        if taken and wordings:
            high = taken.verdict.priority is Priority.HIGH
            wordings[0] = CallWords(wordings[0].nature, taken.verdict.call_type, notes, high)
        for words in reversed(wordings):
            natures = natures_of(self.policy).all_of(words)
            if natures.main.alarm < SECOND_ALARM:
                return natures
        return NO_NATURES

    @property
    def nature(self) -> Nature:
        """The main thing that is wrong there."""
        return self._all_natures[0].main

    @cached_property
    def natures(self) -> tuple[Nature, ...]:
        """Every nature that the call has, with the main one first. Its response is the union of theirs."""
        if not self.policy.natures:
            return ()
        every = [nature for natures in self._all_natures for nature in natures.every]
        return distinct([nature for nature in every if nature.alarm < SECOND_ALARM])

    @cached_property
    def worked(self) -> Nature:
        """The main nature after any upgrade."""
        if not self.level:
            return self.nature
        return self._as_working(self.nature)

    @cached_property
    def worked_natures(self) -> tuple[Nature, ...]:
        """What the call's natures become as a working incident, if it is one."""
        if not self.level:
            return ()
        worked = [self._as_working(nature) for natures in self._all_natures for nature in natures.stated]
        return distinct([nature for nature in worked if nature.alarm == WORKING_INCIDENT])

    def _as_working(self, nature: Nature) -> Nature:
        return self.policy.natures.get(nature.working, nature)

    @property
    def typed_at(self) -> datetime:
        """When the call got its present nature and call type."""
        return self.call.retyped or self.call.phases[0].at

    # What its natures and findings call for

    @cached_property
    def additions(self) -> list[Addition]:
        """What the call's findings add to any response."""
        additions = self.policy.responses.additions.values()
        if not additions:
            return []
        place_matters = any(CallFinding.CROWDED in addition.when for addition in additions)
        findings = self.findings if place_matters else self.account.findings
        found = (addition for addition in additions if findings.issuperset(addition.when))
        return [addition for addition in found if not addition.beside_other_work or self._has_other_work]

    @property
    def _has_other_work(self) -> bool:
        """Whether more than one service has work there. Violence is the police's, though it adds no unit of ours."""
        return len(self.suitable_units) > 1 or CallFinding.VIOLENCE in self.account.findings

    @property
    def questions(self) -> list[str]:
        """The keys of what to ask the caller, beyond what every caller is asked."""
        return list(dict.fromkeys(key for nature in self.natures for key in nature.questions))

    @property
    def notify(self) -> list[str]:
        """The keys of the parties to tell: the call's utilities, and those that its natures and findings call for."""
        keys = self.utilities
        for nature in self.natures:
            keys += nature.notify
        for addition in self.additions:
            keys += addition.notify
        return list(dict.fromkeys(keys))

    @property
    def cautions(self) -> list[str]:
        """Safety information for every crew."""
        cautions = [nature.caution for nature in self.natures]
        cautions += [addition.caution for addition in self.additions]
        return list(dict.fromkeys(filter(None, cautions)))

    # Alarms

    @cached_property
    def alarms(self) -> list[Alarm]:
        """Each alarm that was struck, and any that the call's nature states. Oldest first."""
        stated_level = self.stated.alarm
        if not self.marks and not stated_level:
            return []
        alarms = [
            Alarm(mark.id, mark.at, level=min(int(mark.ref), GREATER), why=mark.text)
            for mark in self.marks.of(MarkKind.ALARM)
            if mark.ref.isdecimal()
        ]
        if stated_level:
            alarms.append(Alarm(f"nature {stated_level}", self.typed_at, stated_level, from_nature=True))
        return sorted(alarms, key=lambda alarm: alarm.at)

    @cached_property
    def level(self) -> int:
        """The highest alarm level so far, or 0 for a first alarm."""
        return max((alarm.level for alarm in self.alarms), default=0)

    @property
    def in_mayday(self) -> bool:
        return bool(self.op.maydays) and self.call.id in self.op.mayday_calls()

    @property
    def controlled(self) -> Mark | None:
        """The report that the call is under control, unless it has been upgraded since."""
        mark = self.marks.last(MarkKind.CONTROL, MarkKind.ALARM)
        if mark and mark.what == MarkKind.CONTROL:
            return mark
        return None

    # Units and command

    @cached_property
    def sent(self) -> list[Assignment]:
        """Every unit that has been on the call, in the order they went."""
        sent = [assignment for assignment in self.call.assignments if assignment.begun and assignment.unit]
        if len(sent) > 1:
            sent.sort(key=lambda assignment: (assignment.since, assignment.order))
        return sent

    def unit(self, assignment: Assignment) -> Unit:
        """An assignment's unit. One that has since been taken off the roster gets its type from its call sign."""
        name = assignment.unit
        key = key_of(name)
        return self.op.units.get(key) or Unit(key=key, name=name, type=unit_type(name, "", self.policy.units))

    @cached_property
    def arrival(self) -> datetime | None:
        """When the first unit arrived."""
        return min((assignment.onscene for assignment in self.call.assignments if assignment.onscene), default=None)

    @cached_property
    def command_since(self) -> datetime | None:
        """When command began, if it has not ended. The first unit to arrive takes it, whether or not it says so."""
        reports = [
            mark
            for mark in self.marks.of(MarkKind.MILESTONE, MarkKind.SIZE_UP)
            if mark.what == MarkKind.SIZE_UP or mark.ref in (COMMAND, TERMINATED)
        ]
        if reports and reports[-1].ref == TERMINATED:
            return None
        times = [mark.at for mark in reports]
        if self.arrival:
            times.append(self.arrival)
        return min(times, default=None)

    @property
    def command_name(self) -> str:
        """What command is called on the radio, such as "Oak Street Command"."""
        milestones = reversed(self.marks.of(MarkKind.MILESTONE))
        name = next((mark.text for mark in milestones if mark.ref == COMMAND), "")
        if name.casefold().endswith("command"):
            return name
        return f"{name} Command".strip()

    @property
    def staging_level(self) -> int:
        """Level 1 or Level 2 staging, or 0 for none."""
        rules = self.policy.responses
        if self.marks.last(MarkKind.STAGING) or (rules.level_2_staging and self.level >= rules.level_2_staging):
            return 2
        companies = sum(self.unit(assignment).type in rules.companies for assignment in self.call.working)
        if 0 < rules.level_1_staging <= companies:
            return 1
        return 0

    # Where it is

    @cached_property
    def _boxes(self) -> tuple[Box, ...]:
        """The call's own box first, and then the boxes around that."""
        boxes = self.op.boxes
        around = boxes.around(self.call.address, self.call.point) if boxes else ()
        number = self.marks.text(MarkKind.BOX)
        if not number:
            return around
        chosen = boxes.get(number) or Box(number)
        if chosen.high_hazard:
            return chosen, *around
        return (chosen,)

    @property
    def box(self) -> Box | None:
        return self._boxes[0] if self._boxes else None

    @cached_property
    def card(self) -> Card | None:
        """The run card for the time the call came in. A high-hazard box with none has that of the box around it."""
        received = self.call.received.astimezone(self.op.zone)
        for box in self._boxes:
            card = box.card_at(received)
            if card:
                return card
        return None

    @property
    def jurisdiction(self) -> str:
        return self.marks.text(MarkKind.JURISDICTION) or self.op.setup.agency


def next_alarm(procedure: CallProcedure) -> int:
    """The level that striking an alarm now would bring the call to."""
    return min(max(procedure.level + 1, SECOND_ALARM), GREATER)
