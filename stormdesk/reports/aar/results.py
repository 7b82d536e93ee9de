"""The tables of what was measured."""

from collections.abc import Callable
from datetime import timedelta

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.reports.aar.charts import PRIORITIES
from stormdesk.reports.aar.opening import NOT_RECORDED
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.account import NightFigures
from stormdesk.rules.review.compliance import DutyResult, RuleTally
from stormdesk.rules.review.dismissals import Dismissal, dismissals
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.hospital_loads import HospitalLoad
from stormdesk.rules.review.notifications import NotificationTime, notifications
from stormdesk.rules.review.response_times import response_times
from stormdesk.rules.review.targets import STEPS, Measure
from stormdesk.rules.review.waits import End, ranked
from stormdesk.rules.review.workload import Work

_MOST_NOTIFICATIONS = 40
_MOST_UNITS, _MOST_UNTIMED_UNITS = 40, 15
_SPANS = {
    "processing": ("Processing", "received to first dispatch"),
    "turnout": ("Turnout", "dispatch to en route, each unit"),
    "travel": ("Travel", "en route to on scene, each unit"),
    "response": ("Response", "received to first on scene"),
}


def _number(value: int | None) -> Cell:
    return [quiet(NOT_RECORDED) if value is None else Text(f"{value:,}")]


def waits(sheet: Sheet, account: NightFigures) -> list[Block]:
    groups = {each: [wait for wait in account.waits if wait.call.priority is each] for each in PRIORITIES}
    lengths = {key: sorted(each.length for each in group if each.end is End.SENT) for key, group in groups.items()}

    def ended(end: End) -> Callable[[Priority], Cell]:
        return lambda key: _number(sum(each.end is end for each in groups[key]))

    def percentile(percent: int) -> Callable[[Priority], Cell]:
        return lambda key: [Text(length_text(ranked(lengths[key], percent)) if lengths[key] else "–")]

    def waiting(key: Priority) -> Cell:
        so_far = [each.length for each in groups[key] if each.end is End.WAITING]
        return [*_number(len(so_far)), quiet(f"up to {length_text(max(so_far))}" if so_far else "")]

    fields: Fields[Priority] = {
        "priority": lambda key: [strong(PRIORITIES[key].name)],
        "sent": ended(End.SENT),
        "median": percentile(50),
        "p90": percentile(90),
        "longest": percentile(100),
        "waiting": waiting,
        "no_unit": ended(End.NO_UNIT),
        "unknown": ended(End.NOT_RECORDED),
    }
    rows = [key for key, group in groups.items() if group and account.unknown_waits < len(account.waits)]
    caption = (
        "From the time received until the first unit was sent or dispatch covered the call, by its final priority. "
        "Calls stacked on purpose are included, and repeats are not."
    )
    return sheet.section("waits", fields, rows, caption=caption)


def times(sheet: Sheet, account: NightFigures) -> list[Block]:
    spreads = response_times(sheet.op)
    fields: Fields[str] = {
        "step": lambda step: [strong(_SPANS[step][0])],
        "span": lambda step: [Text(_SPANS[step][1].capitalize())],
        "count": lambda step: _number(spreads[step].n),
        "median": lambda step: _number(spreads[step].p50),
        "p90": lambda step: _number(spreads[step].p90),
    }
    caption = "Every call that has the times, stacked or not. Percentiles are by nearest rank."
    if excluded := sum(each.excluded for each in spreads.values()):
        caption += f" Left out as recording errors: {counted(excluded, 'span')} that ended before starting."
    rows = spreads if any(each.n or each.excluded for each in spreads.values()) else ()
    return sheet.section("times", fields, rows, caption=caption)


def targets(sheet: Sheet, account: NightFigures) -> list[Block]:
    policy = sheet.op.policy.review.targets

    def result(each: Measure) -> Cell:
        if each.cases < policy.least or (each.met and each.mostly_untimed):
            return [quiet("Too few to judge")]
        return [Text("Met") if each.met else strong("Not met")]

    def left_over(each: Measure) -> Cell:
        counts = {"with no unit": each.never, "more untimed": each.untimed}
        return [quiet(f"{count:,} {words}") for words, count in counts.items() if count]

    fields: Fields[Measure] = {
        "step": lambda each: [strong(STEPS[each.step])],
        "target": lambda each: _number(each.target),
        "count": lambda each: [*_number(each.cases), *left_over(each)],
        "median": lambda each: _number(each.spread.p50),
        "p90": lambda each: _number(each.spread.p90),
        "within": lambda each: [Text(f"{each.share}%")],
        "result": result,
    }
    caption = (
        f"The policy's goal{f' ({policy.name})' * bool(policy.name)} is {policy.percent}% within each target. "
        "Calls stacked on purpose (Medium and Low calls under storm status or Fallback, and held calls) "
        "are reported by their wait, and are not judged here."
    )
    return sheet.section("targets", fields, account.night.measures, caption=caption)


def units(sheet: Sheet, account: NightFigures) -> list[Block]:
    works = account.workloads
    most = _MOST_UNITS if any(each.spells for each in works) else _MOST_UNTIMED_UNITS
    if len(works) > most + 1:
        works = works[:most]
    rest = account.workloads[len(works) :]

    def hours(span: timedelta) -> str:
        figure = f"{span / timedelta(hours=1):,.1f}"
        return "under 0.1" if span and figure == "0.0" else figure

    fields: Fields[Work] = {
        "unit": lambda each: [strong(each.unit)],
        "calls": lambda each: _number(len(each.calls)),
        "trips": lambda each: _number(each.trips),
        "hours": lambda each: [Text(hours(each.committed)) if each.spells else quiet(NOT_RECORDED)],
        "longest": lambda each: [Text(length_text(each.longest) if each.spells else "–")],
        "untimed": lambda each: _number(each.untimed),
    }
    caption = (
        "Hours are from dispatch to clear, and from leaving with patients to arriving. "
        "A run that lacks either time adds no hours."
    )
    if rest:
        worked = sum((each.committed for each in rest), timedelta())
        runs = counted(sum(len(each.spells) + each.untimed for each in rest), "run")
        caption += f" These are the {len(works)} busiest units. The other {len(rest):,} made {runs}"
        caption += f", in {hours(worked)} hours." if worked else "."
    return sheet.section("units", fields, works, caption=caption)


