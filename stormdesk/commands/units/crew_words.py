"""The reading of what is typed after "crew" and "par": how many people, and their names."""

import re

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve"
_NUMBERS = {word: number for number, word in enumerate(_NUMBER_WORDS.split())}
_NUMBER = rf"(?:[0-9]{{1,6}}|{'|'.join(_NUMBERS)})"
_PEOPLE = r"(?:people|persons?|personnel|members?|firefighters|ffs|men|souls|total|aboard|on ?board|tonight|today|now)"
_COUNT_FIRST = (
    rf"(?is)(?:(?:is|of|now|has|size|count)\b\W*?)*[:=x]?\s*([+-]?)\s*({_NUMBER})(?:\s+{_PEOPLE})*(?![\w/]|[.-]\d)(.*)"
)
_BETWEEN_NAMES = r"(?i)[,;/&+\n]|\band\b"
_RANK = r"(?i)(?:lt|lieut|lieutenant|capt?|cpt|captain|chief|ff|pm|emt|medic|eng|sgt|probie|mc|van|von|de|la|st|\w)\.?"
_SUFFIX = r"(?i)(?:jr|sr|ii|iii)\.?"
# Words that show a report about the crew, which must not be filed away as somebody's name.
_REPORT = (
    r"(?i)\?|\d|\b(?:trapped|missing|lost|down|hurt|injured|injury|sick|burned|unaccounted|accounted|mayday|emergency"
    r"|inside|outside|interior|in|out|on|at|to|off|is|are|was|were|has|have|needs?|not|no|if|when|will|maybe|or|of"
    r"|ok|okay|clear|available|enroute|onscene|responding|transporting|oos|rehab|short|tired|exhausted|working|going)\b"
    r"|\b(?:plus|minus|the|evacuating|leaving|exiting|searching|staging|waiting|low|air|hot|cold|wet|thirsty)\b|[<>]"
)
_LONGEST_NAME = 40
_LARGEST_PAR = 99  # A report that opens with a larger number opens with a house's.
_PLACE = r"(?:floor|flr|fl|story|division|div|side|sector|room|rm|apt|unit|level|engine|truck|ladder|call|line|hose)"
_NOT_PEOPLE = (
    rf"(?i)\b{_PLACE}\s+{_NUMBER}\b(?!\s+{_PEOPLE})|\bno one\b"
    rf"|\b{_NUMBER}\s*(?:floors|stor(?:y|ies)|lines?|inch|ft|feet|min\w*|psi|%|percent)(?!\w)"
)
_COUNT_OPENS = rf"(?i)\W*(?:(?:is|of|with|has|have|we|only|just|all|crew|par|count|x)\W*)*({_NUMBER})\b(?![.:-]\d)"
_COUNT_OF = rf"(?i)\b({_NUMBER})\s*(?:/|(?:out )?of)\s*({_NUMBER})\b"
_GROUP = rf"(?i)\b({_NUMBER})\s+(?:more|{_PEOPLE}|in|inside|out|outside|at|on|with|interior|exterior)\b"
_NOBODY_MISSING = r"(?i)\b(?:no|none|nobody|no ?one|not|0|zero)\s+(?:(?:is|members?|longer)\s+)*(?:missing|unacc\w+)"
_SOMEBODY_MISSING = (
    r"(?i)\b(?:missing|unaccounted|not accounted|can(?:not|['’]?t) (?:find|account)|all (?:but|except)|incomplete)\b"
    r"|^\W*(?:negative\b|no\W*$|not yet)|\b(?:short (?:one|two|a|\d)|(?:one|two|\d) short)\b"
)
_FOUND = r"(?i)\b(?:found|located|was missing)\b"


def count_and_rest(text: str) -> tuple[str, int | None, str]:
    """The sign of a count that opens the text, that count, and what follows it."""
    opening = re.fullmatch(_COUNT_FIRST, text)
    if opening is None:
        return "", None, text
    sign, number, rest = opening.groups()
    return sign, _number(number), rest


def is_a_list(text: str) -> bool:
    """Whether commas or the like say where each name ends."""
    return len(_parts(text)) > 1


def names_in(text: str, count: int | None) -> tuple[str, ...]:
    """The names in a text. Without commas, each word is a name, unless there are two words for each of `count`."""
    names = _parts(text)
    if re.search(_REPORT, " ".join(names)) or any(len(word) > _LONGEST_NAME for word in text.split()):
        raise Refusal(f'"{brief(text.strip(" ,;"), 40)}" does not read as names. To keep a report, write it as a note.')
    if len(names) == 1:
        names = _by_words(names[0].split(), count)
    if any(len(name) > _LONGEST_NAME for name in names):
        raise Refusal(f"A name has at most {_LONGEST_NAME} letters. Put a comma between names.")
    return tuple(name.title() if name.islower() else name for name in names)


def par_count(report: str) -> tuple[int | None, int | None]:
    """How many people a PAR reports, and out of how many. Either is None if the words do not say."""
    text = re.sub(_NOT_PEOPLE, "place", re.sub(_NOBODY_MISSING, "", report))
    fraction = re.search(_COUNT_OF, text)
    if fraction and _number(fraction[1]) <= _number(fraction[2]):
        return _number(fraction[1]), _number(fraction[2])
    groups = {group.start(1): _number(group[1]) for group in re.finditer(_GROUP, text)}
    opening = re.match(_COUNT_OPENS, text)
    if opening and opening.start(1) not in groups and _number(opening[1]) <= _LARGEST_PAR:
        return _number(opening[1]), None
    if not groups:
        return None, None
    first, *others = groups.values()
    is_total = re.search(rf"(?i)\b{_NUMBER}\s+{_PEOPLE}\b", text)  # as in "4 members, 2 inside"
    return first if is_total else first + sum(others), None


def says_member_missing(report: str) -> bool:
    text = re.sub(_NOBODY_MISSING, "", report)
    return bool(re.search(_SOMEBODY_MISSING, text)) and not re.search(_FOUND, re.sub(r"(?i)\bnot \w+", "", text))


def _number(word: str) -> int:
    if word.isdecimal():
        return int(word)
    return _NUMBERS[word.casefold()]


def _parts(text: str) -> list[str]:
    text = re.sub(r"(?i)^\W*(?:with|names?)\b", "", text)
    parts = (" ".join(part.strip(" :()-.").split()) for part in re.split(_BETWEEN_NAMES, text))
    return [part for part in parts if part]


def _by_words(words: list[str], count: int | None) -> list[str]:
    """A rank or an initial goes with the word after it."""
    names: list[str] = []
    awaits_surname = False
    for word in words:
        if awaits_surname or (names and re.fullmatch(_SUFFIX, word)):
            names[-1] += f" {word}"
        else:
            names.append(word)
        awaits_surname = bool(re.fullmatch(_RANK, word))
    if count and len(names) == 2 * count:
        return [f"{first} {last}" for first, last in zip(names[::2], names[1::2], strict=True)]
    return names
