"""The reading of a command-bar line as a request: which command it is, and the text of each argument."""

import re
from dataclasses import replace

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request, usage_of
from stormdesk.commands.people.words import EVERYDAY_WORDS, FAMILY_WORDS, is_meant
from stormdesk.commands.reading.forms import Form, first_words, forms_beginning, unit_forms
from stormdesk.model.errors import Refusal, Usage
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch import spoken_mayday

_WHEN = r"\[([^\]]*)\]\s*"
_INCIDENT = r"(?i)(mci\d+):?\s+(?!mci\d)"  # says which of several incidents the line is about
_INCIDENT_SPACED = r"(?is)mci\s+(\d+):?\s+(.+)"  # the same, as the screen writes the incident's name
_TO_AN_INCIDENT = r"(?i)(?:assign|send)\s+(?P<units>[^;@]{1,200}?)\s+(?:to\s+(?:the\s+)?)?mci\s?(?P<number>\d*)"
_OPENING_MAYDAY = rf"(?i){spoken_mayday.WORD}(\d*)(?:[\s,.:;!-]+{spoken_mayday.WORD})*(?:[\s,.:;!-]+|$)"
_NEWS_OF_A_CALL = (
    r"(?is)(?P<word>call\s+)?#?(?P<call>\d+[a-z]{0,2})"
    r"(?:\s*[:;,]\s*|\s+(?=(?:is|was|has|now|needs|also|still|just|actually"
    r"|becomes?|became|callers?|reports|says|update\w*|upgraded|downgraded|changed|recoded|turned)\b))"
    r"(?P<news>\S.*)"
)
OVERRIDE = r"(?is)(.+?)[\s;,]+override\b[\s:;]*(\S.*)"
_MOST_WORDS_OF_A_SLIP = 2  # a longer line is radio talk, whose reader gives its own advice

# A Mayday in the text of one of these commands is being called, so it is declared as well.
_REPORTS = ("urgent", "missing", "accounted", "evacuate", "sizeup", "progress", "milestone", "safety", "oos", "news")
# In these groups and commands, a Mayday is only being written about.
_RECORD_KEEPING_GROUPS = ("Mayday", "Review", "Correct", "Set-up")
RECORD_KEEPING_COMMANDS = ("note", "log", "info", "done", "snooze", "waive", "why")


def parse(line: str, op: Operation) -> Request:
    """The request that a line makes. A line that makes none is refused with advice."""
    when, text = split_when(line)
    if not text:
        raise Refusal("Type a command, such as: call wires down @ 12 Oak St")
    request = (
        _after_incident_name(text, when, op)
        or _after_spaced_incident_name(text, when, op)
        or _beginning_with_mayday(text, when, op)
    )
    if request:
        return request
    request = (
        _to_an_incident(text, when, op)
        or _as_news(text, when, op)
        or _with_override(text, when, op)
        or _read(text, when, op)
    )
    if request and request.command.name == "no-answer" and _is_a_party(request.values["call"], op):
        request = Request(COMMANDS["tried"], {"party": request.values["call"]}, when)
    if spoken_mayday.mentions_mayday(text):
        return _with_mayday(request, text, when, op)
    if request is None:
        raise _not_understood(text, op)
    return request


def split_when(line: str) -> tuple[str, str]:
    """The time in brackets, if any, and the rest of the line."""
    line = line.strip()
    if not line.startswith("["):
        return "", line
    when = re.match(_WHEN, line)
    if when is None:
        raise Refusal("The time needs its closing bracket, as in [1405] E1 onscene.")
    if not when[1].strip():
        raise Refusal("The brackets need a time, as in [1405] E1 onscene.")
    return when[1], line[when.end() :]


def _with_values(request: Request, **values: str) -> Request:
    return replace(request, values=request.values | values)


# Lines with a meaning of their own


def _after_incident_name(text: str, when: str, op: Operation) -> Request | None:
    """Reads "mci2 count 5 2 2" as a count for MCI 2."""
    name = re.match(_INCIDENT, text)
    if name is None:
        return None
    request = parse(text[name.end() :], op)
    return replace(_with_values(request, incident=name[1]), when=when or request.when)


def _after_spaced_incident_name(text: str, when: str, op: Operation) -> Request | None:
    """Reads "mci 2 count 5 2 2" as a count for MCI 2, but leaves "mci 2 bus crash" to open a new incident."""
    if not op.incidents:
        return None
    spaced = re.fullmatch(_INCIDENT_SPACED, text)
    if spaced is None:
        return None
    number, rest = spaced.groups()
    # One past the last incident is a slip, and is refused later. A larger number is a count of victims.
    incident_numbers = [incident.number for incident in op.incidents.values()] + [len(op.incidents) + 1]
    if number not in map(str, incident_numbers):
        return None
    request = _read(rest, when, op)
    if request is None or "incident" not in request.command.parameters:
        return None
    return _with_values(request, incident=f"mci{number}")


