"""Families' inquiries: who is sought and by whom, each match, and each call back."""

import re
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.people.identities import ERASE, Sex, Who, describing, find_person, in_a_few_words, next_number
from stormdesk.commands.people.words import FAMILIES, FAMILY_WORDS, GROUP
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import CallerGiven, FamilyCalled, InquiryClosed, InquiryTaken, MatchJudged
from stormdesk.model.people.people import UNKNOWN, Identity, Inquiry
from stormdesk.model.phrases import brief, clause, joined, some
from stormdesk.rules.board import Board
from stormdesk.rules.people.persons import DECEASED, person_with_id

_PHONE = r"\+?\(?[0-9](?:[ ().-]{0,2}[0-9]){6,}(?:\s*(?:x|ext\.?)\s*[0-9]+)?"
_PHONE_AFTER_AN_AGE = r"(?<!\S)[0-9]{2}\s+(?=\(?[0-9]{3}\W)"


def _labels(board: Board) -> list[str]:
    return [inquiry.label for inquiry in board.op.people.inquiries.values()]


Which = Annotated[str, Arg("Inquiry", word=True, pattern=r"q[0-9]++", choices=_labels)]
Sought = Annotated[str, Arg("Name sought")]
Caller = Annotated[str, Arg("Who asks")]
Phone = Annotated[str, Arg("Call back on")]


def _either_spelling(*forms: str) -> list[str]:
    return [f"{word} {form}" for word in FAMILY_WORDS for form in forms]


@command(
    *_either_spelling("{inquiry} is not {who}", "{inquiry} not {who}"),
    label="Reject a match",
    group=GROUP,
    submenu=FAMILIES,
)
def inquiry_not(ctx: Context, inquiry: Which, who: Who) -> Outcome:
    """A patient or walk-in is not the one sought, and is not suggested for that inquiry again."""
    asked = _find(inquiry, ctx.op)
    person = find_person(who, ctx.board)
    judgment = asked.judgments.get(person.id)
    if judgment and not judgment.same:
        raise Refusal(f"{person.number} was already rejected for {asked.label}.")
    parts = [f"{asked.label} is not {person.number}"]
    answered = asked.answered_calls
    if asked.match == person.id and answered and answered[-1].said.news and not (asked.closed or ctx.back_dated):
        parts.append(ctx.warn("THE FAMILY WAS TOLD that it was: call them", duty=ctx.duty_if_on("wrong-news")))
    return ctx.outcome(joined(*parts), MatchJudged(asked.id, person.id, same=False))


@command(*_either_spelling("{inquiry} is {who}"), label="Confirm a match", group=GROUP, submenu=FAMILIES)
def inquiry_is(ctx: Context, inquiry: Which, who: Who) -> Outcome:
    """A patient or walk-in is the one sought, whether or not they were suggested. The family is then owed a call."""
    asked = _find_open(inquiry, ctx.op)
    person = find_person(who, ctx.board)
    earlier = person_with_id(asked.match, ctx.op)
    if earlier and earlier.id == person.id:
        raise Refusal(f"{asked.label} is already matched to {person.number}.")
    if earlier:
        raise Refusal(f"{asked.label} is {earlier.number}. First write: inquiry {asked.label} not {earlier.number}")
    sought = ctx.op.people.identity(asked.id)
    parts = [f"{asked.label}, {brief(sought.words, 50)}, is {in_a_few_words(person)}"]
    if person.gravity == DECEASED:
        parts.append(ctx.warn("DECEASED: do not tell the family by phone", duty=None))
    else:
        parts.append(f"call {brief(asked.caller, 30) or 'the family'}" + clause(" on ", brief(asked.phone, 30)))
    rivals = [other.label for other in ctx.op.people.inquiries.values() if other.match == person.id]
    if rivals:
        parts.append(f"also matched to {some(rivals, 3)}")
    return ctx.outcome(joined(*parts), MatchJudged(asked.id, person.id, same=True))


