"""Who a patient or a walk-in is. All of it is optional, and none of it is public."""

import re
from collections.abc import Iterator
from typing import Annotated

from msgspec.structs import asdict, replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.news import over_beds_warning
from stormdesk.commands.people.words import CATEGORY, FAMILIES, GROUP
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import PEOPLE, Described, InquiryTaken, WalkInListed
from stormdesk.model.people.people import UNKNOWN, Identity
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.region.facts import WalkedIn
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.lookups import find_patient
from stormdesk.rules.people.persons import Person, known_persons, person_with_id

ERASE = "-"  # typed in place of a detail that is to be taken off the record


def _person_numbers(board: Board) -> Iterator[str]:
    for incident in board.op.incidents.values():
        yield from (f"#{patient.number}" for patient in incident.patients.values())
    yield from (walk_in.label for walk_in in board.op.people.walk_ins.values())


Who = Annotated[str, Arg("Patient or walk-in", word=True, choices=_person_numbers)]
Name = Annotated[str, Arg("Name")]
Sex = Annotated[str, Arg(choices=lambda _: ("female", "male", "other"))]


@command("identify {who} [{name}]", label="Name or describe", group=GROUP, submenu=FAMILIES)
def identify(ctx: Context, who: Who, name: Name = "", age: str = "", sex: Sex = "", description: str = "") -> Outcome:
    """Say who a patient or walk-in is, as in: identify T7 Ann Lee, 34, f, red coat. What is left out stays as it is."""
    from stormdesk.rules.people.likeness import is_same_name

    person = find_person(who, ctx.board)
    described, identity = describing(person.id, person.identity, name, age, sex, description)
    if identity == person.identity:
        raise Refusal(f"That adds nothing. Write: identify {person.number} NAME, AGE, SEX, DESCRIPTION")
    parts = [f"{person.number}: {brief(identity.words, 100) or 'not known'}"]
    if not is_same_name(identity.name, person.identity.name):
        parts.append(ctx.warn(f"WAS {brief(person.identity.name)}", duty=None))
    parts += _warnings_of_others(ctx, person.id, identity)
    return ctx.outcome(joined(*parts), described)


@command(
    "walkin {category} @ {hospital} ; {name}",
    "walkin 1 {category} @ {hospital} ; {name}",
    label="Name a walk-in",
    group=GROUP,
    submenu=FAMILIES,
)
def walkin_named(
    ctx: Context,
    incident: Incident,
    hospital: Hospital,
    category: Annotated[Category, Arg(pattern=CATEGORY)],
    name: Name = "",
    age: str = "",
    sex: Sex = "",
    description: str = "",
) -> Outcome:
    """Record who one walk-in is. They are one of those counted at that hospital, or else are added to them."""
    key = ctx.new_id()
    described, identity = describing(key, UNKNOWN, name, age, sex, description)
    if not identity.words:
        raise Refusal("Give a name, an age, a sex or a description. To count them only, write: walkin 1 minor @ Mercy")
    number = next_number(WalkInListed, ctx.op)
    facts: list[Fact] = [WalkInListed(key, number, incident.id, hospital.id, category), described]
    parts = [f"Walk-in W{number}: {brief(identity.words, 100)}", f"{category.label} at {hospital.title}"]
    walk_ins = ctx.op.people.walk_ins.values()
    listed = sum(each.hospital == hospital.id and each.category is category for each in walk_ins)
    counted = ctx.board.casualties.beds(hospital).walked_in[category]
    if listed < counted:
        parts.append(f"one of the {counted} counted there")
    else:
        facts.append(WalkedIn(hospital.id, category, 1, incident.id))
        parts.append(over_beds_warning(ctx, hospital, category, more=1))
    return ctx.outcome(joined(*parts, *_warnings_of_others(ctx, key, identity)), *facts)


