"""The notification pre-plan: whom to call for a scene, to be printed ahead and worked by hand."""

from functools import partial
from string import Template

from stormdesk.model.phrases import joined
from stormdesk.model.policy.policy import PartyPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Contact, Hospital
from stormdesk.reports.document import Block, Cell, Document, Text, quiet, strong
from stormdesk.reports.incidents.hospital_cells import RING_FIELDS
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import coordinates
from stormdesk.rules.casualty.calldown import HOSPITALS, WORDS_BLANKS, role_of
from stormdesk.rules.casualty.rings import Ringed

_GAP = "_" * 14
_SPARE_HOSPITALS = 6
_POLLED_RINGS = 2  # the rest are seldom called, and a row to write in for each would run to many pages


def build(sheet: Sheet) -> Document:
    point = coordinates(sheet.point)
    place = sheet.scene if any(letter.isalpha() for letter in sheet.scene) else ""
    blocks = [
        *sheet.section("incident", {"place": lambda _: [strong(place), Text(point)]}, [None]),
        *sheet.section("decisions", {}, []),
        *_words(sheet),
        *_parties(sheet),
        *_hospitals(sheet),
        *_to_confirm(sheet),
        *_directory(sheet),
    ]
    footer = f"Numbers and drive times as of {sheet.day(sheet.now)}. Use 24-hour times."
    return sheet.document(blocks, ("", place or point), footer)


def _words(sheet: Sheet) -> list[Block]:
    policy = sheet.op.policy.incident
    gaps = {name: f"{_GAP} ({name})" for name in WORDS_BLANKS} | {"victims": "_" * 6}
    gaps |= {"agency": sheet.op.setup.agency or gaps["agency"], "details": f"{_GAP} (counts, hazards)."}
    gaps |= {"place": sheet.scene or gaps["place"], "ask": "(Ask its question, below.)"}
    scripts = [
        ("First call", Template(policy.first_words).safe_substitute(gaps | {"news": ""})),
        ("Update", Template(policy.update_words).safe_substitute(gaps)),
        ("Stand-down", Template(policy.stand_down_words).safe_substitute(gaps)),
    ]
    fields: Fields[tuple[str, str]] = {"when": lambda each: [strong(each[0])], "words": lambda each: [Text(each[1])]}
    return sheet.section("words", fields, [each for each in scripts if each[1]])


def _phones(contact: Contact) -> Cell:
    return [Text(contact.phone), Text(contact.other_phone)]


def _parties(sheet: Sheet) -> list[Block]:
    """A role that has no contact keeps its place, with room for a number."""
    policy, rows = sheet.op.policy.incident, []
    for key, role in sorted(policy.parties.items(), key=lambda item: item[1].tier):
        found = [each for each in sheet.op.contacts.values() if role_of(each, policy) == key]
        if key == HOSPITALS:
            found.append(Contact(name="Ring 1, listed below"))
        rows += [(role, each) for each in found or [Contact(name=role.name)] if role.tier]
    fields: Fields[tuple[PartyPolicy, Contact]] = {
        "tier": lambda row: [strong(str(row[0].tier))],
        "party": lambda row: [strong(row[1].name), quiet("" if row[0].name == row[1].name else row[0].name)],
        "phone": lambda row: _phones(row[1]),
        "ask": lambda row: [Text(row[0].ask)],
    }
    return sheet.section("parties", fields, rows, remark="in this order")


def _hospitals(sheet: Sheet) -> list[Block]:
    def preset(category: Category, ringed: Ringed) -> Cell:
        count = getattr(ringed.hospital, category)
        return [quiet("" if count is None else f"pre-set {count}")]

    rings = sheet.board.casualties.outlook(sheet.point).rings
    fields: Fields[Ringed] = {**RING_FIELDS, **{each.value: partial(preset, each) for each in PLANNED}}
    closed = sheet.op.roads.closures and any(each.by == "road" or each.cut_off for each in rings)
    remark = joined(
        "call ring 1, and the next only if it is needed", "times allow for roads now closed" if closed else ""
    )
    spare = 0 if sheet.point and rings else max(2, _SPARE_HOSPITALS - len(rings))
    near, later = [r for r in rings if r.ring <= _POLLED_RINGS], [r for r in rings if r.ring > _POLLED_RINGS]
    return [
        *sheet.section("hospitals", fields, near, remark=remark, spare_rows=spare),
        *sheet.section("later", fields, later),
    ]


def _to_confirm(sheet: Sheet) -> list[Block]:
    """With no scene, a national list would fill pages with sites that are nowhere near."""
    fields: Fields[Hospital] = {
        "hospital": lambda each: [strong(each.label)],
        "phone": lambda each: [Text(each.phone)],
        "why": lambda each: [Text(each.why)],
    }
    sites = sheet.board.casualties.to_confirm(sheet.point) if sheet.point else []
    return sheet.section("confirm", fields, sites, remark="kept out of the rings until the agency confirms them")


def _directory(sheet: Sheet) -> list[Block]:
    fields: Fields[Contact] = {
        "name": lambda each: [strong(each.name)],
        "role": lambda each: [Text(each.role)],
        "phone": _phones,
        "resources": lambda each: [Text(each.resources), quiet(each.note)],
    }
    contacts = sorted(sheet.op.contacts.values(), key=lambda each: each.name.casefold())
    return sheet.section("directory", fields, contacts, spare_rows=0 if contacts else 4)
