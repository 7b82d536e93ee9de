"""The words that fill a script's blanks."""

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
from stormdesk.model.units.unit_types import said_sign
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.natures import natures_of

DESK_BLANKS = ("dispatch", "agency", "time", "at")
SCENE_BLANKS = ("box", "cross", "place", "what", "units", "command", "hail", "channel")
_OPTIONAL = re.compile(r"\[([^\[\]]*\$[^\[\]]*)\]")


def fill(words: str, details: Mapping[str, str]) -> str:
    """A part in square brackets that has a blank is left out when the blank is empty."""
    parts = (text for text, needs in _parts(words) if all(map(details.get, needs)))
    return " ".join(Template("".join(parts)).safe_substitute(details).split())


@lru_cache(maxsize=1024)
def _parts(words: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    pieces = enumerate(_OPTIONAL.split(words))
    return tuple((text, tuple(Template(text).get_identifiers()) if place % 2 else ()) for place, text in pieces)


def hail(called: str, policy: Policy) -> str:
    return fill(policy.radio.hail, {"called": called, "caller": policy.radio.dispatch})


def signs(names: Iterable[str], op: Operation) -> str:
    units = ((name, op.units.get(key_of(name))) for name in dict.fromkeys(names))
    return ", ".join(said_sign(unit, op.policy.units) if unit else name for name, unit in units)


def desk_words(op: Operation, policy: Policy) -> dict[str, str]:
    return {"dispatch": policy.radio.dispatch, "agency": op.setup.agency or "the fire department"}


def scene_words(scene: CallProcedure) -> dict[str, str]:
    call, box = scene.call, scene.box
    address = re.sub(r"\(?-?\d+\.\d{3,}[, ]+-?\d+\.\d{3,}\)?", "", call.address[:300]).strip(" ,") or call.address
    return {
        "address": address or "an address not yet known",
        "box": box.number if box else "",
        "cross": scene.marks.text(MarkKind.CROSS) or (box.cross if box else ""),
        "place": ", ".join(filter(None, (f"Box {box.number}" if box else "", address))) or f"call {call.number}",
        "what": said_nature(scene),
        "units": signs((each.unit for each in call.working), scene.op),
        "command": scene.command_name,
        "hail": hail(scene.command_name, scene.policy),
        "channel": scene.marks.text(MarkKind.CHANNEL),
    }


def dispatcher_of(entry: Entry | None) -> str:
    """Whoever was at the desk, as they sign off."""
    name = entry.operator if entry else ""
    return f"dispatcher {name}" if name and "dispatch" not in name.casefold() else name


def said_nature(scene: CallProcedure) -> str:
    words = _nature_words(scene)
    says_so = CallFinding.EXTINGUISHED in scene.account_of(words).findings
    if CallFinding.EXTINGUISHED in scene.account.findings and not scene.level and not says_so:
        return f"extinguished {_in_a_sentence(words)}"
    return words


def _nature_words(scene: CallProcedure) -> str:
    """As it was given, but a code is said in plain words and an upgrade by its name. What its notes show
    it to be comes first."""
    given, coded = scene.call.nature, natures_of(scene.policy).coded(scene.call.nature, scene.call.call_type)
    if scene.level and scene.worked.alarm:
        return _in_a_sentence(scene.worked.name)
    if scene.graver_than_given:
        first = _in_a_sentence(coded.name) if coded else brief(given, 120)
        name = _in_a_sentence(scene.stated.name)
        graver = f"working {name}" if scene.level else name
        return f"{graver} ({first})" if first else graver
    if scene.level and not (coded and coded.alarm > 1):
        return f"working {_in_a_sentence(coded.name) if coded else brief(given, 120) or 'incident'}"
    if coded and (coded.alarm > 1 or squeezed(given) != squeezed(coded.name)):
        return _in_a_sentence(scene.nature.name if coded.alarm > 1 and scene.nature.name else coded.name)
    return brief(given, 120) or "an unknown problem"


def _in_a_sentence(name: str) -> str:
    first = name.partition(" ")[0]
    return name[:1].lower() + name[1:] if first == first.capitalize() else name
