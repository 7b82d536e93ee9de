"""Patients at the scene: counts first, and individuals when known."""

import re
from collections import Counter
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.loads import as_rostered
from stormdesk.commands.incidents.news import Sequel, caution, more_patients, over_beds, people
from stormdesk.commands.reading.denials import NOT_YET, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.facts import Counted, PatientAmended, PatientFound, PatientReleased, Retriaged
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.hospital import PLANNED, Category, Need, is_worse

GROUP = "Patient"
KINDS = ("child", "burns", "child burns")
AMENDS = ("tag", "vehicle", "note", "child", "burn")
_CHILD = re.compile(
    r"child(?:ren)?|pa?ed(?:s|i|iatrics?)?|bab(?:y|ies)|(?:infant|newborn|toddler|kid|boy|girl)s?"
    r"|(?:\d|1[0-4])-?y/?o|\d\d?-?m/?o",
    re.IGNORECASE,
)
_BURNS = re.compile(r"burn(?:s|ed|t)?", re.IGNORECASE)
Kind = Annotated[str, Arg("Child or burns", choices=lambda _: KINDS)]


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
    stated = zip(Category, (immediate, delayed, minor, expectant, deceased), strict=True)
    counts = {category: people(number, category.label) for category, number in stated if number is not None}
    for category, number in counts.items():
        known = sum(p.category is category and p.found <= ctx.at for p in incident.patients.values())
        if number < known:
            raise Refusal(f"{known} {category.label} are already on the record. Give the total, those sent included.")
    total = sum(counts.get(category, incident.tally(category).total) for category in Category)
    grown = more_patients(ctx, incident, total, immediate + delayed + minor + (expectant or 0))
    fewer = "" if ctx.back_dated else _fewer(ctx, incident, counts, total)
    message = joined(f"{incident.label}: {by_category(counts)}", fewer, grown.words)
    outcome = ctx.outcome(message, Counted(incident.id, "all", counts), *grown.facts)
    if not fewer:
        return outcome
    order = (*PLANNED, Category.DECEASED, Category.EXPECTANT)
    sums = " ".join(str(incident.tally(each).total + counts[each]) for each in order if each in counts)
    adding = Choice("Add them to the count before", (f"mci{incident.number} count {sums}",))
    return replace(outcome, choices=(Choice("It is the new total"), adding))


def _fewer(ctx: Context, incident: Incident, counts: dict[Category, int], total: int) -> str:
    """A count is the total so far, but is easily typed as so many more."""
    known = Counter(each.category for each in incident.patients.values())  # no count takes these off the record
    drops = {each: incident.tally(each).total - max(number, known[each]) for each, number in counts.items()}
    gravest_gone = drops[Category.IMMEDIATE] > 0
    if max(drops.values()) <= 0 or (total >= incident.counted and not gravest_gone):
        return ""
    words = ", ".join(f"{drop} fewer {category.label}" for category, drop in drops.items() if drop > 0)
    return caution(ctx, f"{words} than before: a count is the total so far", "fewer" if gravest_gone else "")


@command("children {immediate} {delayed} {minor}", label="Count children", group=GROUP)
def children(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted are children."""
    return _of_those(ctx, incident, "children", immediate, delayed, minor)


@command("burns {immediate} {delayed} {minor}", label="Count burns", group=GROUP)
def burns(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted have major burns."""
    return _of_those(ctx, incident, "burns", immediate, delayed, minor)


@command("patient {category} [{tag}] [; {note}]", label="Add a patient", group=GROUP)
def patient(
    ctx: Context, incident: Incident, category: Category, tag: str = "", kind: Kind = "", note: str = ""
) -> Outcome:
    """Record one patient, out of those counted. The tag may be left out; the words child and burns may follow it."""
    need, tag = need_in(category, f"{tag} {kind}")
    record = found(ctx, incident, need, 0, _free_tag(ctx, tag))
    noted = [PatientAmended(incident.id, record.patient, "note", note)] if note else []
    grown = Sequel()
    if not incident.unnamed_in(category):
        grown = more_patients(ctx, incident, incident.counted + 1, incident.counted + 1)
    message = joined(
        f"Patient #{record.number}",
        describe(need),
        tag and f"tag {tag}",
        _like_another(ctx, incident, tag),
        grown.words,
    )
    return ctx.outcome(message, record, *noted, *grown.facts)


@command("retriage {patient} {category}", label="Re-triage a patient", group=GROUP)
def retriage(ctx: Context, patient: Patient, category: Category) -> Outcome:
    """Change a patient's category. A patient is named by tag, or by number as in #3."""
    if category is patient.category and not ctx.back_dated:
        raise Refusal(f"Patient {patient.label} is already {category.label}.")
    warnings = _on_the_road(ctx, patient, category) if patient.leg and category is not patient.category else []
    return ctx.outcome(
        joined(f"Patient {patient.label} is now {category.label}", *warnings),
        Retriaged(patient.incident, patient.id, category),
    )


@command("amend {patient} {field} [{value}]", label="Correct a patient", group=GROUP)
def amend(
    ctx: Context,
    patient: Patient,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: AMENDS)],
    value: Annotated[str, Arg("Is")] = "",
) -> Outcome:
    """Correct a patient's tag, vehicle or note; or say child or burn, yes or no."""
    if (field := field.casefold()) not in AMENDS:
        raise Refusal(f"Write one of: {', '.join(AMENDS)}.")
    if field == "vehicle":
        value = as_rostered(value, ctx)
    new: str | bool = _free_tag(ctx, value) if field == "tag" else value
    if field in ("child", "burn"):
        if value.casefold() not in ("", "yes", "no"):
            raise Refusal(f"Write: amend #{patient.number} {field} yes, or no.")
        new, value = value.casefold() != "no", value or "yes"
    alike = _like_another(ctx, ctx.op.incidents[patient.incident], value, patient) if field == "tag" else ""
    return ctx.outcome(
        joined(f"Patient #{patient.number} {field}: {brief(value) or 'none'}", alike),
        PatientAmended(patient.incident, patient.id, field, new),
    )


