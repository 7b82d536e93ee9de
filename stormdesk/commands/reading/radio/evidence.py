"""Whether words are surely a new call. One that is made in error costs more than a question does."""

from stormdesk.commands.reading.radio.call_names import calls_at
from stormdesk.commands.reading.radio.call_signs import unit_at
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, Location
from stormdesk.commands.reading.radio.name_words import AT, is_listed, is_proper, is_suffix
from stormdesk.commands.reading.radio.routes import marker_end, route_end
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.radio import UNIT_ACTIONS
from stormdesk.rules.triage.phrases import TYPES, Role
from stormdesk.rules.triage.reading import reader_of

_VERBS = ("is", "are", "was", "says", "said", "will")
_NAMES_TROUBLE = (*TYPES, Role.THREAT)
_MOST_WORDS_OF_A_HINT = 3  # as in "wires" or "big oak tree"


def doubt_about_a_call(line: Line, words: range, place: Location, texts: tuple[str, str], is_passed_on: bool) -> str:
    """Why the words should be asked about, or empty if they have a real place, a real trouble and nothing against.

    `texts` are the nature and the note. With `is_passed_on`, they come from dispatch, the police, a caller or a unit.
    """
    others = [at for at in words if not place.start <= at < place.end]
    if any(line.says(at, "not-now") for at in others):
        return "That may not be a call to take now."
    if _tells_of_nothing_wrong(line, others, texts):
        return "That may say that nothing is wrong there."
    if _is_over(line, place):
        return "That may be over."
    if _opens_with_another_town(line, place) or any(_is_another_departments(line, at) for at in others):
        return "That may be another department's call."
    if any(_ends_or_moves_something(line, at) for at in others):
        return "That may be about a unit or an open call."
    if _is_about_what_is_there(line, words.start, place):
        return "That may be about an open call, or say only where something is."
    if line.word(place.start) == "station" and line.is_digits(place.start + 1) and not _is_grave(line, texts):
        return "That may be about the station's own affairs."
    if not _is_a_real_place(line, place):
        return f'"{line.words(place.start, place.end)}" may not be a place.'
    is_exact = _is_exact(line, place)
    if not is_exact and any(_names_an_open_call(line, at) for at in others):
        return "That may be about an open call."
    if not (is_passed_on and is_exact) and not _is_a_real_trouble(line, others, texts, place):
        return "That says where, but not plainly what is wrong."
    return ""


def _tells_of_nothing_wrong(line: Line, others: list[int], texts: tuple[str, str]) -> bool:
    """As "no damage" and "sandbags available" do. A threat to life is a call whatever is beside it."""
    if not any(line.says(at, "all-well", "denial") for at in others):
        return False
    said = line.with_text(texts[0])
    first = min(said.trouble, default=said.size)
    is_denied = said.word(0) in ("no", "not", "nothing", "negative") and first == 1 and not said.says(0, "trouble")
    is_well = any(said.says(at, "all-well") and not hedge_in(said, 0, at) for at in range(said.size))
    if not is_denied and not is_well:
        return False
    return not _is_grave(line, texts) or not line.has_trouble(others)


def _is_grave(line: Line, texts: tuple[str, str]) -> bool:
    nature, note = texts
    return line.board.triage.rank(nature, [note] if note else []).priority is Priority.HIGH


def _is_over(line: Line, place: Location) -> bool:
    """As in "the smoke at 12 Oak St was steam". A new call is told in the present."""
    verb = place.end
    if line.word(verb) not in ("was", "were", "turned") or line.breaks(verb):
        return False
    is_passive = line.word(verb + 1).endswith(("ed", "ing", "en")) and not line.says(verb + 1, "outcome")
    return not is_passive and not line.has_trouble([verb + 1])


def _opens_with_another_town(line: Line, place: Location) -> bool:
    """As in "Easton is on scene of a house fire". A call that is passed on to us has an exact address, or says so."""
    verb = next((at for at in range(1, min(3, place.start)) if line.word(at) in ("is", "has")), 0)
    if not verb or place.kind is Kind.HOUSE or not line.is_unknown(0 if line.word(1) == "county" else verb - 1):
        return False
    if line.says(0, "source") or line.find(0, line.size, "request") or "us" in map(line.word, range(line.size)):
        return False
    is_at_work = line.means(verb + 1, "onscene") or line.word(verb + 1) == "working"
    return bool(is_at_work) or (line.word(1) == "county" and not place.is_exact)


