"""Lines that fit a strict command only because its free text takes in words that mean something more."""

import re

from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.radio.call_names import calls_at, is_a_count
from stormdesk.commands.reading.radio.call_talk import NO_REASON
from stormdesk.commands.reading.radio.hedges import QUESTION, Hedged, trailing_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.times import time_at
from stormdesk.commands.reading.readings import Interpretation
from stormdesk.commands.units.crew_words import says_member_missing
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import ACTIONS, MILESTONES, PARTIES

# The commands that say something is so, each with its free text and the action whose hedges apply to it.
_STATEMENTS = {
    "close": ("outcome", "close"),
    "close-calls": ("outcome", "close"),
    "cancel": ("reason", "cancel"),
    "hold": ("reason", "hold"),
    "hold-calls": ("reason", "hold"),
    "reopen": ("reason", "reopen"),
    "transfer": ("agency", "send"),
    "working": ("reason", "working"),
    "evacuate": ("reason", "evacuate"),
    "safe": ("who", "safe"),
    "notified": ("party", "notified"),
    "confirmed": ("report", "working"),
    "command": ("name", "command"),
    "has-call": ("who", "send"),
    "mutual-aid": ("agency", "send"),
    "road-close": ("why", "road-close"),
    "oos": ("reason", "oos"),
    "accounted": ("report", "accounted"),
    "covers": ("station", "covers"),
    "transporting": ("to", "transporting"),
    "clear": ("outcome", "clear"),
}
_NEWS_THAT_ACTS = ("no-call", "medevac", "mutual-aid")
_NAMES_WHAT_IT_LEAVES = r"(?i)scene|the scene|of [^,]+,"  # which is no part of a unit's outcome
_ENDINGS = ("close", "cancel", "hold")
_ADDRESS_AFTER_AT = r"(?is).+?\sat\s+(?:\d+[a-z]?\s+(?![ap]\.?m\b)\w|\w[^,]*&)"  # `call` finds such an address itself


def doubt_about(strict: Request, line: Line) -> Refusal | None:
    """Why a strict command should wait, as for "close 2 once the road is open" and "E1 oos?"."""
    name = strict.command.name
    is_asked = line.text.rstrip().endswith("?")
    if name == "news" and is_asked and line.typed(0) != "news":
        return Hedged(QUESTION, line.text)
    if name == "call" and "address" not in strict.values and _says_to_phone(line):
        return Refusal(f'"{brief(line.text, 40)}" may ask for a phone call.')
    if name not in _STATEMENTS:
        return None
    parameter, action = _STATEMENTS[name]
    words = strict.values.get(parameter, "").strip()
    if not words or "override" in strict.values or (name == "accounted" and says_member_missing(words)):
        return None
    begins = line.text.rfind(words)
    start = next((at for at, token in enumerate(line.tokens) if token.start >= begins), line.size)
    is_a_remark = line.next_break(start) < line.size or ";" in line.text
    if is_asked and not is_a_remark:
        return Hedged(QUESTION, line.text)
    kind = trailing_hedge(line, action, start, line.size)
    if kind:
        return Hedged(kind, line.text)
    said = time_at(line, start)
    if said and not said.when and line.word(start) == "at" and said.end == line.size:
        return Hedged("later", line.text)
    house = location_at(line, start - 1) if action in _ENDINGS else None
    if house and house.kind is Kind.HOUSE and house.end == line.size and not calls_at(line, start - 1):
        return Refusal(f'"{line.words(start - 1, line.size)}" may be an address, and no open call is there.')
    return None


def _says_to_phone(line: Line) -> bool:
    """As in "call the power company for 3"."""
    end = line.means(2 if line.word(1) == "the" else 1, *PARTIES)
    if not end or line.has_trouble(range(end, line.size)):
        return False
    is_a_name = line.says(end - 1, "utility", "police") or not line.means(end - 1, *PARTIES)
    return bool(is_a_name) and (end == line.size or bool(line.means(end, "link", "filler")))


