"""The trapped and the missing: how many there are, and each rescue."""

from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.news import Consequence, checked_headcount, on_more_patients
from stormdesk.commands.people.words import CATEGORY, GROUP, NUMBER, RESCUE
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Counted
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.people.facts import MISSING, TRAPPED, PatientTrapped, PeopleCounted
from stormdesk.model.people.unreached import NOBODY, Unreached
from stormdesk.model.phrases import joined, some
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import PLANNED, Category

_ORDER_TYPED = (*PLANNED, Category.DECEASED, Category.EXPECTANT)  # of the numbers in a count
Total = Annotated[int, Arg("How many now", pattern=NUMBER)]
Rescued = Annotated[int, Arg("How many", pattern=NUMBER)]
Triaged = Annotated[Category | None, Arg("Category, if triaged", pattern=CATEGORY)]


@command(
    "trapped {number} [{category}]", "trapped {number} people", label="People trapped", group=GROUP, submenu=RESCUE
)
def trapped(ctx: Context, incident: Incident, number: Total, category: Triaged = None) -> Outcome:
    """Give how many are trapped now, in all or in one category. The plan sends none of them until they are freed."""
    checked_headcount(number, "The trapped")
    _require_no_tag(incident, number, "trapped")
    if category:
        return _trapped_of(ctx, incident, number, category)
    before = _unreached(ctx, incident)
    if 0 < number < before.triaged.total():
        raise Refusal(f"{by_category(before.triaged)} are trapped. {_say_which(incident, before)}")
    parts = [f"{incident.label}: {number} trapped", _fall(before.trapped, number)]
    if number > before.triaged.total() and incident.waiting():
        parts.append("if the count has any of them, keep them out of the plan with a line like: trapped 1 immediate")
    return _recording(ctx, incident, parts, PeopleCounted(incident.id, TRAPPED, number))


def _trapped_of(ctx: Context, incident: Incident, number: int, category: Category) -> Outcome:
    """They are among those counted at the scene. Any that the count has no room for are added to it."""
    before = _unreached(ctx, incident)
    tagged = _tagged(incident, before, category)
    if number < len(tagged):
        raise Refusal(f"{_labels(tagged)} must be freed by name. Write: freed #{tagged[0].number}")
    at_scene = [each for each in incident.patients.values() if each.status == "at scene" and each.category is category]
    free = [patient for patient in at_scene if not incident.is_trapped(patient)]
    uncounted = number - len(tagged) - incident.unnamed_in(category)
    if uncounted > 0 and free:
        raise Refusal(f"Is it {_labels(free)}? Write: trapped #{free[0].number}. If it is another, count them first.")
    added = _adding_to_the_count(ctx, incident, category, uncounted)
    parts = [f"{incident.label}: {number} {category.label} trapped, and not sent until freed", added.words]
    if uncounted < 0:
        parts.append(f"{len(free) - uncounted} more of the {category.label} counted are free to go")
    parts.append(_fall(before.triaged[category], number))
    return _recording(ctx, incident, parts, *added.facts, PeopleCounted(incident.id, TRAPPED, number, category))


@command("trapped {patient}", "trapped tag {patient}", label="A patient is trapped", group=GROUP, submenu=RESCUE)
def trapped_patient(ctx: Context, patient: Patient) -> Outcome:
    """A known patient is trapped. They are one of any total already given, and the plan waits until they are freed."""
    if ctx.op.incidents[patient.incident].is_trapped(patient):
        raise Refusal(f"Patient {patient.label} is already trapped.")
    if patient.status != "at scene" and not ctx.back_dated:
        raise Refusal(f"Patient {patient.label} is {patient.status}.")
    if ctx.back_dated_before(patient.found):
        raise Refusal(f"Patient {patient.label} was not on the record until {ctx.time(patient.found)}.")
    message = f"Patient {patient.label} is trapped, and not sent until freed"
    return ctx.outcome(message, PatientTrapped(patient.incident, patient.id, trapped=True))


