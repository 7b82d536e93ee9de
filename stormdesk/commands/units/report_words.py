"""The reading of what follows a unit's report, as in "E1 clear nothing found" or "M2 transporting to Mercy"."""

import re

from stormdesk.commands.reading.denials import NOT_YET, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.rules.dispatch.roll import units_in
from stormdesk.rules.dispatch.spoken_mayday import calls_mayday

_SPAN = r"(?:in|within) (?:about |approx\w* |another |~)?(?:\d|an? |five|ten|fifteen|twenty|thirty|two|half)"
# A denial, a question, a condition or a plan.
_NOT_SO = "|".join(
    (
        NOT_YET,
        r"\bnot (?:yet )?(?:available|in service)\b",
        r"\?|^\W*(?:no|negative)\s*[,;.-]|\b(?:disregard|belay|scratch that|never ?mind|in error|my mistake)\b",
        r"^\W*(?:yet|now what|right|correct|or|is (?:wrong|not)|was (?:wrong|not)|cancel that|denied)\b(?! of way)",
        r"^\W*(?:if|when|once|after|until|till|unless|as soon as|pending|provided|assuming|upon|by|before)\b",
        rf"^\W*(?:{_SPAN}|soon|shortly|momentarily|later|maybe|probably|possibly|i think|almost|eta)",
        r"\b(?:not|\w+n['’]?t|will|should|to) (?:be |yet )?(?:clear(?:ing|ed)?|transport(?:ing)?)\W*(?:yet\W*)?$",
    )
)
_A_PLAN = rf"\b(?:if|when|once|as soon as|shortly|soon|maybe|probably|possibly|{_SPAN})"
_NO_TRIP = rf"{_A_PLAN}|^\W*(?:no|nobody|none|not|0)\b|\b(?:refus\w+|cancel\w*|available|in service)\b"
_OF_THE_PATIENT = r"(?i)(?:\d|one|two|a|an|with|patients?|pts?|als|bls|priority|code|now)\b"
_AFTER_A_PLACE = r"(?i)[,;]|\s(?:eta|code|priority|with|als|bls|emergent|non-?emergent)\b|\sw/|\sw \d"
# As in "clear the tree" and "clear to enter", but not "clear, the tree was removed".
_AN_ORDER = r"(?i)(?:to|for)\b|(?:the|that|a)\b(?!.*\b(?:is|are|was|were|has|had|\w+ed)\b)"
_ANOTHER_STATUS = (
    r"(?i)\b(?:oos|out of service|transporting|(?:en ?route|responding|heading|going|moving)(?: over)? to)\b"
    r"|^\W*(?:and |then |now )*(?:en ?route|responding|on ?scene|(?:send|take|taking|to|next)\b.*\d)"
)
_ITS_CALL = r"(?i)\W*(?:(?:of|from|on|at)\s+)?(?P<word>call\s+|#)?(?P<number>\d+[a-z]?)\b(?P<stop>\s*(?:[,;:.-]|$))?"
_SCENE = r"(?i)^\W*(?:(?:of|from)\s+)?(?:the\s+)?(?:scene|call)\s*(?:[,;:.-]|$)"
_BACK = r"(?:(?:and|now|back)\s+)*(?:available|avail|in service|returning(?: to (?:quarters|station))?)"
_WORK_REMAINS = (
    r"(?i)\b(?:needs?|needed|requests?|requesting|send|still|not (?:done|finished|handled|checked))\b"
    r"|\b(?:can(?:not|['’]?t)|could(?: not|n['’]?t)|unable to|never) (?:get|got|reach|access|make|made|handle|finish)"
    r"|\b(?:no access|reassigned|diverted|broke down)\b"
)
_NOTHING_NEEDED = r"(?i)\b(?:no|not|nothing|none)\b[\w\s]{0,30}?\b(?:needs?|needed|requested)\b"
_DEALT_WITH = (
    r"(?i)\b(?:nothing (?:found|showing|there)|no (?:hazard|fire|smoke|patient|problem|emergency|issue|wires?|leak)s?"
    r"|unfounded|false alarm|good intent|utl|goa|unable to locate|gone on arrival|refus\w+|rma|ama|reset|removed"
    r"|secured|made safe|taped off|extinguished|handled|resolved|pumped|cut up|turned over|burnt food|accidental)\b"
)


def require_a_plain_report(words: str, what: str) -> None:
    """Refuse words that take the report back, or that call a Mayday. `what` is what it would have recorded."""
    if calls_mayday(words):
        raise Refusal("That calls a Mayday. Write: mayday, and what was heard.")
    refuse_if(_NOT_SO, words, what)


def destination_in(words: str, unit_name: str) -> tuple[str, str]:
    """The place in "one patient to Mercy, code 3", or in "Mercy", and the other words. Either may be empty."""
    what = f"{unit_name} is transporting"
    require_a_plain_report(words, what)
    refuse_if(_NO_TRIP, words, what)
    before, *after = re.split(r"(?i)(?:^|\s)(?:to|@|at)\s+", words, maxsplit=1)
    if not after and re.match(_OF_THE_PATIENT, words):
        return "", words
    if not after:
        before, after = "", [words]
    place = re.split(_AFTER_A_PLACE, after[0], maxsplit=1)[0]
    others = (part.strip(" ,.;") for part in (before, after[0].removeprefix(place)))
    return place.strip(" .@"), ", ".join(filter(None, others))


def outcome_in(words: str, unit_name: str, call_number: str, op: Operation) -> str:
    """What a clearing unit says of its call, less any words that only repeat the call or the status."""
    require_a_plain_report(words, f"{unit_name} is clear")
    words = _without_its_call(words, unit_name, call_number, op)
    words = re.sub(rf"(?i)^\W*(?:now$|{_BACK}\b)|(?:^|[,;]|\band\b)\s*{_BACK}\W*$", "", words).strip(" ,;:.-")
    require_a_plain_report(words, f"{unit_name} is clear")
    opening = " ".join(re.sub(r"(?i)^(?:and|with|&)\s+", "", words).split()[:2])
    names_a_unit = any(units_in(opening, op))
    if names_a_unit or re.match(_AN_ORDER, words) or re.search(_ANOTHER_STATUS, words):
        raise Refusal(f'"{brief(words, 40)}" is not an outcome. Write {unit_name} clear, and the rest on its own line.')
    return words


def _without_its_call(words: str, unit_name: str, call_number: str, op: Operation) -> str:
    """In "clear 2 trees removed", the 2 is no call's number."""
    named = re.match(_ITS_CALL, words)
    if named is None:
        return re.sub(_SCENE, "", words)
    is_a_call = named["word"] or named["stop"] is not None or named.start("number") > 0
    calls = op.numbered(named["number"])
    if not is_a_call or not calls:
        return words
    if all(call.number != call_number for call in calls):
        raise Refusal(f"{unit_name} is on call {call_number}, not call {named['number']}.")
    return words[named.end() :]


def says_work_remains(outcome: str) -> bool:
    return bool(re.search(_WORK_REMAINS, re.sub(_NOTHING_NEEDED, "", outcome)))


def says_dealt_with(outcome: str) -> bool:
    """Whether the words show that the crew was there and finished, although nobody logged its arrival."""
    return bool(re.search(_DEALT_WITH, re.sub(r"(?i)\b(?:not|never|to be) \w+", "", outcome)))