@command("seek {words}", label="Look for a person", group=GROUP, submenu=FAMILIES)
def seek(ctx: Context, words: Annotated[str, Arg("Name or description")]) -> Outcome:
    """Search every incident's patients and walk-ins by name, age, sex or description. Nothing is recorded."""
    from stormdesk.rules.people.matching import search

    found = [in_a_few_words(match.person) for match in search(words, ctx.op)]
    if not found:
        return Outcome("Nobody on the record is like that, but not every patient has a name or a description")
    more = f"and {len(found) - 3} more" if len(found) > 3 else ""
    return Outcome(joined(*found[:3], more))


def find_person(text: str, board: Board) -> Person:
    """A walk-in by number, as W2, or else a patient. A patient whose tag is W2 can still be named as #3."""
    op = board.op
    keys = [key for key, walk_in in op.people.walk_ins.items() if walk_in.label == text.upper()]
    if not keys:
        keys = [find_patient(text.rstrip(",:"), board).id]
    person = person_with_id(keys[0], op)
    assert person
    return person


def in_a_few_words(person: Person) -> str:
    return f"{person.number} {brief(person.identity.words, 50)} ({person.category.label}, {person.where})"


def next_number(kind: type[WalkInListed | InquiryTaken], op: Operation) -> int:
    """A number that was undone is not used again, since it may have been given out."""
    facts = (entry.fact for entry in op.ledger.written_about(PEOPLE))
    return max((fact.number for fact in facts if isinstance(fact, kind)), default=0) + 1


def describing(
    key: str, before: Identity, name: str, age: str, sex: str, description: str
) -> tuple[Described, Identity]:
    """The fact for what has changed, and the identity after it. The bar has only `name`, which may hold all four."""
    from stormdesk.rules.people.reading import read_age, read_identity, read_sex

    given = Identity(name)
    if name not in (ERASE, before.name):
        given = read_identity(name)
    if given.description and not re.search(re.escape(given.description), before.description, re.IGNORECASE):
        given = replace(given, description=", ".join(filter(None, (before.description, given.description))))
    else:
        given = replace(given, description="")
    changes = {field: value for field, value in asdict(given).items() if value}

    if age and age != before.age:
        changes["age"] = age if age == ERASE else read_age(age)
        if not changes["age"]:
            raise Refusal(f'"{brief(age, 20)}" is not an age. Write it as 34, about 30, 30s or 6 months.')
    if sex and sex != before.sex:
        changes["sex"] = sex if sex == ERASE else read_sex(sex)
        if not changes["sex"]:
            raise Refusal(f'"{brief(sex, 20)}" is not a sex. Write female, male or other, or leave it out.')
    if description and description != before.description:
        from_the_name = read_identity(name).description if name != before.name else ""
        changes["description"] = ", ".join(filter(None, (from_the_name, description)))

    changes = {field: "" if value == ERASE else value for field, value in changes.items()}
    changes = {field: value for field, value in changes.items() if value != getattr(before, field)}
    return Described(key, **changes), replace(before, **changes)


def _warnings_of_others(ctx: Context, key: str, identity: Identity) -> list[str]:
    """Who else has this name, and which families may be seeking this person."""
    from stormdesk.rules.people.likeness import likeness
    from stormdesk.rules.people.matching import confirmed

    people = ctx.op.people
    warnings = []
    others = (person for person in known_persons(ctx.op) if person.id != key and person.identity.name)
    namesakes = [other.number for other in others if "same name" in likeness(identity, other.identity).reasons]
    if namesakes:
        warnings.append(ctx.warn(f"{some(namesakes, 3)} has the SAME NAME", duty=None))
    seeking = []
    for inquiry in people.inquiries.values():
        is_open = not inquiry.closed and confirmed(inquiry, ctx.op) is None and key not in inquiry.judgments
        if is_open and likeness(people.identity(inquiry.id), identity).likely:
            seeking.append(inquiry.label)
    if seeking:
        duty = None if ctx.back_dated else ctx.duty_if_on("possible-match")
        warnings.append(ctx.warn(f"MAY BE SOUGHT by inquiry {some(seeking, 3)}", duty=duty))
    return warnings
