"""The reading of a typed person, such as "Maria Lopez 34F, red coat", as a name, an age, a sex and a description."""

import re

from stormdesk.model.people.people import Identity
from stormdesk.rules.people.vocabulary import NO_NAME, colors, features

SEXES = ("female", "male", "other")
_SEX_WORDS = {
    **dict.fromkeys(("f", "female", "woman", "lady", "girl"), "female"),
    **dict.fromkeys(("m", "male", "man", "boy"), "male"),
    **dict.fromkeys(("x", "other", "nonbinary"), "other"),
}
_OLDEST = 120
_AGE = (
    r"(?:aged?\s*)?(?P<about>(?:about|approx\.?|around|~)\s*)?(?P<years>[0-9]{1,3})(?:\s*(?:-|to)\s*(?P<to>[0-9]{1,3}))?"
    r"(?:(?P<decade>'?s)|[\s-]*(?P<months>months?|mos?|m/o)|[\s-]*(?:years?|yrs?|y/?o|y\.o\.?|y))?(?:[\s-]*old)?"
)
_SEX = "|".join(sorted(_SEX_WORDS, key=len, reverse=True))
_AGE_WITH_SEX = rf"(?i)(?<![\w'/-])(?:(?P<before>{_SEX})[\s/]*)?{_AGE}(?:[\s/]*(?P<after>{_SEX}))?(?![\w'/-])"
_NOT_NAMES = r"(?:an?|unknown|unidentified|elderly|older|old|young|little|teenage|adult|tall|short|asian|hispanic)"
# "Man" and "Lady" may be part of a name, so they are a sex only where no name has begun.
_SEX_ALONE = (
    rf"(?i)\b(?P<plain>female|male)\b|^(?P<opening>(?:{_NOT_NAMES}\s+)*)(?P<word>woman|lady|girl|man|boy)\b"
    rf"|^(?P<whole>{_SEX})$"
)
_MEASURE = r"(?i)\s*(?:cm|mm|in\b|inch|ft|feet|foot|lb|pound|kg|\")"


def read_identity(text: str) -> Identity:
    """The name comes first. Whatever is not a name, an age or a sex is kept as the description."""
    name = age = sex = ""
    described = []
    parts = [part.strip() for part in re.split(r"[,;]", text)]
    for place, part in enumerate(parts):
        opening, its_age, its_sex, rest = _split(part)
        is_only_description = (place > 0 and opening) or (age and its_age) or (sex and its_sex not in ("", sex))
        if place == 1 and _is_a_given_name(opening, surname=parts[0]) and name == parts[0]:
            name += f", {opening}"
        elif is_only_description:
            described.append(part)
            continue
        elif place == 0:
            name, looks = _name_and_looks(opening)
            described.append(looks)
        age = age or its_age
        sex = sex or its_sex
        described.append(rest)
    return Identity(name, age, sex, ", ".join(filter(None, described)))


def read_sex(text: str) -> str:
    """One of SEXES, or empty."""
    return _SEX_WORDS.get(text.casefold(), "")


def read_age(text: str) -> str:
    """The age as it is stored, or empty if the text is not one."""
    found = re.fullmatch(_AGE, text, re.IGNORECASE)
    return _age_words(found) if found else ""


def years_of(age: str) -> tuple[float, float] | None:
    """The least and the most years that a stored age may mean."""
    found = re.fullmatch(_AGE, age, re.IGNORECASE)
    if found is None:
        return None
    years = int(found["years"])
    if found["months"]:
        return years / 12, years / 12
    if found["decade"]:
        return years, years + 9
    if found["about"]:
        return years * 0.9, years * 1.1
    return years, max(years, int(found["to"] or 0))


def _age_words(found: re.Match[str]) -> str:
    years = int(found["years"])
    if years > _OLDEST:
        return ""
    if found["months"]:
        return f"{years} months"
    if found["decade"]:
        return f"{years}s"
    if found["to"]:
        return f"{years}-{found['to']}"
    return f"about {years}" if found["about"] else str(years)


def _split(part: str) -> tuple[str, str, str, str]:
    """The words before any age or sex, then the age, the sex, and the words that are left."""
    found = re.search(_AGE_WITH_SEX, part)
    if found and _age_words(found) and not re.match(_MEASURE, part[found.end() :]):
        opening, sex, between = _split_at_sex(part[: found.start()].strip())
        sex = read_sex(found["before"] or found["after"] or "") or sex
        return opening, _age_words(found), sex, f"{between} {part[found.end() :].strip()}".strip()
    opening, sex, rest = _split_at_sex(part)
    return opening, "", sex, rest


def _split_at_sex(words: str) -> tuple[str, str, str]:
    found = re.search(_SEX_ALONE, words)
    if found is None:
        return words, "", ""
    opening = words[: found.start()].strip()
    rest = f"{found['opening'] or ''}{words[found.end() :].strip()}".strip()
    if re.fullmatch(rf"(?i)(?:(?:{_NOT_NAMES}|white|black)\s*)+", opening):  # as in "elderly white male"
        rest = f"{opening} {rest}".strip()
        opening = ""
    return opening, read_sex(found["plain"] or found["word"] or found["whole"]), rest


def _name_and_looks(opening: str) -> tuple[str, str]:
    """In "Ann Lee red coat" the name ends at the color. A lone color after one name may be a surname, and stays."""
    if opening.casefold() in NO_NAME:
        return "", ""
    words = opening.split()
    lowered = [word.casefold() for word in words]
    end = next((place for place, word in enumerate(lowered) if word in features()), len(words))
    is_surname = end == len(words) - 1 == 1 and words[end].istitle()  # such as Beard
    if end == len(words) or is_surname:
        return opening, ""
    if end and lowered[end - 1] in colors() and not (end == 2 and words[1].istitle()):
        end -= 1
    return " ".join(words[:end]), " ".join(words[end:])


def _is_a_given_name(words: str, surname: str) -> bool:
    """As in "Lopez, Maria"."""
    lowered = words.casefold().split()
    describes = any(word in features() or word in colors() for word in lowered)
    return len(surname.split()) == 1 and 0 < len(lowered) <= 2 and not describes