def _to_an_incident(text: str, when: str, op: Operation) -> Request | None:
    """Reads "assign M4 mci1", which has an incident where a call would be."""
    assigning = re.fullmatch(_TO_AN_INCIDENT, text) if op.incidents else None
    if assigning is None:
        return None
    return Request(COMMANDS["commit"], {"units": assigning["units"], "incident": assigning["number"]}, when)


def _is_a_party(name: str, op: Operation) -> bool:
    """During an incident, "no answer hazmat" is about the call-down list. Every call's number has a digit."""
    return bool(op.incidents) and not any(map(str.isdigit, name))


def _with_override(text: str, when: str, op: Operation) -> Request | None:
    """Reads a line that ends in "override REASON", if its command takes an override."""
    overriding = re.fullmatch(OVERRIDE, text)
    if overriding is None:
        return None
    request = _read(overriding[1], when, op)
    if request is None or "override" not in request.command.parameters:
        return None
    return _with_values(request, override=overriding[2])


def _as_news(text: str, when: str, op: Operation) -> Request | None:
    """Reads "call 2 is now a structure fire" as news of call 2, but leaves "call 2 trees down" to be a new call."""
    news = re.fullmatch(_NEWS_OF_A_CALL, text)
    if news is None or not op.numbered(news["call"]):
        return None
    command = None if news["word"] else _read(text, when, op)
    if command and ("unit" not in command.values or op.unit_named(command.values["unit"])):
        return None
    if "@" in text and not re.match(r"(?i)is (now |actually )?@", news["news"]):
        return None
    return Request(COMMANDS["news"], {"call": news["call"], "news": news["news"]}, when)


# Lines with a Mayday in them


def _beginning_with_mayday(text: str, when: str, op: Operation) -> Request | None:
    """Reads a line that opens with the word, however often it is said. In "mayday2" the number says which Mayday."""
    opening = re.match(_OPENING_MAYDAY, text)
    if opening is None:
        return None
    request = _read(f"mayday {text[opening.end() :]}".strip(), when, op)
    if request is None:
        return None
    return _with_values(request, mayday=opening[1])


def _with_mayday(request: Request | None, text: str, when: str, op: Operation) -> Request:
    """Reads a line with "mayday" somewhere after its start. `request` is what the line would otherwise mean."""
    if request and _is_record_keeping(request):
        return request
    step = _step_of_a_units_mayday(text, when, op)
    if step:
        return step
    if not spoken_mayday.calls_mayday(text):
        if request is None:
            raise Refusal("That does not declare a Mayday. Write: mayday, or mayday over, or log and your words.")
        return request
    heard = spoken_mayday.heard_in(text)
    if request and _keeps_its_meaning(request):
        return replace(request, mayday_heard=heard, always_declares_mayday=request.command.name in _REPORTS)
    heard = re.sub(r"(?i)^(call|declare)( an?)?\b\s*", "", heard)
    return Request(COMMANDS["mayday"], {"heard": heard}, when)


def _is_record_keeping(request: Request) -> bool:
    return request.command.name in RECORD_KEEPING_COMMANDS or request.command.group in _RECORD_KEEPING_GROUPS


def _step_of_a_units_mayday(text: str, when: str, op: Operation) -> Request | None:
    """Reads "t9 mayday over" as a step in the Mayday that T9 called."""
    parts = spoken_mayday.around_mayday(text)
    if parts is None:
        return None
    before, after = parts
    unit = op.unit_named(before)
    if unit is None:
        return None
    step = _read(f"mayday {after}".strip(), when, op)
    if step is None or step.command.name == "mayday":
        return None
    if step.command.name == "mayday-another":
        step = _with_values(step, heard=f"{unit.name} {step.values.get('heard', '')}")
    numbers = [mayday.number for mayday in op.maydays_in_force() if key_of(mayday.unit) == unit.key]
    return _with_values(step, mayday=numbers[-1] if numbers else "")


def _keeps_its_meaning(request: Request) -> bool:
    """Whether "mayday" is only in the free text of a command that would stand without it."""
    if request.command.name == "call":
        return "address" in request.values or not spoken_mayday.calls_mayday(request.values.get("nature", ""))
    for name, text in request.values.items():
        if spoken_mayday.mentions_mayday(text):
            parameter = request.command.parameters[name]
            if parameter.type is not str or parameter.word:
                return False
    return True


# Matching a line to a form


def _first_word(text: str) -> str:
    return re.split(r"[\s@;,:!]", text, maxsplit=1)[0].casefold()