@command("freed {number} [{category}]", "freed {number} people", label="People freed", group=GROUP, submenu=RESCUE)
def freed(ctx: Context, incident: Incident, number: Rescued, category: Triaged = None) -> Outcome:
    """Some of the trapped are out. With a category, they join the plan."""
    _require_no_tag(incident, number, "freed")
    before = _unreached(ctx, incident)
    _require_so_many(incident, number, before, TRAPPED)
    left = before.trapped - number
    triaged = list(before.triaged)
    if category is None and left and triaged:
        if before.untriaged or len(triaged) > 1:
            raise Refusal(f"{by_category(before.triaged)} are among the trapped. {_say_which(incident, before)}")
        category = triaged[0]
    if category:
        return _freed_of(ctx, incident, number, category)
    parts = [f"{incident.label}: {number} freed, {left} still trapped"]
    if before.untriaged:
        parts.append("give the count again once they are triaged")
    return _recording(ctx, incident, parts, PeopleCounted(incident.id, TRAPPED, left, rescued=number))


def _freed_of(ctx: Context, incident: Incident, number: int, category: Category) -> Outcome:
    """Those who were trapped in that category are out first, and then those who had none."""
    before = _unreached(ctx, incident)
    tagged = _tagged(incident, before, category)
    unnamed = before.unnamed.get(category, 0)
    if tagged and number < unnamed + len(tagged):
        if number > unnamed:
            raise Refusal(f"Which of {_labels(tagged)}? Write: freed #{tagged[0].number}")
        tagged = []
    newly_triaged = max(0, number - unnamed - len(tagged))
    if newly_triaged > before.untriaged:
        raise Refusal(f"Only {before.triaged[category]} {category.label} are trapped. {_say_which(incident, before)}")

    # The count has them already if it has reached the estimate, and has enough of that category at the scene.
    beyond_those_waiting = newly_triaged - (incident.unnamed_in(category) - unnamed)
    uncounted = max(beyond_those_waiting, min(newly_triaged, incident.untriaged))
    added = _adding_to_the_count(ctx, incident, category, uncounted)
    facts: list[Fact] = [PatientTrapped(incident.id, patient.id, trapped=False) for patient in tagged]
    facts += added.facts
    still = before.triaged[category] + newly_triaged - number
    rescued = number - len(tagged)
    if newly_triaged:
        facts.append(PeopleCounted(incident.id, TRAPPED, still + rescued, category))
    if rescued:
        facts.append(PeopleCounted(incident.id, TRAPPED, still, category, rescued))

    parts = [f"{incident.label}: {number} {category.label} freed, {before.trapped - number} still trapped", added.words]
    if newly_triaged and not uncounted:
        parts.append("taken to be in the count already")
    outcome = _recording(ctx, incident, parts, *facts)
    fewest = max(0, beyond_those_waiting)
    if fewest >= newly_triaged:
        return outcome
    if uncounted == newly_triaged:
        other = Choice("The count had them already", (_count_line(incident, category, fewest),))
        return replace(outcome, choices=(Choice("They are new to the count"), other))
    other = Choice("Add them to the count", (_count_line(incident, category, newly_triaged),))
    return replace(outcome, choices=(Choice("The count is right"), other))


@command("freed all", label="Everyone is freed", group=GROUP, submenu=RESCUE)
def freed_all(ctx: Context, incident: Incident) -> Outcome:
    """Nobody is trapped any longer."""
    number = _unreached(ctx, incident).trapped
    if not number:
        raise Refusal(f"Nobody is trapped at {incident.label}.")
    rescue = PeopleCounted(incident.id, TRAPPED, 0, rescued=number)
    return _recording(ctx, incident, [f"{incident.label}: {number} freed, 0 still trapped"], rescue)


@command("freed {patient}", "freed tag {patient}", label="A patient is freed", group=GROUP, submenu=RESCUE)
def freed_patient(ctx: Context, patient: Patient) -> Outcome:
    """A trapped patient is out, and joins the plan."""
    incident = ctx.op.incidents[patient.incident]
    before = _unreached(ctx, incident)
    facts = [PatientTrapped(incident.id, patient.id, trapped=False)]
    if patient.id not in before.patients:
        was_freed = any(patient.id in census.unreached.patients for census in incident.census)
        could_be_one = before.untriaged or before.unnamed.get(patient.category)
        if was_freed or not could_be_one or patient.status != "at scene" or ctx.back_dated_before(patient.found):
            raise Refusal(f"Patient {patient.label} is not trapped.")
        facts.insert(0, PatientTrapped(incident.id, patient.id, trapped=True))  # one of those who were only counted
    return ctx.outcome(f"Patient {patient.label} is freed, {before.trapped - 1} still trapped", *facts)