def is_read_better(strict: Request, free: Interpretation, line: Line) -> bool:
    """Whether radio talk makes of the line what the command would lose or mistake."""
    name = strict.command.name
    if name == "clear" and not free.readings:
        return True
    if not free.readings or (free.doubt and free.threat and name != "call"):
        return False
    requests = free.readings[0].requests
    if name == "call":
        return _is_more_than_a_call(strict, free, line)
    if _names_another_call(strict, requests[0]):
        return True
    names = {request.command.name for request in requests} - {"note", "news"}
    if name in ("clear", "transporting", "at-hospital"):
        if re.match(_NAMES_WHAT_IT_LEAVES, strict.values.get("outcome", "")):
            return True
        return len(requests) > 1 or names != {name} or requests[0].when != strict.when or bool(free.doubt)
    if name == "unit":  # "unit E1 on scene" would add a unit called "E1 on"
        is_typed = strict.values.get("type", "").casefold() in line.op.policy.units.types
        return not free.doubt and not is_typed and "unit" in requests[0].values and "station" not in strict.values
    if name == "news" and line.typed(0) != "news" and not free.doubt:
        has_a_verb = bool(line.find(0, line.size, *ACTIONS, *MILESTONES, *_NEWS_THAT_ACTS)) or "call" in names
        if len({request.values.get("call") for request in requests}) > 1 and not names:  # "4, 9, 12 all waiting"
            return True
        if not names and requests[0].command.name == "note" and _only_describes(line):
            return True
        if "priority" in names and line.find(0, line.size, "raise", "lower"):
            return True
        return (has_a_verb and bool(names - {"correct", "priority"})) or _corrects(strict, requests[0])
    if name == "cancel" and re.match(r"(?i)(?:and|&)\s+\d", strict.values["reason"]):  # "cancel 3 and 4"
        return sum(request.command is strict.command for request in requests) > 1
    if name == "working":
        return not names.isdisjoint(("priority", "alarm")) or _has_another_subject(strict, requests, line)
    return name in _STATEMENTS and _has_another_subject(strict, requests, line)


def _only_describes(line: Line) -> bool:
    """`news` would take "3 is a 500 gal tank" for a new nature, on a mere guess at its type."""
    is_said = any((line.word(at), line.word(at + 1)) in (("is", "a"), ("is", "an")) for at in (1, 2))
    return is_said and not line.find(0, line.size, "update")


def _corrects(strict: Request, first: Request) -> bool:
    """`news` knows "is at 14 Oak St" and "is high", but would keep "is actually 14 Oak St" as a mere note."""
    return first.command.name == "correct" and not re.search(r"(?i)(?:\bat|@)\s*\d+\b(?! not\b)", strict.values["news"])


def _names_another_call(strict: Request, first: Request) -> bool:
    """In "close 12 Oak St", the 12 is a house's number if a call is open there."""
    alike = first.command.name == strict.command.name and "call" in strict.values
    return alike and first.values.get("call", "").casefold() != strict.values["call"].casefold().lstrip("#0")


def _has_another_subject(strict: Request, requests: tuple[Request, ...], line: Line) -> bool:
    """Whether the free text is a clause of its own. In "cancel 6 E2 on scene" it is only the reason."""
    first, *others = requests
    if first.command.name != strict.command.name.removesuffix("-calls") or ";" in line.text:
        return False
    if first.values.get("reason") == NO_REASON:
        return False
    unit = line.op.unit_named(first.values.get("unit", ""))
    own_call = first.values.get("call", "")
    if unit and unit.current:
        own_call = line.op.number_of(unit.current.call)
    is_set_off = any(line.breaks(at) or line.means(at, "joiner") for at in range(2, line.size))
    for other in others:
        is_listed = other.command is first.command and "unit" not in other.values
        if other.command.name in ("note", "news") or is_listed:
            continue
        has_another_unit = other.values.get("unit") not in (None, first.values.get("unit"))
        has_another_call = other.values.get("call") not in (None, own_call)
        if has_another_unit and "call" in other.values and not has_another_call and first.command.name in _ENDINGS:
            continue
        if has_another_unit and (has_another_call or unit or first.command.name == "reopen"):
            return True
        if is_set_off and (has_another_unit or has_another_call):
            return True
    return False


def _is_more_than_a_call(strict: Request, free: Interpretation, line: Line) -> bool:
    """`call` takes any words at all, so it would make a call with no address out of most talk that begins so."""
    first, *others = free.readings[0].requests
    is_addressed = "address" in strict.values or re.match(_ADDRESS_AFTER_AT, strict.values.get("nature", ""))
    if first.command.name == "call" and is_addressed:
        return not free.doubt and "note" not in strict.values and any("unit" in other.values for other in others)
    if first.command.name == "call" and free.doubt:
        return len(free.readings) > 1 and not free.threat
    if first.command.name == "call":
        return bool(first.values.get("address") or others)
    named = calls_at(line, 0)
    if named is None or "address" in strict.values:
        return False
    counts = is_a_count(line, named) and not line.find(named.end, line.size, "update")
    return not counts and not (free.doubt and free.threat) and all(call.open for call in named.calls)
