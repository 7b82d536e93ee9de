"""Command-bar lines, read against the declarations."""

import re
from dataclasses import replace
from functools import cache

from rapidfuzz import fuzz, process

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command, Parameter, Request, usage_of
from stormdesk.model.errors import Refusal, Usage
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.rules.dispatch import spoken_mayday

_WHEN = re.compile(r"\[([^\]]*)\]\s*")
_INCIDENT = re.compile(r"(mci\d+):?\s+(?!mci\d)", re.IGNORECASE)  # which of several the line is about
_INCIDENT_SPACED = re.compile(r"mci\s+(\d+):?\s+(.+)", re.IGNORECASE | re.DOTALL)  # as the screen writes its name
FORMS = [(command, words) for command in COMMANDS.values() for words in command.words]
_ABOUT_UNITS = [(command, words) for command, words in FORMS if words.startswith("{")]
_MAYDAY = re.compile(rf"{spoken_mayday.WORD}(\d*)(?:[\s,.:;!-]+{spoken_mayday.WORD})*(?:[\s,.:;!-]+|$)", re.IGNORECASE)
_NEWS_OF_A_CALL = re.compile(
    r"(?P<word>call\s+)?#?(?P<call>\d+[a-z]{0,2})(?:\s*[:;,]\s*|\s+(?=(?:is|was|has|now|needs|also|still|just|actually"
    r"|becomes?|became|callers?|reports|says|update\w*|upgraded|downgraded|changed|recoded|turned)\b))(?P<news>\S.*)",
    re.IGNORECASE | re.DOTALL,
)
# A Mayday in one of these is being called. In any other command's text it is only being written about.
_REPORTS = ("urgent", "missing", "accounted", "evacuate", "sizeup", "progress", "milestone", "safety", "oos", "news")
_ABOUT_THE_RECORD = ("Mayday", "Review", "Correct", "Set-up")  # the groups in which the word is never a call for help
_NOTES = ("note", "log", "info", "done", "snooze", "waive", "why")
_OVERRIDE = re.compile(r"(.+?)[\s;,]+override\b[\s:;]*(\S.*)", re.IGNORECASE | re.DOTALL)


def split_when(line: str) -> tuple[str, str]:
    """The time in brackets, if any, and the rest."""
    line = line.strip()
    if when := _WHEN.match(line):
        if not when[1].strip():
            raise Refusal("The brackets need a time, as in [1405] E1 onscene.")
        return when[1], line[when.end() :]
    if line.startswith("["):
        raise Refusal("The time needs its closing bracket, as in [1405] E1 onscene.")
    return "", line


def parse(line: str, op: Operation) -> Request:
    when, text = split_when(line)
    request: Request | None
    if aimed := _INCIDENT.match(text):
        request = parse(text[aimed.end() :], op)
        return replace(request, values=request.values | {"incident": aimed[1]}, when=when or request.when)
    if request := _about_an_incident(text, when, op):
        return request
    if (called := _MAYDAY.match(text)) and (request := _read(f"mayday {text[called.end() :]}".strip(), when, op)):
        return Request(request.command, request.values | {"mayday": called[1]}, when)
    if not text:
        raise Refusal("Type a command, such as: call wires down @ 12 Oak St")
    request = _as_news(text, when, op) or _with_override(text, when, op) or _read(text, when, op)
    if request and request.command.name == "no-answer" and _is_a_party(request.values["call"], op):
        request = Request(COMMANDS["tried"], {"party": request.values["call"]}, when)
    if spoken_mayday.mentions_mayday(text):
        return _with_mayday(request, text, when, op)
    if request is None:
        raise _not_understood(text, op)
    return request


def _about_an_incident(text: str, when: str, op: Operation) -> Request | None:
    """ "mci 2 count 5 2 2" is a count for MCI 2, where "mci 2 bus crash" is a new incident with two victims."""
    spaced = _INCIDENT_SPACED.fullmatch(text)
    if spaced is None or not op.incidents:
        return None
    # One past the last is a slip, and is refused. A larger number is a count of victims.
    if spaced[1] not in (str(len(op.incidents) + 1), *(str(each.number) for each in op.incidents.values())):
        return None
    request = _read(spaced[2], when, op)
    if request is None or "incident" not in request.command.parameters:
        return None
    return replace(request, values=request.values | {"incident": f"mci{spaced[1]}"})