@command(
    *_either_spelling("{inquiry} no answer", "{inquiry} called no answer", "{inquiry} called, no answer"),
    label="Family did not answer",
    group=GROUP,
    submenu=FAMILIES,
)
def inquiry_unanswered(ctx: Context, inquiry: Which) -> Outcome:
    """The family could not be reached. The call comes due again in ten minutes."""
    asked = _find_open(inquiry, ctx.op)
    return ctx.outcome(f"{asked.label}: no answer", FamilyCalled(asked.id, reached=False))


@command(
    *_either_spelling("{inquiry} called [; {note}]", "{inquiry} told [; {note}]"),
    label="Family is told",
    group=GROUP,
    submenu=FAMILIES,
)
def inquiry_called(ctx: Context, inquiry: Which, note: str = "") -> Outcome:
    """The family has been told what is now known, even if that is nothing."""
    asked = _find_open(inquiry, ctx.op)
    if re.search(r"(?i)\b(?:no answer|voice ?mail|busy|not yet|left (?:a )?message|no reply)\b", note):
        raise Refusal(f"If the family was not reached, write: inquiry {asked.label} no answer")
    person = person_with_id(asked.match, ctx.op)
    if person is None:
        return ctx.outcome(f"{asked.label}: told that there is no match yet", FamilyCalled(asked.id, True, note=note))
    news = f"that {person.number} is {person.where}"
    if person.gravity == DECEASED:
        news = "of the death"
    return ctx.outcome(f"{asked.label}: the family was told {news}", FamilyCalled(asked.id, True, person.news, note))


@command(
    *_either_spelling("{inquiry} closed [; {reason}]", "{inquiry} close [; {reason}]"),
    label="Close an inquiry",
    group=GROUP,
    submenu=FAMILIES,
)
def inquiry_closed(
    ctx: Context,
    inquiry: Which,
    reason: Annotated[str, Arg(choices=lambda _: ("found safe elsewhere", "reunited", "asked twice"))] = "",
) -> Outcome:
    """The family needs nothing more, as when the person has come home."""
    asked = _find_open(inquiry, ctx.op)
    person = person_with_id(asked.match, ctx.op)
    is_told = person and asked.answered_calls and asked.answered_calls[-1].said.news == person.news
    if person and not is_told and not reason:
        raise Refusal(f"The family has not been told of {person.number}. To close {asked.label} anyway, give a reason.")
    return ctx.outcome(f"{asked.label} is closed", InquiryClosed(asked.id, closed=True, reason=reason))


@command(*_either_spelling("{inquiry} reopen"), label="Reopen an inquiry", group=GROUP, submenu=FAMILIES)
def inquiry_reopen(ctx: Context, inquiry: Which) -> Outcome:
    """An inquiry that was closed is open again."""
    asked = _find(inquiry, ctx.op)
    if not asked.closed:
        raise Refusal(f"{asked.label} is open.")
    return ctx.outcome(f"{asked.label} is open again", InquiryClosed(asked.id, closed=False))


@command(
    *_either_spelling("{inquiry} amend [{sought}] [; {caller}] [; {phone}]"),
    label="Correct an inquiry",
    group=GROUP,
    submenu=FAMILIES,
)
def inquiry_amend(
    ctx: Context,
    inquiry: Which,
    sought: Sought = "",
    age: str = "",
    sex: Sex = "",
    description: str = "",
    caller: Caller = "",
    phone: Phone = "",
) -> Outcome:
    """Add to an inquiry or correct it. What is left out stays as it is."""
    asked = _find(inquiry, ctx.op)
    before = ctx.op.people.identity(asked.id)
    sought, caller, phone = _untangled(sought, caller, phone)
    described, identity = describing(asked.id, before, sought, age, sex, description)
    if not identity.words:
        raise Refusal("An inquiry needs a name or a description.")
    facts: list[Fact] = []
    if identity != before:
        facts.append(described)
    given = CallerGiven(asked.id, _changed(caller, asked.caller), _changed(phone, asked.phone))
    if given != CallerGiven(asked.id):
        facts.append(given)
    if not facts:
        raise Refusal(f"That changes nothing in {asked.label}.")
    return ctx.outcome(joined(f"{asked.label}: {brief(identity.words, 100)}", brief(caller), brief(phone)), *facts)


