"""The list of families' inquiries, each with its suggested matches, and then everyone who is named or described."""

from stormdesk.model.operation import Operation
from stormdesk.model.people.people import Inquiry
from stormdesk.model.phrases import counted, joined
from stormdesk.rules.people.matching import Match, confirmed, loosely, search, suggestions
from stormdesk.rules.people.persons import DECEASED, Person, known_persons, person_with_id
from stormdesk.rules.people.reading import read_identity
from stormdesk.views.actions import Action, MenuItem, forms
from stormdesk.views.casualties.parts import no_action
from stormdesk.views.rows import Cell, ListColumn, ListRow, has_words

COLUMNS = (
    ListColumn("No.", ems=3.4),
    ListColumn("Who", share=6),
    ListColumn("Asked by, or where", share=6),
    ListColumn("State", share=5),
)
EMPTY = "No family has asked, and no patient has a name. Press + Inquiry, or name a patient on the Patients tab."
NOTHING_FOUND = "Nobody on the record is like that. Not every patient has a name or a description."

_PERSONS_KEY = "heading"
_BETWEEN = "|"  # in a row's key, between the ids of its inquiry and its person


def family_rows(op: Operation, words: str = "") -> dict[str, ListRow]:
    """With `words`, only the inquiries and the persons that are at all like them."""
    rows = {}
    suggested = suggestions(op)
    inquiries = [inquiry for inquiry in op.people.inquiries.values() if _is_sought(inquiry, words, op)]
    for inquiry in sorted(inquiries, key=lambda inquiry: inquiry.closed is not None):
        matches = suggested.get(inquiry.id, [])
        rows[_key(inquiry.id, "")] = _inquiry_row(inquiry, matches, op)
        for match in matches:
            reasons = Cell(joined(*match.likeness.reasons), "dim")
            rows[_key(inquiry.id, match.person.id)] = _person_row(match.person, reasons, tag="MAY BE")
    if words:
        persons = [(match.person, joined(*match.likeness.reasons)) for match in search(words, op)]
    else:
        persons = [(person, "") for person in known_persons(op)]
    if persons:
        rows[_PERSONS_KEY] = ListRow((Cell(), Cell("Patients and walk-ins", bold=True)), heading=True)
    for person, why in persons:
        rows[_key("", person.id)] = _person_row(person, Cell(why, "dim"))
    return rows


def waiting_count(op: Operation) -> int:
    """How many families have yet to hear where their person is."""
    return sum(not inquiry.closed and not is_told(inquiry, op) for inquiry in op.people.inquiries.values())


def is_told(inquiry: Inquiry, op: Operation) -> bool:
    person = confirmed(inquiry, op)
    answered = inquiry.answered_calls
    return bool(person and answered and answered[-1].said.news == person.news)


def state_words(inquiry: Inquiry, matches: list[Match], op: Operation) -> str:
    person = confirmed(inquiry, op)
    if inquiry.closed:
        return joined("closed", inquiry.reason)
    if person and is_told(inquiry, op):
        return f"told: {person.number}, {person.gravity or person.where}"
    if person and person.gravity == DECEASED:
        return f"DO NOT PHONE: {person.number} is Deceased"
    if person:
        return f"CALL BACK: {person.number} is {person.where}"
    if matches:
        return f"{counted(len(matches), 'suggestion')} to check"
    return "no match yet"


def family_actions(op: Operation, key: str) -> list[Action]:
    inquiry, person = _selected(op, key)
    actions = [Action("+ Inquiry", "inquiry", asks=True, tone="accent")]
    if inquiry is None or inquiry.closed:
        return [*actions, no_action("It is them"), no_action("Not them"), no_action("Family told")]
    matched = confirmed(inquiry, op)
    person = person or matched
    pair = {"inquiry": inquiry.label}
    if person:
        pair["who"] = person.number
    return [
        *actions,
        Action("It is them", "inquiry-is", pair, asks=True, enabled=matched is None),
        Action("Not them", "inquiry-not", pair, enabled=person is not None),
        Action("Family told", "inquiry-called", {"inquiry": inquiry.label}, asks=True),
    ]


def family_menu(op: Operation, key: str) -> list[MenuItem]:
    inquiry, _ = _selected(op, key)
    items: list[MenuItem] = []
    correction = correcting(op, key)
    if correction:
        items.append(correction)
    if inquiry and inquiry.closed:
        items.append(Action("Reopen the inquiry", "inquiry-reopen", {"inquiry": inquiry.label}))
    elif inquiry:
        items.append(Action("No answer from the family", "inquiry-unanswered", {"inquiry": inquiry.label}))
        items.append(Action("Close the inquiry…", "inquiry-closed", {"inquiry": inquiry.label}, asks=True))
    return items + forms("identify", "walkin-named")


def correcting(op: Operation, key: str) -> Action | None:
    """The form for the selected row, with what is known in it."""
    inquiry, person = _selected(op, key)
    if person:
        return identifying(person.id, person.number, op)
    if inquiry is None:
        return None
    values = _details(inquiry.id, op) | {"inquiry": inquiry.label, "caller": inquiry.caller, "phone": inquiry.phone}
    values["sought"] = values.pop("name")
    return Action("Correct the inquiry…", "inquiry-amend", _filled(values), asks=True)


def identifying(key: str, number: str, op: Operation) -> Action:
    return Action(f"Name or describe {number}…", "identify", _filled(_details(key, op) | {"who": number}), asks=True)


def _details(key: str, op: Operation) -> dict[str, str]:
    identity = op.people.identity(key)
    return {field: getattr(identity, field) for field in identity.__struct_fields__}


def _filled(values: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in values.items() if value}


def _key(inquiry_id: str, person_id: str) -> str:
    return f"{inquiry_id}{_BETWEEN}{person_id}"


def _selected(op: Operation, key: str) -> tuple[Inquiry | None, Person | None]:
    inquiry_id, _, person_id = key.partition(_BETWEEN)
    return op.people.inquiries.get(inquiry_id), person_with_id(person_id, op)


def _is_sought(inquiry: Inquiry, words: str, op: Operation) -> bool:
    if has_words(f"{inquiry.label} {inquiry.caller} {inquiry.phone}", words):
        return True
    return loosely(read_identity(words), op.people.identity(inquiry.id)).score > 0


def _inquiry_row(inquiry: Inquiry, matches: list[Match], op: Operation) -> ListRow:
    tone = "dim"
    if is_told(inquiry, op):
        tone = "good"
    elif not inquiry.closed and (matches or confirmed(inquiry, op)):
        tone = "warn"
    return ListRow(
        (
            Cell(inquiry.label, bold=True),
            Cell(op.people.identity(inquiry.id).words, bold=not inquiry.closed),
            Cell(joined(inquiry.phone or "no number", inquiry.caller)),
            Cell(state_words(inquiry, matches, op), tone),
        )
    )


def _person_row(person: Person, why: Cell, tag: str = "") -> ListRow:
    return ListRow(
        (
            Cell(person.number, "dim" if tag else "text"),
            Cell(person.identity.words, tag=tag),
            Cell(joined(person.category.label, person.where, person.incident, person.tag)),
            why,
        )
    )
