"""Patients at the scene: counts first, and individuals when known."""

import re
from collections import Counter
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.loads import as_rostered
from stormdesk.commands.incidents.news import checked_headcount, on_more_patients, over_beds_warning
from stormdesk.commands.reading.denials import NOT_YET, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import Counted, PatientAmended, PatientFound, PatientReleased, Retriaged
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.people.facts import TRAPPED, PatientTrapped
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import PLANNED, Category, Need, is_worse

GROUP = "Patient"
_KINDS = ("child", "burns", "child burns")
_AMENDABLE = ("tag", "vehicle", "note", "child", "burn", "responder")
_RELEASES = ("treated and released", "refused transport")
_ORDER_TYPED = (*PLANNED, Category.DECEASED, Category.EXPECTANT)  # of the numbers in a count
_CHILD = (
    r"(?i)child(?:ren)?|pa?ed(?:s|i|iatrics?)?|bab(?:y|ies)|(?:infant|newborn|toddler|kid|boy|girl)s?"
    r"|(?:\d|1[0-4])-?y/?o|\d\d?-?m/?o"
)
_BURNS = r"(?i)burn(?:s|ed|t)?"
_LONGEST_TAG = 60
Kind = Annotated[str, Arg("Child or burns", choices=lambda _: _KINDS)]


@command("count {immediate} {delayed} {minor} [{deceased}] [{expectant}]", label="Count patients", group=GROUP)
def count(
    ctx: Context,
    incident: Incident,
    immediate: int,
    delayed: int,
    minor: int,
    deceased: int | None = None,
    expectant: int | None = None,
) -> Outcome:
    """Give the totals so far in each category, those already sent included."""
    figures = zip(Category, (immediate, delayed, minor, expectant, deceased), strict=True)
    counts = {category: checked_headcount(number, category.label) for category, number in figures if number is not None}
    recorded = Counter(known.category for known in incident.patients.values() if known.found <= ctx.at)
    for category, number in counts.items():
        if number < recorded[category]:
            raise Refusal(
                f"{recorded[category]} {category.label} are already on the record. Give the total, those sent included."
            )
    total = sum(counts.get(category, incident.tally(category).total) for category in Category)
    growth = on_more_patients(ctx, incident, total, to_transport=immediate + delayed + minor + (expectant or 0))
    fewer = _fewer_warning(ctx, incident, counts, total)
    message = joined(f"{incident.label}: {by_category(counts)}", fewer, growth.words)
    outcome = ctx.outcome(message, Counted(incident.id, "all", counts), *growth.facts)
    if not fewer:
        return outcome
    sums = [str(incident.tally(category).total + counts[category]) for category in _ORDER_TYPED if category in counts]
    adding = Choice("Add them to the count before", (f"mci{incident.number} count {' '.join(sums)}",))
    return replace(outcome, choices=(Choice("It is the new total"), adding))


def _fewer_warning(ctx: Context, incident: Incident, counts: dict[Category, int], total: int) -> str:
    """A count is the total so far, but is easily typed as so many more."""
    if ctx.back_dated:
        return ""
    recorded = Counter(known.category for known in incident.patients.values())  # no count takes these off the record
    drops = {}
    for category, number in counts.items():
        drop = incident.tally(category).total - max(number, recorded[category])
        if drop > 0:
            drops[category] = drop
    fewer_immediate = Category.IMMEDIATE in drops
    if not drops or (total >= incident.counted and not fewer_immediate):
        return ""
    words = ", ".join(f"{drop} fewer {category.label}" for category, drop in drops.items())
    duty = None
    if fewer_immediate:
        duty = ctx.duty_if_on("fewer")
    return ctx.warn(f"{words} than before: a count is the total so far", duty=duty)


