"""The words that fill the blanks of a radio script."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from string import Template

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import Entry
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit_types import spoken_sign
from stormdesk.rules.dispatch.call_procedure import SECOND_ALARM, CallProcedure
from stormdesk.rules.dispatch.natures.lookup import natures_of
from stormdesk.rules.places.wording import with_its_choice

DESK_BLANKS = ("dispatch", "agency", "time", "at")
SCENE_BLANKS = ("box", "cross", "place", "what", "units", "command", "hail", "channel")
_OPTIONAL_PART = re.compile(r"\[([^\[\]]*\$[^\[\]]*)\]")
_COORDINATES = r"\(?-?\d+\.\d{3,}[, ]+-?\d+\.\d{3,}\)?"
_LONGEST_ADDRESS = 300
_LONGEST_NATURE = 120


def fill(words: str, details: Mapping[str, str]) -> str:
    """The script with its $blanks filled. A part in square brackets is left out when a blank in it is empty."""
    parts = (text for text, required in _parts(words) if all(map(details.get, required)))
    filled = Template("".join(parts)).safe_substitute(details)
    return " ".join(filled.split())


@lru_cache(maxsize=1024)
def _parts(words: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """Each part of a script, with the blanks that it is left out without."""
    parts = []
    for place, text in enumerate(_OPTIONAL_PART.split(words)):
        is_optional = place % 2 == 1  # the split alternates between what is outside and inside brackets
        required = Template(text).get_identifiers() if is_optional else []
        parts.append((text, tuple(required)))
    return tuple(parts)


def hail(called: str, policy: Policy) -> str:
    """How dispatch opens a message to a unit or to command."""
    return fill(policy.radio.hail, {"called": called, "caller": policy.radio.dispatch})


def spoken_call_signs(names: Iterable[str], op: Operation) -> str:
    """The units' call signs as they are said on the radio, each once."""
    spoken = []
    for name in dict.fromkeys(names):
        unit = op.units.get(key_of(name))
        spoken.append(spoken_sign(unit, op.policy.units) if unit else name)
    return ", ".join(spoken)


def dispatcher_of(entry: Entry | None) -> str:
    """Whoever was at the desk, as they sign off."""
    if entry is None or not entry.operator:
        return ""
    if "dispatch" in entry.operator.casefold():
        return entry.operator
    return f"dispatcher {entry.operator}"


def desk_words(op: Operation, policy: Policy) -> dict[str, str]:
    """The blanks that any script can have."""
    return {"dispatch": policy.radio.dispatch, "agency": op.setup.agency or "the fire department"}


def scene_words(procedure: CallProcedure) -> dict[str, str]:
    """The blanks of a script about a call."""
    call = procedure.call
    address = re.sub(_COORDINATES, "", call.address[:_LONGEST_ADDRESS]).strip(" ,") or call.address
    address = with_its_choice(address, call)
    place = address
    box_number = ""
    cross_streets = procedure.marks.text(MarkKind.CROSS)
    box = procedure.box
    if box:
        box_number = box.number
        cross_streets = cross_streets or box.cross
        place = ", ".join(filter(None, (f"Box {box.number}", address)))
    return {
        "address": address or "an address not yet known",
        "box": box_number,
        "cross": cross_streets,
        "place": place or f"call {call.number}",
        "what": spoken_nature(procedure),
        "units": spoken_call_signs((assignment.unit for assignment in call.working), procedure.op),
        "command": procedure.command_name,
        "hail": hail(procedure.command_name, procedure.policy),
        "channel": procedure.marks.text(MarkKind.CHANNEL),
    }


def spoken_nature(procedure: CallProcedure) -> str:
    """What the call is, as it is said on the radio."""
    words = _nature_words(procedure)
    extinguished = CallFinding.EXTINGUISHED in procedure.account.findings and not procedure.level
    if extinguished and CallFinding.EXTINGUISHED not in procedure.account_of(words).findings:
        return f"extinguished {_in_a_sentence(words)}"
    return words


def _nature_words(procedure: CallProcedure) -> str:
    """The nature as it was given, except that a code is said in plain words and an upgrade by its name."""
    if procedure.level and procedure.worked.alarm:
        return _in_a_sentence(procedure.worked.name)
    call = procedure.call
    coded = natures_of(procedure.policy).coded(call.nature, call.call_type)
    as_typed = brief(call.nature, _LONGEST_NATURE)
    decoded = _in_a_sentence(coded.name) if coded else as_typed

    if procedure.graver_than_given:  # what the notes show it to be comes first
        graver = _in_a_sentence(procedure.stated.name)
        if procedure.level:
            graver = f"working {graver}"
        return f"{graver} ({decoded})" if decoded else graver
    if coded and coded.alarm >= SECOND_ALARM:  # "2nd alarm" does not say what is wrong
        return _in_a_sentence(procedure.nature.name or coded.name)
    if procedure.level:
        return f"working {decoded or 'incident'}"
    if coded and squeezed(call.nature) != squeezed(coded.name):
        return decoded
    return as_typed or "an unknown problem"


def _in_a_sentence(name: str) -> str:
    """The name with a small first letter, unless it begins with an abbreviation such as CO."""
    first_word = name.partition(" ")[0]
    if first_word != first_word.capitalize():
        return name
    return name[:1].lower() + name[1:]