@command("missing {number}", "missing {number} people", label="People missing", group=GROUP, submenu=RESCUE)
def people_missing(ctx: Context, incident: Incident, number: Total) -> Outcome:
    """Give how many are missing now. They are in no count until they are found."""
    checked_headcount(number, "The missing")
    parts = [f"{incident.label}: {number} missing", _fall(_unreached(ctx, incident).missing, number)]
    return _recording(ctx, incident, parts, PeopleCounted(incident.id, MISSING, number))


@command("found {number} [{category}]", "found {number} safe", label="People found", group=GROUP, submenu=RESCUE)
def found(
    ctx: Context,
    incident: Incident,
    number: Rescued,
    category: Annotated[Category | None, Arg("Category, if new patients", pattern=CATEGORY)] = None,
) -> Outcome:
    """Some of the missing are accounted for. With a category, they are added to the count and the plan."""
    before = _unreached(ctx, incident)
    _require_so_many(incident, number, before, MISSING)
    left = before.missing - number
    added = Consequence("the count is as it was")
    if category:
        added = _adding_to_the_count(ctx, incident, category, number)
    parts = [f"{incident.label}: {number} found, {left} still missing", added.words]
    return _recording(ctx, incident, parts, PeopleCounted(incident.id, MISSING, left, rescued=number), *added.facts)


def _adding_to_the_count(ctx: Context, incident: Incident, category: Category, more: int) -> Consequence:
    if more <= 0:
        return Consequence()
    total = incident.tally(category).total + more
    growth = on_more_patients(ctx, incident, incident.counted + more, to_transport=incident.counted + more)
    words = joined(f"the count now has {total} {category.label}", growth.words)
    return Consequence(words, (Counted(incident.id, "all", {category: total}), *growth.facts))


def _recording(ctx: Context, incident: Incident, parts: list[str], *facts: Fact) -> Outcome:
    if _unreached(ctx, incident) != incident.unreached:
        parts = [*parts, ctx.warn("a later figure stands: give the total again if it is wrong", duty=None)]
    return ctx.outcome(joined(*parts), *facts)


def _unreached(ctx: Context, incident: Incident) -> Unreached:
    """The trapped and the missing at the time of the action."""
    if not ctx.back_dated:
        return incident.unreached
    earlier = [census for census in incident.census if census.at <= ctx.at]
    return earlier[-1].unreached if earlier else NOBODY


def _fall(before: int, number: int) -> str:
    return f"{before - number} fewer than before" if number < before else ""


def _require_so_many(incident: Incident, number: int, before: Unreached, state: str) -> None:
    most = before.now(state)
    if not most:
        raise Refusal(f"Nobody is {state} at {incident.label}. To give the total, write: {state} NUMBER")
    if not 1 <= number <= most:
        raise Refusal(f"{most} {state} at {incident.label}, so give a number from 1 to {most}.")


def _require_no_tag(incident: Incident, number: int, word: str) -> None:
    """A tag may be all digits. It is taken for a total only if there could be so many people."""
    if number > incident.size and any(patient.tag == str(number) for patient in incident.patients.values()):
        raise Refusal(f"{number} is a patient's tag. Write: {word} tag {number}")


def _tagged(incident: Incident, unreached: Unreached, category: Category) -> list[Patient]:
    return [incident.patients[key] for key, its_category in unreached.patients.items() if its_category is category]


def _labels(patients: list[Patient]) -> str:
    return some([patient.label for patient in patients], 3)


def _say_which(incident: Incident, unreached: Unreached) -> str:
    lines = [f"freed 1 {category}" for category, number in unreached.unnamed.items() if number]
    lines += [f"freed #{incident.patients[key].number}" for key in unreached.patients]
    return f"Say which are out, as in: {some(lines, 3) or 'freed 1'}"


def _count_line(incident: Incident, category: Category, more: int) -> str:
    """The line that gives the count as it stood, with so many more of one category."""
    totals = {each: incident.tally(each).total for each in _ORDER_TYPED}
    totals[category] += more
    numbers = list(totals.values())
    if category in PLANNED:
        numbers = numbers[: len(PLANNED)]
    return f"mci{incident.number} count {' '.join(map(str, numbers))}"