@command("children {immediate} {delayed} {minor}", label="Count children", group=GROUP)
def children(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted are children."""
    return _counting_group(ctx, incident, "children", immediate, delayed, minor)


@command("burns {immediate} {delayed} {minor}", label="Count burns", group=GROUP)
def burns(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted have major burns."""
    return _counting_group(ctx, incident, "burns", immediate, delayed, minor)


def _counting_group(ctx: Context, incident: Incident, group: str, *numbers: int) -> Outcome:
    counts = dict(zip(PLANNED, numbers, strict=True))
    for category, number in counts.items():
        total = incident.tally(category).total
        if checked_headcount(number, category.label) > total:
            raise Refusal(f"Only {total} {category.label} are counted. First write: count IMMEDIATE DELAYED MINOR")
    return ctx.outcome(f"Of those counted, {group}: {by_category(counts)}", Counted(incident.id, group, counts))


@command("patient {category} [{tag}] [; {note}]", label="Add a patient", group=GROUP)
def patient(
    ctx: Context, incident: Incident, category: Category, tag: str = "", kind: Kind = "", note: str = ""
) -> Outcome:
    """Record one patient, out of those counted. The tag is optional; child, burns and trapped may follow it."""
    words = f"{tag} {kind}".split()
    other_words = [word for word in words if word.casefold() != TRAPPED]
    need, tag = split_need(category, " ".join(other_words))
    require_free_tag(ctx, tag)
    found = new_patient(ctx, incident, need, tag=tag)
    facts: list[Fact] = [found]
    if note:
        facts.append(PatientAmended(incident.id, found.patient, "note", note))
    parts = [f"Patient #{found.number}", need_text(need)]
    if tag:
        parts += [f"tag {tag}", _similar_tag_warning(ctx, incident, tag)]
    if other_words != words:
        facts.append(PatientTrapped(incident.id, found.patient, trapped=True))
        parts.append("trapped, and not sent until freed")
    elif 0 < incident.unnamed_in(category) <= incident.unreached.unnamed.get(category, 0):
        advice = f"taken to be one of the TRAPPED: if they are out, write: freed #{found.number}"
        parts.append(ctx.warn(advice, duty=None))
    if not incident.unnamed_in(category):  # this patient is one more than were counted
        growth = on_more_patients(ctx, incident, incident.counted + 1, to_transport=incident.counted + 1)
        parts.append(growth.words)
        facts += growth.facts
    return ctx.outcome(joined(*parts), *facts)


def new_patient(
    ctx: Context, incident: Incident, need: Need, offset: int = 0, tag: str = "", assumed: bool = False
) -> PatientFound:
    """The record of a patient with the next number. `offset` counts those that this command has already numbered."""
    number = ctx.op.ledger.highest[PatientFound] + 1 + offset
    return PatientFound(incident.id, ctx.new_id(), number, need.category, tag, need.child, need.burn, assumed)


def split_need(category: Category, text: str) -> tuple[Need, str]:
    """The patient's need, and the words that said neither child nor burns."""
    child = False
    burn = False
    other_words = []
    for word in text.split():
        if re.fullmatch(_CHILD, word):
            child = True
        elif re.fullmatch(_BURNS, word):
            burn = True
        else:
            other_words.append(word)
    return Need(category, child, burn), " ".join(other_words)


def need_text(need: Need) -> str:
    return f"{need.category.label} {need.kind}".strip()


@command("retriage {patient} {category}", label="Re-triage a patient", group=GROUP)
def retriage(ctx: Context, patient: Patient, category: Category) -> Outcome:
    """Change a patient's category. A patient is named by tag, or by number as in #3."""
    if category is patient.category and not ctx.back_dated:
        raise Refusal(f"Patient {patient.label} is already {category.label}.")
    parts = [f"Patient {patient.label} is now {category.label}"]
    superseded = any(ctx.back_dated_before(later.said.at) for later in patient.retriages)
    if patient.leg and category is not patient.category and not superseded:
        parts += _retriaged_on_the_road(ctx, patient, category)
    return ctx.outcome(joined(*parts), Retriaged(patient.incident, patient.id, category))


def _retriaged_on_the_road(ctx: Context, patient: Patient, category: Category) -> list[str]:
    """Only a worse category must be passed on. A hospital that expects worse than it gets loses nothing."""
    name = ctx.op.hospital_title(patient.hospital)
    if is_worse(category, patient.category):
        parts = [ctx.warn(f"tell {name}, or write: redirect #{patient.number}", duty=ctx.duty_if_on("retriaged"))]
    else:
        parts = [f"on the way to {name}"]
    hospital = ctx.op.hospitals.get(patient.hospital)
    if hospital:
        parts.append(over_beds_warning(ctx, hospital, category, more=1))
    return parts


@command("amend {patient} {field} [{value}]", label="Correct a patient", group=GROUP)
def amend(
    ctx: Context,
    patient: Patient,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: _AMENDABLE)],
    value: Annotated[str, Arg("Is")] = "",
) -> Outcome:
    """Correct a patient's tag, vehicle or note; or say child, burn or responder, yes or no."""
    field = field.casefold()
    if field not in _AMENDABLE:
        raise Refusal(f"Write one of: {', '.join(_AMENDABLE)}.")
    warning = ""
    stored: str | bool = value
    if field == "vehicle":
        value = as_rostered(ctx, value)
        stored = value
    elif field == "tag":
        require_free_tag(ctx, value)
        if not patient.released:
            warning = _similar_tag_warning(ctx, ctx.op.incidents[patient.incident], value, other_than=patient)
    elif field in ("child", "burn", "responder"):
        value = value or "yes"
        if value.casefold() not in ("yes", "no"):
            raise Refusal(f"Write: amend #{patient.number} {field} yes, or no.")
        stored = value.casefold() == "yes"
    message = joined(f"Patient #{patient.number} {field}: {brief(value) or 'none'}", warning)
    return ctx.outcome(message, PatientAmended(patient.incident, patient.id, field, stored))


