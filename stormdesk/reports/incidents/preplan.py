"""The notification pre-plan: whom to call for a scene, to be printed ahead and worked by hand."""

from functools import partial
from string import Template

from msgspec import Struct

from stormdesk.model.phrases import joined
from stormdesk.model.policy.policy import PartyPolicy
from stormdesk.model.region.hospital import BY_NAME, PLANNED, Category, Contact, Hospital
from stormdesk.reports.document import Block, Cell, Document, Text, quiet, strong
from stormdesk.reports.incidents.hospital_cells import RING_FIELDS
from stormdesk.reports.incidents.pages import is_a_name
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.calldown import HOSPITALS, WORDS_BLANKS, role_of
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.views.casualties.loads import is_by_road
from stormdesk.views.storm.calls.words import coordinates

_LONG_BLANK = "_" * 14
_SHORT_BLANK = "_" * 6
_POLLED_RINGS = 2  # the rest are seldom called, and a row to write in for each would run to many pages
# Where a list is empty or there is no scene, rows are left to be filled in by hand.
_HOSPITAL_ROWS = 6
_LEAST_SPARE_HOSPITAL_ROWS = 2
_SPARE_CONTACT_ROWS = 4


class _Script(Struct, frozen=True):
    """The words to read out on one occasion."""

    when: str
    words: str


class _PartyRow(Struct, frozen=True):
    """Someone to call, and the role in which they are called."""

    role: PartyPolicy
    contact: Contact


def build(sheet: Sheet) -> Document:
    point = coordinates(sheet.point)
    place = sheet.scene if is_a_name(sheet.scene) else ""
    blocks = [
        *sheet.section("incident", {"place": lambda _: [strong(place), Text(point)]}, [None]),
        *sheet.section("decisions", {}, []),
        *_scripts(sheet),
        *_parties(sheet),
        *_hospitals(sheet),
        *_to_confirm(sheet),
        *_directory(sheet),
    ]
    footer = f"Numbers and drive times as of {sheet.day(sheet.now)}. Use 24-hour times."
    return sheet.document(blocks, subject=("", place or point), footer=footer)


def _scripts(sheet: Sheet) -> list[Block]:
    """The policy's words, with what is known filled in and a line to write on for the rest."""
    blanks = {name: f"{_LONG_BLANK} ({name})" for name in WORDS_BLANKS}
    blanks["victims"] = _SHORT_BLANK
    blanks["details"] = f"{_LONG_BLANK} (counts, hazards)."
    blanks["ask"] = "(Ask its question, below.)"
    if sheet.op.setup.agency:
        blanks["agency"] = sheet.op.setup.agency
    if sheet.scene:
        blanks["place"] = sheet.scene

    policy = sheet.op.policy.incident
    scripts = [
        _Script("First call", Template(policy.first_words).safe_substitute(blanks, news="")),
        _Script("Update", Template(policy.update_words).safe_substitute(blanks)),
        _Script("Stand-down", Template(policy.stand_down_words).safe_substitute(blanks)),
    ]
    fields: Fields[_Script] = {
        "when": lambda script: [strong(script.when)],
        "words": lambda script: [Text(script.words)],
    }
    return sheet.section("words", fields, [script for script in scripts if script.words])


def _parties(sheet: Sheet) -> list[Block]:
    fields: Fields[_PartyRow] = {
        "tier": lambda row: [strong(str(row.role.tier))],
        "party": _party_name,
        "phone": lambda row: _phones(row.contact),
        "ask": lambda row: [Text(row.role.ask)],
    }
    return sheet.section("parties", fields, _party_rows(sheet), remark="in this order")


def _party_rows(sheet: Sheet) -> list[_PartyRow]:
    """In calling order. A role that has no contact keeps its place, with room for a number."""
    policy = sheet.op.policy.incident
    roles = {key: role for key, role in policy.parties.items() if role.tier}  # one with no tier is not called
    rows = []
    for key in sorted(roles, key=lambda key: roles[key].tier):
        contacts = [contact for contact in sheet.op.contacts.values() if role_of(contact, policy) == key]
        if key == HOSPITALS:
            contacts.append(Contact(name="Ring 1, listed below"))
        if not contacts:
            contacts.append(Contact(name=roles[key].name))
        rows += [_PartyRow(roles[key], contact) for contact in contacts]
    return rows


def _party_name(row: _PartyRow) -> Cell:
    if row.role.name == row.contact.name:
        role = ""
    else:
        role = row.role.name
    return [strong(row.contact.name), quiet(role)]


def _phones(contact: Contact) -> Cell:
    return [Text(contact.phone), Text(contact.other_phone)]


def _hospitals(sheet: Sheet) -> list[Block]:
    rings = sheet.board.casualties.outlook(sheet.point).rings
    fields: Fields[RingedHospital] = {
        **RING_FIELDS,
        **{category.value: partial(_preset, category) for category in PLANNED},
    }
    remark = "call ring 1, and the next only if it is needed"
    if sheet.op.roads.closures and any(is_by_road(ringed) or ringed.cut_off for ringed in rings):
        remark = joined(remark, "times allow for roads now closed")
    spare_rows = 0
    if not (sheet.point and rings):
        spare_rows = max(_LEAST_SPARE_HOSPITAL_ROWS, _HOSPITAL_ROWS - len(rings))
    polled = [ringed for ringed in rings if ringed.ring <= _POLLED_RINGS]
    later = [ringed for ringed in rings if ringed.ring > _POLLED_RINGS]
    return [
        *sheet.section("hospitals", fields, polled, remark=remark, spare_rows=spare_rows),
        *sheet.section("later", fields, later),
    ]


def _preset(category: Category, ringed: RingedHospital) -> Cell:
    """The capacity that the hospital list gives, if it gives one."""
    beds = getattr(ringed.hospital, category)
    if beds is None:
        return [quiet("")]
    return [quiet(f"pre-set {beds}")]


def _to_confirm(sheet: Sheet) -> list[Block]:
    """None is listed without a scene, since a national list would fill pages with sites that are nowhere near."""
    fields: Fields[Hospital] = {
        "hospital": lambda site: [strong(site.title)],
        "phone": lambda site: [Text(site.phone)],
        "why": lambda site: [Text(f"IN USE: {BY_NAME}" if site.is_presumed else site.why)],
    }
    sites = []
    if sheet.point:
        casualties = sheet.board.casualties
        sites = [*casualties.presumed(sheet.point), *casualties.to_confirm(sheet.point)]
    return sheet.section("confirm", fields, sites, remark="kept out of the rings until confirmed, unless marked in use")


def _directory(sheet: Sheet) -> list[Block]:
    fields: Fields[Contact] = {
        "name": lambda contact: [strong(contact.name)],
        "role": lambda contact: [Text(contact.role)],
        "phone": _phones,
        "resources": lambda contact: [Text(contact.resources), quiet(contact.note)],
    }
    contacts = sorted(sheet.op.contacts.values(), key=lambda contact: contact.name.casefold())
    return sheet.section("directory", fields, contacts, spare_rows=0 if contacts else _SPARE_CONTACT_ROWS)
