"""A working incident: its clock, its upgrade, its staging and channel, and the safety of those on it."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.dispatch.roll import completed, outstanding, roll_called
from stormdesk.rules.duties.calls import threats
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import MAYDAY, Owed, Rule, Urgency, after, earliest, until_done

STARTED = "start"  # a timer mark's text; any other stops the clock
_FROM_COMMAND = (
    MarkKind.PROGRESS,
    MarkKind.SIZE_UP,
    MarkKind.CONTROL,
    MarkKind.MILESTONE,
    MarkKind.TIMER,
    MarkKind.ALARM,
    MarkKind.ACCOUNTED,
)


def clocks(scene: CallProcedure) -> Iterator[tuple[datetime, datetime, datetime | None]]:
    """Each run of the incident clock: what it counts from, when it was set going, and when it stopped."""
    events = [(alarm.at, -1, "working") for alarm in scene.alarms if alarm.id.startswith("nature")]
    for place, mark in enumerate(scene.marks):
        if mark.what == MarkKind.ALARM:
            events.append((mark.at, place, "working"))
        elif mark.what in (MarkKind.CONTROL, MarkKind.TIMER):
            events.append((mark.at, place, mark.text if mark.what == MarkKind.TIMER else ""))
    running: tuple[datetime, datetime] | None = None
    arrival = _first_there(scene)
    for at, _, event in sorted(events):
        if event == STARTED and not (running and running[1] <= at):
            running = (arrival if scene.level and arrival and arrival <= at else at), at
        elif event == "working" and arrival and not running:
            running = arrival, max(at, arrival)
        elif event not in (STARTED, "working") and running:
            yield *running, at
            running = None
    if running:
        yield *running, None


def _first_there(scene: CallProcedure) -> datetime | None:
    """A report from the scene shows that a unit is there, even if nobody logged its arrival."""
    reports = (
        m.at for m in scene.marks.of(MarkKind.SIZE_UP, MarkKind.PROGRESS, MarkKind.MILESTONE) if m.ref in ("", COMMAND)
    )
    return earliest(scene.arrival, *reports)


def _checked(scene: CallProcedure, since: datetime, due: datetime, every: timedelta) -> datetime | None:
    """A check may be made a little early. A report that command volunteers earlier does not tell it the time."""
    made = (m.at for m in scene.marks.of(MarkKind.DONE) if m.ref == "time-check" and m.at >= due - every / 3)
    reports = (m.at for m in scene.marks.of(MarkKind.PROGRESS) if m.at >= due - every / 15)
    return earliest(*(at for at in (*made, *reports) if at >= since))


def _hails(scene: CallProcedure) -> Iterator[tuple[list[Mark], datetime | None]]:
    """Each run of unanswered tries, and when command was next heard."""
    tries: list[Mark] = []
    for mark in scene.marks:
        if mark.what == MarkKind.NO_ANSWER:
            tries.append(mark)
        elif tries and (mark.what in _FROM_COMMAND or (mark.what == MarkKind.DONE and mark.ref == "time-check")):
            yield tries, mark.at
            tries = []
    if tries:
        yield tries, None


def _time_check(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Checks keep to the quarter hours however late one is made."""
    every = timedelta(minutes=max(policy.minutes, 1))
    tried = next((len(tries) for tries, heard in _hails(scene) if not heard), 0)
    for began, since, stopped in clocks(scene):
        due = began + every * max(1, -((began - since) // every))
        while True:
            met = _checked(scene, since, due, every)
            details = ("began", began.isoformat()), ("tried", f"{tried} unanswered" if tried and not met else "")
            met = None if met and stopped and met > stopped else met
            case = policy.cases.get(MAYDAY) if scene.in_mayday and not met else None
            yield Owed(since, due, met, details, "", f"{due.timestamp():.0f}", stopped, case, ("check",))
            if met is None:
                break
            since, due = met, began + every * ((max(met, due) - began) // every + 1)


def _no_contact(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Closing the call does not find a silent crew. The crews' own word that they are clear does."""
    for tries, heard in _hails(scene):
        if len(tries) >= policy.tries:
            last = tries[policy.tries - 1]
            there = [each for each in scene.sent if not (each.ended and each.ended < last.at)]
            clear = [each.cleared for each in there if each.cleared and not each.ending]
            all_clear = max(clear) if clear and len(clear) == len(there) else None
            owed = until_done(scene.marks, "no-contact", tries[0].id, last.at, policy, tries=str(len(tries)))
            yield owed._replace(lapsed=earliest(heard, all_clear))


def _more_reports(scene: CallProcedure) -> Iterator[tuple[str, datetime, str]]:
    if any(each.upgrades for each in scene.natures):
        for place, (repeat, at) in enumerate(zip(scene.call.repeats, scene.call.joins, strict=True), 2):
            yield repeat, at, f"{place} calls report it"
    yield from ((m.id, m.at, m.text or "police confirm it") for m in scene.marks.of(MarkKind.CONFIRMED))


@dispatch_work
def _upgrade(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Until command is established, dispatch upgrades without being asked."""
    command, upgraded = scene.command_since, earliest(*(alarm.at for alarm in scene.alarms))
    early = [each for each in _more_reports(scene) if not (command and command <= each[1])]
    at = earliest(*(each[1] for each in early))
    if at and not (upgraded and upgraded < at):
        why = max(early, key=lambda each: each[1])[2]
        yield Owed(at, after(at, policy), upgraded, (("why", why),), lapsed=command, values={"reason": why})


def _tell_command(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It also takes over an upgrade that was still unmade when command was established."""
    command, upgraded = scene.command_since, earliest(*(alarm.at for alarm in scene.alarms))
    reports = sorted(_more_reports(scene), key=lambda each: each[1])
    for place, (token, at, why) in enumerate(reports if command else (), 1):
        if command and not (upgraded and upgraded <= max(at, command)):
            owed = until_done(scene.marks, "tell-command", token, max(at, command), policy, why=why)
            yield owed._replace(lapsed=earliest(upgraded, *(each[1] for each in reports[place:])))


@dispatch_work
def _staging(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    least, marks = scene.policy.responses.level_2_staging, scene.marks.of(MarkKind.STAGING)
    if since := earliest(*(a.at for a in scene.alarms if least and a.level >= least), *(mark.at for mark in marks)):
        placed, led = (earliest(*(m.at for m in marks if getattr(m, part))) for part in ("text", "unit"))
        lack = " and ".join(words for words, at in (("a place", placed), ("a supervisor", led)) if not at)
        met, controlled = max(placed, led) if placed and led else None, scene.controlled
        owed = Owed(since, after(since, policy), met, (("lack", lack or "a place and a supervisor"),))
        yield owed._replace(
            lapsed=controlled.at if controlled else None, values={"place": marks[-1].text if marks else ""}
        )


def _channel_clash(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A reopened call, an override or another laptop can put two incidents on one channel. The later one moves."""
    own = scene.marks.last(MarkKind.CHANNEL)
    for other, channel in op.channels.items() if own and scene.call.id in op.channels else ():
        theirs = op.calls[other].marks.last(MarkKind.CHANNEL)
        if own and theirs and key_of(channel) == key_of(own.text) and (theirs.at, theirs.id) < (own.at, own.id):
            yield Owed(own.at, own.at, None, (("other", op.calls[other].number),), part=other)


def _urgent(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in scene.marks.of(MarkKind.URGENT):
        yield until_done(scene.marks, "urgent", mark.id, mark.at, policy, message=mark.text)


def _evacuation(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in scene.marks.of(MarkKind.EVACUATION):
        yield until_done(scene.marks, "evacuation", mark.id, mark.at, policy, message=mark.text)


def _par(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One that a Mayday left unfinished keeps the answers already given."""
    called = scene.marks.of(MarkKind.PAR, MarkKind.EVACUATION)
    for mark, later in zip(called, (*called[1:], None), strict=True):
        answers = roll_called(mark, scene.call, op, later.at if later else None)
        if any(each.expected for each in answers):
            owed = Owed(
                mark.at, after(mark.at, policy), completed(answers), (("waiting", some(outstanding(answers), 12)),)
            )
            case = policy.cases.get(mark.text) if mark.what == MarkKind.PAR else None
            yield owed._replace(
                part=mark.id, lapsed=later.at if later else None, case=case, values={"kind": "complete"}
            )


RULES = (
    Rule(
        "evacuation",
        _evacuation,
        blanks=("message",),
        label="Announced",
        marks=(MarkKind.EVACUATION,),
        outlasts=True,
        urgency=Urgency.URGENT_TRAFFIC,
    ),
    Rule(
        "urgent",
        _urgent,
        blanks=("message",),
        label="Acknowledged",
        marks=(MarkKind.URGENT,),
        outlasts=True,
        urgency=Urgency.URGENT_TRAFFIC,
    ),
    Rule(
        "par",
        _par,
        "par",
        ("waiting",),
        asks=True,
        label="All accounted for",
        marks=(MarkKind.PAR, MarkKind.EVACUATION),
        outlasts=True,
        cases=("basic", "thorough"),
        urgency=Urgency.CREW,
    ),
    Rule(
        "no-contact",
        _no_contact,
        blanks=("tries",),
        label="Police sent",
        other="no-answer",
        marks=(MarkKind.NO_ANSWER,),
        outlasts=True,
        urgency=Urgency.CREW,
    ),
    *threats.RULES,
    Rule("upgrade", _upgrade, "working", ("why",), label="Upgrade"),
    Rule("time-check", _time_check, blanks=("elapsed", "tried"), label="Answered", other="no-answer", cases=(MAYDAY,)),
    Rule("tell-command", _tell_command, blanks=("why",), label="Told"),
    Rule("channel-clash", _channel_clash, "ops", ("other",), label="Move it", marks=(MarkKind.CHANNEL,)),
    Rule("staging", _staging, "staging", ("lack",), asks=True),
)