def _read(text: str, when: str, op: Operation) -> Request | None:
    """The request of the first form that the text fits.

    A unit's name may begin like a command ("Unit 5"), and two commands may share a first word ("send"). Then a form
    with a unit fits only if that unit is on the board.
    """
    word_forms = _forms_to_try(text, op)
    word_is_shared = len({form.command.name for form in word_forms}) > 1
    with_unknown_unit: tuple[Form, dict[str, str]] | None = None
    for form in (*unit_forms(), *word_forms):
        match = form.pattern.fullmatch(text)
        if match is None:
            continue
        values = {name: value for name, value in match.groupdict().items() if value}
        unit_name = values.get("unit", "")
        if form.begins_with_unit and word_forms:
            # Another spelling of a unit's name never takes a line from the command that it begins like.
            fits = key_of(unit_name) in op.units
        elif form.begins_with_unit or (word_is_shared and "{unit}" in form.words):
            fits = op.unit_named(unit_name) is not None
        else:
            fits = True
        if fits:
            return Request(form.command, _mended(values, op), when)
        if form.begins_with_unit != bool(word_forms):
            with_unknown_unit = with_unknown_unit or (form, values)
    if with_unknown_unit is None:
        return None
    # The command will say that there is no such unit, which helps more than "not a command".
    form, values = with_unknown_unit
    if word_forms and not all("{unit}" in word_form.words for word_form in word_forms):
        return None
    return Request(form.command, _mended(values, op), when)


def _forms_to_try(text: str, op: Operation) -> list[Form]:
    """A line that only begins like "trapped 6" is read as though no command began with that word."""
    word = _first_word(text)
    if word not in EVERYDAY_WORDS:
        return forms_beginning(word)
    for form in forms_beginning(word):
        match = form.pattern.fullmatch(text)
        if match and is_meant(text, match.groupdict(), op):
            return [form]
    return []


def _mended(values: dict[str, str], op: Operation) -> dict[str, str]:
    """Swap the unit and the call in "assign 3 E1", and refuse a time that lacks its brackets."""
    unit_name = key_of(values.get("unit", ""))
    if not unit_name or op.unit_named(unit_name):
        return values
    if op.unit_named(values.get("call", "")):
        return values | {"unit": values["call"], "call": values["unit"]}
    timed = re.fullmatch(r"(\d\d?:?\d\d) (.+)", unit_name)
    if timed:
        unit = op.unit_named(timed[2])
        if unit:
            raise Refusal(f"A time goes in brackets, as in: [{timed[1]}] {unit.name} onscene")
    return values


# Advice for a line that fits no form


def _not_understood(text: str, op: Operation) -> Refusal:
    first_word = _first_word(text)
    usual_forms: dict[str, str] = {}
    for form in forms_beginning(first_word):
        usual_forms.setdefault(form.command.name, form.words)
    if usual_forms:
        usages = dict.fromkeys(map(usage_of, usual_forms.values()))
        advice = f"Write: {' or '.join(usages)}"
        if first_word not in EVERYDAY_WORDS or first_word in FAMILY_WORDS:
            return Usage(advice)
        if op.incidents:
            return Refusal(advice)
        return Refusal(f"There is no incident. To take a call, write: call {brief(text, 30)} @ ADDRESS")
    if len(text.split()) > _MOST_WORDS_OF_A_SLIP:
        return Refusal(f'"{brief(text, 30)}" is not a command.')
    unit = _opening_unit(text, op)
    if unit:
        return Refusal(f"After {unit.name}, write one of: {', '.join(_words_after_a_unit(op))}.")
    return Refusal(f'"{brief(first_word, 30)}" is not a command or a unit. {_hint(first_word, text)}')


def _opening_unit(text: str, op: Operation) -> Unit | None:
    words = text.split()
    for count in range(len(words), 0, -1):
        unit = op.unit_named(" ".join(words[:count]))
        if unit:
            return unit
    return None


def _words_after_a_unit(op: Operation) -> list[str]:
    usual_forms = [command.words[0] for command in COMMANDS.values() if command.offered(op.policy)]
    return list(dict.fromkeys(words.split()[1] for words in usual_forms if words.startswith("{")))


def _hint(first_word: str, text: str) -> str:
    from rapidfuzz import fuzz, process  # slow to import, and wanted only for a mistake

    close = process.extractOne(first_word, first_words(), scorer=fuzz.ratio, score_cutoff=70)
    if close:
        return f'Did you mean "{close[0]}"?'
    nature = brief(text, 30).split("@")[0]
    hint = " ".join(f"To take a call, write: call {nature} @ ADDRESS".split())
    if "@" not in text:
        hint += ". F1, or `stormdesk commands`, lists every command."
    return hint
