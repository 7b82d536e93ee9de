"""The night in plain sentences. Each says only what the record holds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.district.facts import StormDeclared
from stormdesk.model.phrases import counted
from stormdesk.model.region.hospital import Category
from stormdesk.model.times import clock_text
from stormdesk.rules.review.account import NightFigures
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.load import busiest_hour, peak
from stormdesk.rules.review.waits import End, ranked
from stormdesk.rules.review.workload import Work

_RESULTS = {
    DutyResult.ON_TIME: "met on time",
    DutyResult.LATE: "met late",
    DutyResult.NEVER: "never recorded as met",
    DutyResult.CUT_OFF: "not done when a call, an incident or the record ended within the grace",
    DutyResult.DISMISSED: "dismissed",
}


def summary(account: NightFigures) -> list[str]:
    """A paragraph for each subject that has something to say."""
    if account.period is None:
        return ["No calls or incidents are recorded in this operation."]
    subjects = (_calls, _command, _response, _incidents, _duties)
    return [paragraph for each in subjects if (paragraph := " ".join(each(account)))]


def listed(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def _were(number: int, noun: str = "") -> str:
    return f"{counted(number, noun) if noun else f'{number:,}'} {'was' if number == 1 else 'were'}"


def _when(moment: datetime, account: NightFigures) -> str:
    """With its date, unless the whole record lies in one day."""
    zone, (start, end) = account.op.zone, account.period or (moment, moment)
    time = clock_text(moment, zone, moment)
    if start.astimezone(zone).date() == end.astimezone(zone).date():
        return time
    return f"{time} on {moment.astimezone(zone).day} {clock_text(moment, zone).split()[1]}"


def _calls(account: NightFigures) -> Iterator[str]:
    calls = list(account.op.calls.values())
    if not calls:
        return
    first, last = (_when(pick(call.received for call in calls), account) for pick in (min, max))
    priorities = Counter(call.priority for call in calls)
    order = sorted(priorities, key=lambda each: (each is Priority.UNTRIAGED, each.order))
    ranks = listed([f"{priorities[p]:,} {'not ranked' if p is Priority.UNTRIAGED else p.label}" for p in order])
    span = f"at {first}" if first == last else f"between {first} and {last}"
    yield f"{_were(len(calls), 'call')} received {span}: {ranks}."
    if repeats := sum(call.status is Status.REPEAT for call in calls):
        yield f"Of these, {repeats:,} repeated an earlier call."
    types = Counter(sorted(call.call_type.replace("-", " ") for call in calls if call.call_type))  # ties go by name
    if len(common := [f"{name} ({count:,})" for name, count in types.most_common(3) if count > 1]) > 1:
        yield f"The most common were {listed(common)}."
    if (hour := busiest_hour(account.op)) and 1 < hour[1] < len(calls):
        yield f"The busiest hour began at {_when(hour[0], account)}, and brought {hour[1]:,} calls."


def _command(account: NightFigures) -> Iterator[str]:
    op = account.op
    if declared := [each.at for each in op.storm.events if isinstance(each.fact, StormDeclared)]:
        again = f", and {counted(len(declared) - 1, 'more time')} after that" * (len(declared) > 1)
        yield f"Storm status was declared at {_when(declared[0], account)}{again}."
        normal = op.storm.normal
        yield f"Companies returned to normal at {_when(normal, account)}." if normal else "Its end is not recorded."
    if op.posture.fallbacks:
        highest = max(op.posture.fallbacks, key=lambda each: each.level)
        yield f"{highest.label} began at {_when(highest.start, account)}."
    if op.maydays:
        yield f"{_were(len(op.maydays), 'Mayday')} declared."


def _work(works: list[Work]) -> Iterator[str]:
    calls = counted(len({call for each in works for call in each.calls}), "call")
    trips = counted(sum(each.trips for each in works), "trip")
    sent, carriers = sum(bool(each.calls) for each in works), sum(bool(each.trips) for each in works)
    hours = sum((each.committed for each in works), timedelta())
    deeds = [f"{_were(sent, 'unit')} {'sent to' if hours else 'named on'} {calls}"] if sent else []
    if carriers:
        deeds.append(f"{counted(carriers, 'vehicle')} made {trips} with patients")
    if hours:
        least = "at least " if any(each.untimed for each in works) else ""
        yield f"{listed(deeds)}, for {least}{length_text(hours)} in all."
    else:
        yield f"{listed(deeds)}; how long they worked is not recorded."


def _response(account: NightFigures) -> Iterator[str]:
    if works := account.workloads:
        yield from _work(works)
    if covered := sum(
        each.end is End.SENT and not any(a.begun for a in each.call.assignments) for each in account.waits
    ):
        yield f"Dispatch covered {counted(covered, 'call')} with units of its own."
    high = sorted(each.length for each in account.waits if each.end is End.SENT and each.call.priority is Priority.HIGH)
    if len(high) > 1:
        middle, longest = length_text(ranked(high, 50)), length_text(high[-1])
        yield f"The median wait of a High call for its first unit to be sent was {middle}, and the longest {longest}."
    unsent = (End.WAITING, End.NO_UNIT)
    if without := sum(each.end in unsent and each.call.priority is Priority.HIGH for each in account.waits):
        yield f"No unit is on record for {counted(without, 'High call')}."
    if (deepest := peak(account.stack)) and deepest[1] > 1:
        yield f"At most {deepest[1]:,} calls were stacked or held at once, at {_when(deepest[0], account)}."
    if unknown := account.unknown_waits:
        which = "the calls" if unknown == len(account.waits) else counted(unknown, "call")
        yield f"How long {which} waited for a unit is not recorded."
    if still := sum(each.call.open and each.end is not End.NOT_RECORDED for each in account.waits):
        yield f"{_were(still, 'call')} still open when the record ends."


def _incidents(account: NightFigures) -> Iterator[str]:
    for each in account.op.incidents.values():
        counts = [f"{total:,} {category.label}" for category in Category if (total := each.tally(category).total)]
        kind = "Multiple-victim incident" if each.major_since else "Incident"
        yield f"{kind} {each.label} ({each.nature or 'nature not recorded'}) began at {_when(each.opened, account)}."
        yield f"{_were(each.counted, 'patient')} triaged: {listed(counts)}." if counts else "No triage is recorded."
        if each.untriaged and counts:
            yield f"Of the {each.victims:,} victims estimated, {_were(each.untriaged)} not triaged on record."
        if left := living_at_the_scene(each):
            end = "it was stood down" if each.stood_down else "it ends"
            yield f"The record shows {counted(left, 'patient')} still at the scene when {end}."
    if loads := account.night.hospitals:
        sent, walked = (sum(getattr(each.beds, way).total() for each in loads) for way in ("sent", "walked_in"))
        others = f", and {walked:,} came by themselves" * bool(walked)
        yield f"{_were(sent, 'patient')} sent to hospital{others}; {counted(len(loads), 'hospital')} took part."
        patients = [each for incident in account.op.incidents.values() for each in incident.patients.values()]
        if overridden := sum(bool(each.override) for each in patients):
            yield f"{_were(overridden, 'patient')} not sent as planned; the transport worksheet has any reasons."
        if unconfirmed := sum(bool(each.left and not each.arrived and not each.released) for each in patients):
            yield f"The arrival of {counted(unconfirmed, 'patient')} is not recorded."
        if over := sum(bool(each.over) for each in loads):
            yield f"{counted(over, 'hospital')} went over capacity."


def _duties(account: NightFigures) -> Iterator[str]:
    counts = sum((each.counts for each in account.night.compliance), Counter[DutyResult]())
    owed, unknown = counts.total(), counts[DutyResult.NOT_RECORDED]
    duties = "duty" if owed == 1 else "duties"
    if owed > unknown:
        results = listed([f"{_were(counts[result])} {said}" for result, said in _RESULTS.items() if counts[result]])
        yield f"Of {owed:,} {duties} owed under the procedures, {results}."
    if unknown:
        which = f"the other {unknown:,}" if owed > unknown else f"{unknown:,} {duties}"
        yield f"What was done about {which} is not recorded, which is neither a pass nor a failure."