def told(sheet: Sheet, account: NightFigures) -> list[Block]:
    owed = notifications(account.night)
    known = [each for each in owed if each.result is not DutyResult.NOT_RECORDED]
    gravest = sorted(known, key=lambda each: (each.made is not None, each.result is DutyResult.ON_TIME, -each.delay))
    shown = sorted(gravest[:_MOST_NOTIFICATIONS], key=lambda each: (each.owed, each.delay))
    fields: Fields[NotificationTime] = {
        "party": lambda each: [Text(_capital(each.party))],
        "about": lambda each: [Text(each.about)],
        "owed": lambda each: [Text(sheet.dated(each.owed))],
        "made": lambda each: [Text(sheet.time(each.made, each.owed) or "–")],
        "delay": lambda each: [Text(length_text(each.delay) if each.made else "–")],
        "result": lambda each: [(Text if each.result is DutyResult.ON_TIME else strong)(each.result.capitalize())],
    }
    notes = []
    if unmade := sum(not each.made for each in known):
        notes.append(f"The record does not show {unmade:,} of the {len(owed):,} that were owed made at all.")
    if any(each.result is DutyResult.CUT_OFF for each in shown):
        notes.append("“Cut off” was not made: its call, its incident or the record ended within the grace.")
    if len(known) > len(shown):
        notes.append(f"These are the {len(shown)} most delayed of {len(known):,}.")
    if unknown := len(owed) - len(known):
        notes.append(f"For {counted(unknown, 'notification')} that the policy asks for, what was done is not recorded.")
    caption = " ".join(notes)
    return sheet.section("notifications", fields, shown, caption=caption, empty=caption)


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def hospitals(sheet: Sheet, account: NightFigures) -> list[Block]:
    def against(category: Category) -> Callable[[HospitalLoad], Cell]:
        def cell(load: HospitalLoad) -> Cell:
            beds = load.beds
            return [Text(f"{beds.sent[category] + beds.walked_in[category]:,} / {beds.capacity[category]:,}")]

        return cell

    def result(load: HospitalLoad) -> Cell:
        over = [
            Text(f"{each.used} {each.category.label}, with room for {each.capacity}, at {sheet.dated(each.since)}")
            for each in load.over
        ]
        if over:
            return [alert("Over"), *over]
        return [Text("Within" if load.known else "Not known")]

    fields: Fields[HospitalLoad] = {
        "hospital": lambda each: [strong(each.hospital.label), quiet(each.hospital.care)],
        **{category.value: against(category) for category in PLANNED},
        "total": lambda each: _number(each.total),
        "walk_ins": lambda each: _number(each.beds.walked_in.total()),
        "basis": lambda each: [Text(each.beds.basis.capitalize())],
        "result": result,
    }
    caption = (
        "Each category shows patients sent / the latest capacity. Walk-ins are included. A hospital was over if the "
        "board ever showed it so: those on their way count against a poll, and those who had arrived do not. "
        "An assumed capacity is StormDesk's figure, not the hospital's."
    )
    return sheet.section("hospitals", fields, account.night.hospitals, caption=caption)


def duties(sheet: Sheet, account: NightFigures) -> list[Block]:
    def count(result: DutyResult) -> Callable[[RuleTally], Cell]:
        def cell(tally: RuleTally) -> Cell:
            number, fault = tally.counts[result], result not in (DutyResult.ON_TIME, DutyResult.NOT_RECORDED)
            return [(strong if fault else Text)(f"{number:,}") if number else quiet("–")]

        return cell

    names = sheet.op.policy.review.capabilities
    fields: Fields[RuleTally] = {
        "duty": lambda each: [Text(f"{each.rule.title} *" if each.only_unmet else each.rule.title)],
        "capability": lambda each: [Text(names.get(each.rule.capability, each.rule.capability))],
        "allowed": lambda each: [Text(length_text(timedelta(minutes=each.rule.allow)))],
        "owed": lambda each: _number(len(each.duties)),
        **{result.name.lower(): count(result) for result in DutyResult},
    }
    caption = (
        "A duty is on time if it was met within the grace after falling due. “Never” means that it was on the Due "
        "list and the record does not show it met. “Cut off” was not done either, but its call, its incident or the "
        "record ended within the grace. “Not recorded” is neither a pass nor a failure. "
        "A call that waited twice is counted twice here, and once in a finding."
    )
    if any(each.only_unmet for each in account.night.compliance):
        caption += " Of a duty marked *, only the cases left unmet are known."
    return sheet.section("duties", fields, account.night.compliance, caption=caption)


def dismissed(sheet: Sheet, account: NightFigures) -> list[Block]:
    fields: Fields[Dismissal] = {
        "time": lambda each: [Text(sheet.dated(each.at))],
        "duty": lambda each: [Text(each.duty)],
        "about": lambda each: [Text(each.about)],
        "reason": lambda each: [Text(each.reason)],
    }
    return sheet.section("dismissals", fields, dismissals(account.night))