def _is_a_party(name: str, op: Operation) -> bool:
    """During an incident, "no answer hazmat" is about the call-down list. A call's numbers all have a digit."""
    return bool(op.incidents) and not any(map(str.isdigit, name))


def _with_override(text: str, when: str, op: Operation) -> Request | None:
    overriding = _OVERRIDE.fullmatch(text)
    request = _read(overriding[1], when, op) if overriding else None
    if overriding and request and "override" in request.command.parameters:
        return Request(request.command, request.values | {"override": overriding[2]}, when)
    return None


def _as_news(text: str, when: str, op: Operation) -> Request | None:
    """ "call 2 is now a structure fire" is about call 2, where "call 2 trees down" is a new call."""
    news = _NEWS_OF_A_CALL.fullmatch(text)
    if news is None or not op.numbered(news["call"]) or (not news["word"] and _read(text, when, op)):
        return None
    if "@" in text and not re.match(r"(?i)is (now |actually )?@", news["news"]):
        return None
    return Request(COMMANDS["news"], {"call": news["call"], "news": news["news"]}, when)


def _with_mayday(request: Request | None, text: str, when: str, op: Operation) -> Request:
    """A line with the word somewhere after its start. `request` is what it would otherwise mean."""
    if request and (request.command.name in _NOTES or request.command.group in _ABOUT_THE_RECORD):
        return request
    parts = spoken_mayday.around_mayday(text)
    if parts and (unit := op.unit_named(parts[0])):
        step = _read(f"mayday {parts[1]}".strip(), when, op)
        if step and step.command.name != "mayday":  # "t9 mayday over"
            own = [each.number for each in op.maydays_in_force() if key_of(each.unit) == unit.key]
            named = (
                {"heard": f"{unit.name} {step.values.get('heard', '')}"}
                if step.command.name == "mayday-another"
                else {}
            )
            return Request(step.command, step.values | named | {"mayday": "".join(own[-1:])}, when)
    if not spoken_mayday.calls_mayday(text):
        if request is None:
            raise Refusal("That does not declare a Mayday. Write: mayday, or mayday over, or log and your words.")
        return request
    heard = spoken_mayday.heard_in(text)
    if request and _keeps_its_meaning(request, op):
        return replace(request, or_mayday=heard, and_mayday=request.command.name in _REPORTS)
    return Request(COMMANDS["mayday"], {"heard": re.sub(r"(?i)^(call|declare)( an?)?\b\s*", "", heard)}, when)


def _keeps_its_meaning(request: Request, op: Operation) -> bool:
    """Whether the word is in the free text of a command that stands without it."""
    if request.command.name == "call":
        return "address" in request.values or not spoken_mayday.calls_mayday(request.values.get("nature", ""))
    parameters = request.command.parameters
    holding = (parameters[name] for name, text in request.values.items() if spoken_mayday.mentions_mayday(text))
    return all(each.type is str and not each.word for each in holding)


def _first(text: str) -> str:
    return re.split(r"[\s@;,:!]", text, maxsplit=1)[0].casefold()


def _read(text: str, when: str, op: Operation) -> Request | None:
    """A unit's name may begin like a command ("Unit 5"), and two commands may share a word ("send"). Then only a unit
    on the board counts."""
    first = _first(text)
    named = [(command, words) for command, words in FORMS if words.split()[0] == first]
    shared = len({command.name for command, _ in named}) > 1
    stranger = None
    for command, words in (*_ABOUT_UNITS, *named):
        if found := _pattern(command.name, words).fullmatch(text):
            values = {name: text for name, text in found.groupdict().items() if text}
            needs_known = words.startswith("{") or (shared and "{unit}" in words)
            if not needs_known or _is_unit(found["unit"] or "", op, exactly=bool(named) and words.startswith("{")):
                return Request(command, _mended(values, op), when)
            stranger = stranger or (None if named else (command, values))
    return Request(stranger[0], _mended(stranger[1], op), when) if stranger else None