@command("released {patient} [{reason}]", label="Released at the scene", group=GROUP)
def released(
    ctx: Context,
    patient: Patient,
    reason: Annotated[
        str, Arg(choices=lambda _: ("treated and released", "refused transport"))
    ] = "treated and released",
) -> Outcome:
    """A patient needs no hospital after all, or refuses one."""
    refuse_if(NOT_YET, reason, "the patient is released")
    if patient.status in ("arrived", "released"):
        raise Refusal(f"Patient {patient.label} has already {'arrived' if patient.arrived else 'been released'}.")
    return ctx.outcome(
        f"Patient {patient.label}: {brief(reason)}", PatientReleased(patient.incident, patient.id, reason)
    )


def describe(need: Need) -> str:
    return f"{need.category.label} {need.kind}".strip()


def _on_the_road(ctx: Context, patient: Patient, category: Category) -> list[str]:
    """A hospital that expects worse than it gets loses nothing by not hearing."""
    name, hospital = ctx.op.hospital_name(patient.hospital), ctx.op.hospitals.get(patient.hospital)
    overtaken = ctx.back_dated and any(each.said.at > ctx.at for each in patient.retriages)
    if overtaken:
        return []
    over = over_beds(ctx, hospital, category, 1) if hospital else ""
    if not is_worse(category, patient.category):
        return [f"on the way to {name}", over]
    return [caution(ctx, f"tell {name}, or write: redirect #{patient.number}", "retriaged"), over]


def need_in(category: Category, text: str) -> tuple[Need, str]:
    """The need, and the words that were neither child nor burns."""
    words = text.split()
    child, burn = ([word for word in words if kind.fullmatch(word)] for kind in (_CHILD, _BURNS))
    return Need(category, bool(child), bool(burn)), " ".join(word for word in words if word not in (*child, *burn))


def _free_tag(ctx: Context, tag: str) -> str:
    if len(tag.split()) > 1 or len(tag) > 60 or tag.startswith("#") or set(tag) & set(";@"):
        raise Refusal("A tag is one word with no ; or @, and does not begin with #. A note goes after a semicolon.")
    running = (each for each in ctx.op.incidents.values() if not each.stood_down)
    if tag and (other := next((p for i in running for p in i.patients.values() if key_of(p.tag) == key_of(tag)), None)):
        raise Refusal(f"Tag {tag} is already on patient #{other.number}: {other.category.label}, {other.status}.")
    return tag


def _like_another(ctx: Context, incident: Incident, tag: str, but: Patient | None = None) -> str:
    """T101 and T-101 are most likely one tag, read out twice."""
    for other in incident.patients.values() if squeezed(tag) and not (but and but.released) else ():
        if other is not but and not other.released and squeezed(other.tag) == squeezed(tag):
            exact = key_of(other.tag) == key_of(tag)
            return caution(ctx, f"MAY BE THE SAME as patient {other.label}", "" if exact else "like-tags")
    return ""


def found(ctx: Context, incident: Incident, need: Need, place: int, tag: str = "") -> PatientFound:
    number = ctx.op.ledger.highest[PatientFound] + 1 + place
    return PatientFound(incident.id, ctx.new_id(), number, need.category, tag, need.child, need.burn)


def _of_those(ctx: Context, incident: Incident, group: str, *numbers: int) -> Outcome:
    counts = dict(zip(PLANNED, numbers, strict=True))
    for category, number in counts.items():
        if people(number, category.label) > (total := incident.tally(category).total):
            raise Refusal(f"Only {total} {category.label} are counted. First write: count IMMEDIATE DELAYED MINOR")
    return ctx.outcome(f"Of those counted, {group}: {by_category(counts)}", Counted(incident.id, group, counts))