def _is_another_departments(line: Line, at: int) -> bool:
    """As in "Easton FD is working a house fire", unless it asks for help."""
    is_at_work = line.word(line.skip(at + 1, "filler")) in ("working", "handling", "on", "at", "out")
    if at == 0 or line.word(at) not in ("fd", "vfd") or not is_at_work:
        return False
    return not line.find(0, line.size, "request", "mutual-aid")


def _is_exact(line: Line, place: Location) -> bool:
    """A mile marker with no road is not."""
    return place.is_exact and marker_end(line, place.start) != place.end


def _ends_or_moves_something(line: Line, at: int) -> bool:
    unit, after = unit_at(line, at)
    if unit and not line.is_digits(at):
        return not line.breaks(after) and bool(line.means(after, *UNIT_ACTIONS)) and not line.means(after, "weak")
    end = line.means(at, "close", "cancel")
    return bool(end) and at not in line.trouble and (line.breaks(end) or line.word(end) in ("it", "that", "to"))


def _is_about_what_is_there(line: Line, start: int, place: Location) -> bool:
    """As in "the fuel is at 12 Oak St" and "Oak is really 83 Oak St"."""
    if line.word(place.start - 2) in ("is", "are") and line.word(place.start - 1) in ("at", "@"):
        return True
    named = calls_at(line, start) if start < place.start else None
    return named is not None and named.by == "street" and line.word(named.end) in ("is", "was", "should")


def _names_an_open_call(line: Line, at: int) -> bool:
    """As "the manhole" does. In "smoke in the basement" the word only says where."""
    if line.word(at) != "the" or line.word(at - 1) in ("in", "into", "from", "off", "over", "across", "under", "of"):
        return False
    named = calls_at(line, at)
    is_first_trouble = not line.has_trouble(range(at)) or bool(line.find(0, at, "source", "passes-on"))
    return named is not None and named.by == "nature" and is_first_trouble


def _is_a_real_place(line: Line, place: Location) -> bool:
    words = range(place.start, place.end)
    if any(route_end(line, at) or marker_end(line, at) or is_suffix(line, at) for at in words):
        return True
    if place.kind in (Kind.LANDMARK, Kind.CROSSING) or is_listed(line, place.start, place.end):
        return True
    if place.kind is Kind.STREET:
        is_led = line.word(place.start - 1) in (*AT, "on", "across") or place.start - 1 in line.trouble
        return is_led or line.breaks(place.end) or len(words) > 1
    if place.kind is Kind.NAME and line.says(place.start, "address", "position"):
        return False
    return any(is_proper(line, at) or line.is_digits(at + 1) for at in words) or place.kind is Kind.HOUSE


def _is_a_real_trouble(line: Line, others: list[int], texts: tuple[str, str], place: Location) -> bool:
    """A misspelling or a mere hint of trouble is enough only at an exact address."""
    has_a_verb = any(line.word(at) in _VERBS for at in others)
    is_said = any(line.says(at, "trouble") and not line.says(at - 1, "denial") for at in others)
    if is_said and (_is_exact(line, place) or not has_a_verb):
        return True
    if others and not _is_exact(line, place) and line.is_unknown(others[0]) and line.word(others[0] + 1) == "has":
        return False  # it may be a neighboring town that has it
    is_exact = _is_exact(line, place)
    is_at_a_house = place.kind is Kind.HOUSE
    nature, note = texts
    reader = reader_of(line.op.policy.triage)
    matches = (*reader.read(nature, is_nature=True).matches, *reader.read(note).matches)
    if any(match.rule.role in _NAMES_TROUBLE and (is_exact or not match.guess) for match in matches):
        return True
    is_short = len(nature.split()) <= _MOST_WORDS_OF_A_HINT and line.has_trouble(others)
    has_several_hints = len(line.trouble.intersection(others)) > 1
    is_all_trouble = bool(others) and others[0] in line.trouble and len(nature.split()) <= 2  # "smoke condition"
    if is_at_a_house and line.has_trouble(others) and not has_a_verb:
        return True
    return not has_a_verb and (is_all_trouble or (is_exact and (is_short or has_several_hints)))


def names_another_trouble(line: Line, words: str, calls: tuple[Call, ...]) -> bool:
    """Whether the words plainly name a type of call that none of these is."""
    reading = reader_of(line.op.policy.triage).read(words, is_nature=True)
    if not any(match.rule.role in TYPES and not match.guess for match in reading.matches):
        return False
    call_type = line.board.triage.rank(words).call_type
    return bool(call_type) and all(call.call_type != call_type for call in calls)