def _is_unit(name: str, op: Operation, exactly: bool) -> bool:
    """Another spelling of a unit's name never takes a line from the command that it begins like."""
    return key_of(name) in op.units if exactly else op.unit_named(name) is not None


def _mended(values: dict[str, str], op: Operation) -> dict[str, str]:
    """`assign 3 E1` can mean only one thing, and so can a time that lacks its brackets."""
    unit = key_of(values.get("unit", ""))
    if unit and not op.unit_named(unit):
        if op.unit_named(values.get("call", "")):
            return values | {"unit": values["call"], "call": values["unit"]}
        if (timed := re.fullmatch(r"(\d\d?:?\d\d) (.+)", unit)) and (meant := op.unit_named(timed[2])):
            raise Refusal(f"A time goes in brackets, as in: [{timed[1]}] {meant.name} onscene")
    return values


def _not_understood(text: str, op: Operation) -> Refusal:
    first = _first(text)
    if named := [(command, words) for command, words in FORMS if words.split()[0] == first]:
        usages = dict.fromkeys(usage_of(words) for command, words in named if words == _usual(command, first))
        return Usage(f"Write: {' or '.join(usages)}")
    openings = (" ".join(text.split()[:count]) for count in range(6, 0, -1))
    if unit := next(filter(None, map(op.unit_named, openings)), None):
        usual = (command.words[0] for command in COMMANDS.values() if command.offered(op.policy))
        verbs = dict.fromkeys(words.split()[1] for words in usual if words.startswith("{"))
        return Refusal(f"After {unit.name}, write one of: {', '.join(verbs)}.")
    close = process.extractOne(first, first_words(), scorer=fuzz.ratio, score_cutoff=70)
    if close:
        hint = f'Did you mean "{close[0]}"?'
    else:
        hint = f"To take a call, write: call {brief(text, 30).split('@')[0].strip()} @ ADDRESS"
        hint += "" if "@" in text else ". F1, or `stormdesk commands`, lists every command."
    return Refusal(f'"{brief(first, 30)}" is not a command or a unit. {" ".join(hint.split())}')


def _usual(command: Command, first: str) -> str:
    return next(words for words in command.words if words.split()[0] == first)


def first_words() -> list[str]:
    return list(dict.fromkeys(words.split()[0] for _, words in FORMS if not words.startswith("{")))


def _value_pattern(parameter: Parameter) -> str:
    if parameter.arg.pattern:
        return parameter.arg.pattern
    if parameter.word:
        return r"[^\s;]++"
    return ".+?" if parameter.required else ".*?"


@cache
def _pattern(name: str, words: str) -> re.Pattern[str]:
    parameters = COMMANDS[name].parameters
    parts: list[str] = []
    gap, after_word = "", False
    for token in re.findall(r"\{\w+\}|[\[\];@]|[^\s\[\]]+", words):
        if token in "[]":
            parts.append("(?:" if token == "[" else ")?")
        elif token in ";@":
            # After a single word, the semicolon before free text can be left out.
            parts.append(r"(?:\s*+;|\s|$)" if after_word and token == ";" else rf"\s*+{token}")
            gap = r"\s*+"
        elif token.startswith("{"):
            parameter = parameters[token[1:-1]]
            free_text = not parameter.word and after_word and gap == r"\s++"
            value = _value_pattern(parameter)
            lenient = free_text and ";" not in words.partition(token)[2]
            parts.append((r"(?:\s*+;\s*+|\s++)" if lenient else gap) + f"(?P<{parameter.name}>{value})")
            gap, after_word = r"\s++", parameter.word
        else:
            parts.append(gap + re.escape(token).replace(";", r"\s*+;"))
            gap, after_word = (r"\s*+" if token.endswith(";") else r"\s++"), True
    return re.compile("".join(parts), re.IGNORECASE | re.DOTALL)