@command(
    *_either_spelling("{sought} [; {caller}] [; {phone}]"), label="Family's inquiry", group=GROUP, submenu=FAMILIES
)
def inquiry(
    ctx: Context,
    sought: Annotated[str, Arg("Name sought", pattern=r"(?!q[0-9]++\b).+?")] = "",
    age: str = "",
    sex: Sex = "",
    description: str = "",
    caller: Caller = "",
    phone: Phone = "",
) -> Outcome:
    """A family asks after someone, as in: inquiry Ann Lee, 34, f, red coat ; her brother Sam ; 555-0142."""
    from stormdesk.rules.people.matching import likely_persons

    key = ctx.new_id()
    sought, caller, phone = _untangled(sought, caller, phone)
    described, identity = describing(key, UNKNOWN, sought, age, sex, description)
    if not identity.words:
        raise Refusal("Give the name or a description of the person who is sought.")
    number = next_number(InquiryTaken, ctx.op)
    parts = [f"Inquiry Q{number}: {brief(identity.words, 100)}", clause("from ", brief(caller, 40)), brief(phone, 30)]
    if not phone:
        parts.append(ctx.warn("NO NUMBER to call back", duty=None))
    matches = [match.person.number for match in likely_persons(identity, ctx.op)]
    if matches:
        parts.append(ctx.warn(f"MAY BE {some(matches, 3)}", duty=ctx.duty_if_on("possible-match")))
    else:
        parts.append("no match yet")
    parts.append(clause("also sought by ", some(_seeking_the_same(identity, ctx.op), 3)))
    facts = InquiryTaken(key, number), described, CallerGiven(key, caller or None, phone or None)
    return ctx.outcome(joined(*parts), *facts)


def _find(label: str, op: Operation) -> Inquiry:
    for asked in op.people.inquiries.values():
        if label.upper() in (asked.label, str(asked.number)):
            return asked
    raise Refusal(f"There is no inquiry {brief(label, 20)}. To take one, write: inquiry NAME ; WHO ASKS ; PHONE")


def _find_open(label: str, op: Operation) -> Inquiry:
    asked = _find(label, op)
    if asked.closed:
        raise Refusal(f"{asked.label} is closed. To go on with it, write: inquiry {asked.label} reopen")
    return asked


def _changed(typed: str, before: str) -> str | None:
    if typed in ("", before):
        return None
    return "" if typed == ERASE else typed


def _untangled(sought: str, caller: str, phone: str) -> tuple[str, str, str]:
    """The three parts of a line, wherever the number was typed and however many semicolons there are."""
    from stormdesk.rules.people.reading import read_identity

    parts = [part.strip() for part in f"{caller};{phone}".split(";")]
    if phone and ";" not in phone and not re.search(_PHONE, caller) and not re.search(r"[^\W\d]{4}", phone):
        parts = [caller]
    else:
        phone = ""
    callers: list[str] = []
    numbers = [phone]
    for part in parts:
        numbers += re.findall(_PHONE, part)
        words = re.sub(_PHONE, "", part).strip(" ,")
        read = read_identity(words)
        if not callers and (read.age or read.sex) and not (read.name or read.description):
            sought += f", {words}"
        elif words:
            callers.append(words)
    if not any(numbers):
        sought = re.sub(_PHONE_AFTER_AN_AGE, lambda age: f"{age[0].strip()}, ", sought)
        numbers = re.findall(_PHONE, sought)
        sought = re.sub(_PHONE, "", sought).strip(" ,")
    return sought, ", ".join(callers), " or ".join(filter(None, numbers))


def _seeking_the_same(identity: Identity, op: Operation) -> list[str]:
    from stormdesk.rules.people.likeness import likeness

    people = op.people
    named = (other for other in people.inquiries.values() if identity.name and people.identity(other.id).name)
    return [other.label for other in named if likeness(identity, people.identity(other.id)).likely]
