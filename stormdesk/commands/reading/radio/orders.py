"""The requests that a line makes, gathered a clause at a time."""

from collections.abc import Sequence
from typing import TypeVar

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.radio.call_names import Named
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.readings import Reading
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, spoken, with_detail
from stormdesk.model.units.unit import Unit

Option = TypeVar("Option")

# How a choice is worded. A command that is not here is worded by its label.
_WORDS = {
    "call": "new call: {nature} at {address}",
    "note": "note on call {call}",
    "news": "note on call {call}",
    "assign": "send {unit} to call {call}",
    "divert": "divert {unit} to call {call}",
    "unassign": "take {unit} off call {call}",
    "close": "close call {call}",
    "cancel": "cancel call {call}",
    "hold": "hold call {call}",
    "priority": "make call {call} {priority}",
    "same": "call {call} repeats {first}",
    "crew": "{unit} has a crew of {who}",
    "road-close": "close the road at {where}",
    "mayday": "declare a MAYDAY",
}
_ASKS = ("need", "needs", "requesting", "requests", "request", "wants")
_WORDS_OF_UNITS = ("apparatus", "rig-word", "ambulance", "tanker")
_STATUSES = ("enroute", "onscene", "clear", "available", "oos")


class Unread(Refusal):
    """A line of which nothing could be made."""


class Orders:
    """One reading of a line, as it is built. Where a line has several, it is built again with each `pick`."""

    def __init__(self, line: Line, when: str, pick: int = 0) -> None:
        self.line = line
        self.requests: list[Request] = []
        self.when = when  # of the clause in hand
        self.doubt: Refusal | None = None
        self.options = 1  # how many readings there are
        self.units: list[Unit] = []  # what the last clause was about
        self.calls: list[str] = []  # the same, by their numbers
        self.new_calls = 0
        self._pick = pick
        self._chosen = ""
        self._moved: dict[str, str] = {}  # for each unit that the line has sent or freed, the call that it is now on

    def add(self, command: str, **values: str) -> None:
        given = {name: text for name, text in values.items() if text}
        self.requests.append(Request(COMMANDS[command], given, self.when))

    def note(self, calls: Sequence[str], words: str) -> None:
        if words:
            for number in dict.fromkeys(filter(None, calls)):
                self.add("note", call=number, text=words)

    def report(self, units: Sequence[Unit], calls: Sequence[str], words: str) -> None:
        """Note a unit's words under its name, so that nobody is asked to tell that crew of them."""
        line = self.line
        if len(units) == 1 and words and not any(line.says(at, "source") for at in range(line.size)):
            words = f"{units[0].name}: {words}"
        self.note(calls, words)
        if words and len(calls) == 1 and calls[0] and _asks_for_an_ambulance(line.with_text(words)):
            self.add("special", call=calls[0], needs="1 ambulance")

    def has(self, command: str, **values: str) -> bool:
        """Whether the line has already made such a request."""
        alike = (request for request in self.requests if request.command.name == command)
        return any(values.items() <= request.values.items() for request in alike)

    @property
    def only_notes(self) -> bool:
        return all(request.command.name in ("note", "news") for request in self.requests)

    def call_of(self, unit: Unit) -> str:
        """The number of the call that the unit is on, after what the line has said so far. Empty if it is on none."""
        if unit.key in self._moved:
            return self._moved[unit.key]
        return self.line.op.number_of(unit.current.call) if unit.current else ""

    def move(self, unit: Unit, number: str) -> None:
        self._moved[unit.key] = number

    def ask(self, why: str | Refusal) -> None:
        """Make this reading only an offer."""
        self.doubt = self.doubt or (Refusal(why) if isinstance(why, str) else why)

    def choose(self, options: Sequence[Option], why: str) -> Option:
        """The option that this reading takes. Only the first of a line's questions gives it further readings."""
        if len(options) == 1:
            self.ask(why)
            return options[0]
        if self.options > 1:
            return options[self._pick if str(self.doubt) == why else 0]
        self.options = len(options)
        self.doubt = Refusal(why)
        return options[self._pick]

    def numbers(self, named: Named) -> list[str]:
        """The calls that some words mean."""
        words = brief(self.line.words(named.start, named.end), 40)
        if named.one_of and not named.calls:
            raise Refusal(f'"{words}" fits {named.one_of} open calls. Give the number of one.')
        if named.one_of:
            call = self.choose(named.calls, f'"{words}" fits {named.one_of} open calls.')
            self._chosen = brief(call.summary, 40)
            return [call.number]
        return [call.number for call in named.calls]

    def is_a_threat(self, words: str) -> bool:
        verdict = self.line.board.triage.read_note("", words) if words else None
        if verdict is None or verdict.priority is not Priority.HIGH:
            return False
        said = self.line.with_text(words)
        is_of_units = bool(said.trouble) and all(said.says(at, *_WORDS_OF_UNITS) for at in said.trouble)
        asks_for_one = any(said.word(at) != "waiting" for at in said.find(0, said.size, "request", "send"))
        asks_for_one = asks_for_one and not all(said.says(at, "rig-word") for at in said.trouble)
        return not is_of_units or asks_for_one or bool(said.find(0, said.size, "distress"))

    def reading(self) -> Reading:
        words = ", then ".join(map(_in_words, self.requests))
        return Reading(tuple(self.requests), with_detail(words[:1].upper() + words[1:], self._chosen))


def _asks_for_an_ambulance(line: Line) -> bool:
    """A crew's "needs an ambulance" must become a duty. "Needs a truck" is too often about a tow truck."""
    for at in range(line.size):
        if line.word(at) in _ASKS and line.word(at + 1) in ("a", "an", "als", "bls", "ems"):
            end = line.says(at + 2, "ambulance") or (at + 2 if line.word(at + 1) == "ems" else 0)
            is_stated = hedge_in(line, max(0, at - 2), at) in ("", "later") and not line.find(0, line.size, "condition")
            if end and is_stated and not line.means(end, "later") and line.word(end) not in ("bag", "kit", "call"):
                return True
    return False


def reading_of(request: Request) -> Reading:
    words = _in_words(request)
    return Reading((request,), words[:1].upper() + words[1:])


def _in_words(request: Request) -> str:
    name = request.command.name
    values = {key: brief(request.values.get(key, ""), 30) for key in request.command.parameters}
    if name in _WORDS:
        return _WORDS[name].format_map(values).removesuffix(" at ")
    if name in _STATUSES:
        return f"{values['unit']} {spoken(name)}"
    subject = values.get("unit") or values.get("calls") or values.get("call", "")
    if subject and "unit" not in request.values:
        subject = f"call {subject}"
    return with_detail(request.command.label, subject)