def require_free_tag(ctx: Context, tag: str) -> None:
    if not tag:
        return
    if len(tag.split()) > 1 or len(tag) > _LONGEST_TAG or tag.startswith("#") or set(tag) & set(";@"):
        raise Refusal("A tag is one word with no ; or @, and does not begin with #. A note goes after a semicolon.")
    running = [incident for incident in ctx.op.incidents.values() if not incident.stood_down]
    key = key_of(tag)
    for incident in running:
        for other in incident.patients.values():
            if key_of(other.tag) == key:
                raise Refusal(
                    f"Tag {tag} is already on patient #{other.number}: {other.category.label}, {other.status}."
                )


def _similar_tag_warning(ctx: Context, incident: Incident, tag: str, other_than: Patient | None = None) -> str:
    """T101 and T-101 are most likely one tag, read out twice."""
    letters = squeezed(tag)
    if not letters:
        return ""
    for other in incident.patients.values():
        if other is not other_than and not other.released and squeezed(other.tag) == letters:
            identical = key_of(other.tag) == key_of(tag)
            duty = None if identical else ctx.duty_if_on("like-tags")
            return ctx.warn(f"MAY BE THE SAME as patient {other.label}", duty=duty)
    return ""


@command("released {patient} [{reason}]", label="Released at the scene", group=GROUP)
def released(
    ctx: Context, patient: Patient, reason: Annotated[str, Arg(choices=lambda _: _RELEASES)] = _RELEASES[0]
) -> Outcome:
    """A patient needs no hospital after all, or refuses one."""
    refuse_if(NOT_YET, reason, "the patient is released")
    if patient.status in ("arrived", "released"):
        what = "arrived" if patient.arrived else "been released"
        raise Refusal(f"Patient {patient.label} has already {what}.")
    message = f"Patient {patient.label}: {brief(reason)}"
    return ctx.outcome(message, PatientReleased(patient.incident, patient.id, reason))
