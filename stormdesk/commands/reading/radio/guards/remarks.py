"""A unit's remark about another call. As a note on the unit's own call, it would have that one ranked again."""

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.radio.call_names import Named, calls_at, is_a_count
from stormdesk.commands.reading.radio.call_signs import units_named
from stormdesk.commands.reading.radio.hedges import CONDITION
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.parts import Parts
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_ASKS = ("ask", "asks", "asking", "asked", "wondering", "wonders", "know", "inquiring")
_ASKED = ("if", "whether", "about", "who", "what", "where", "how")
_DEFINITE = ("the", "that")
_SAYS_WHERE = ("in", "into", "inside", "under", "underneath", "by")  # "pinned under the tree" is the unit's own find


def checked_for_other_calls(line: Line, read: Interpretation) -> Interpretation:
    """The reading as it is, or else a choice of the call that its note goes on."""
    if read.doubt or line.means(0, "note"):
        return read
    notes = [request for request in read.readings[0].requests if request.command.name == "note"]
    units = units_named(line) if notes else []
    if not units:
        return read
    for note in notes:
        own = line.op.numbered(note.values["call"])
        said = line.with_text(note.values["text"])
        named = _other_call(said, own[0]) if len(own) == 1 else None
        if named:
            return _offered(said, read.readings[0], note, named, units[0][0].name)
    return read


def _other_call(said: Line, own: Call) -> Named | None:
    """The other call that a note is about, if the note could change the rank of either."""
    verdict = said.board.triage.read_note(own.nature, said.text)
    if verdict is None:
        return None
    supposed = _supposed_from(said)
    names = [named for named in Parts(said).calls if named.by != "nature"]
    for at in range(said.size):
        named = None if said.means(at, "link") else calls_at(said, at, among=own)
        if named and _is_spoken_of(said, named, own, is_supposed=at >= supposed):
            names.append(named)
    for named in names:
        if own.id in {call.id for call in named.calls} or said.word(named.start - 1) in _SAYS_WHERE:
            continue
        if any(verdict.priority.outranks(call.priority) for call in (own, *named.calls)):
            return named
    return None


def _supposed_from(said: Line) -> int:
    """Where a question, a condition or a plan begins, or the end of the line if it has none."""
    asks = [at for at in range(said.size) if said.word(at) in _ASKS and said.word(at + 1) in _ASKED]
    plans = [at for at in said.find(0, said.size, CONDITION, "plan") if said.word(at) != "can"]  # "can see smoke"
    return min([*asks, *plans], default=said.size)


def _is_spoken_of(said: Line, named: Named, own: Call, is_supposed: bool) -> bool:
    """A crew that "has wires down" has found them, but "the landslide" is one that is known already."""
    if named.by == "number":
        return said.word(named.end) in ("is", "has", "needs") and not is_a_count(said, named)
    if named.by != "nature":
        return False
    is_definite = said.word(named.start) in _DEFINITE
    if not is_definite and (not is_supposed or said.word(named.start - 1) in _DEFINITE):
        return False
    call_type = said.board.triage.rank(said.words(named.start, named.end)).call_type
    if call_type:
        return call_type != own.call_type
    return is_supposed and is_definite


def _offered(said: Line, reading: Reading, note: Request, named: Named, unit: str) -> Interpretation:
    """A threat stays on the Due list until a person has chosen, unless it is only the name of the call asked about."""
    numbers = [*(call.number for call in named.calls), note.values["call"]]
    readings = []
    for number in numbers:
        orders = Orders(said, "")
        moved = Request(COMMANDS["note"], note.values | {"call": number}, note.when)
        orders.requests = [moved if request is note else request for request in reading.requests]
        readings.append(orders.reading())
    words = said.text
    if named.start >= _supposed_from(said) and said.word(named.start) in _DEFINITE:
        words = f"{said.words(0, named.start)} {said.words(named.end, said.size)}"
    is_a_threat = Orders(said, "").is_a_threat(words.removeprefix(f"{unit}:").strip())
    why = Refusal(f'"{brief(said.words(named.start, named.end), 30)}" may be another call than {numbers[-1]}.')
    return Interpretation(tuple(readings), why, free=True, call=numbers[0], unit=unit, threat=is_a_threat)
