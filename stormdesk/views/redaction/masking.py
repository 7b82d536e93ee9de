"""Text that is meant to go out, less whatever may identify a caller or a patient, however that is spelled."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.model.calls.addresses import place_of, plain_words
from stormdesk.views.redaction.dates import dates_in
from stormdesk.views.redaction.secrets import PHONE_DIGITS, Secrets
from stormdesk.views.redaction.spelling import ALSO_NAMES, TITLES, Token, is_everyday, run_together, tokens_of, visible
from stormdesk.views.redaction.vocabulary import STREET_WORDS
from stormdesk.views.redaction.wording import (
    WITHHELD,
    Span,
    blanked,
    coordinate_spans,
    house_addresses,
    sure_phone_spans,
    without_identifiers,
)

# In words
_LONGEST_PHRASE = 10
_LONGEST_STREET = 4
_MOST_BETWEEN = 3  # between a house's number and its street, or between the streets of a corner

# In letters
_SHORTEST_FUZZY = 5  # a shorter word is matched only exactly, because it is too like too many others
_LONGEST_WORD = 40
_MOST_SEARCHED = 400  # of one unbroken run

_LONGEST_PHONE = PHONE_DIGITS + 4  # with its area code and a leading 1


class _Street(Struct, frozen=True, gc=False):
    """A run of tokens that may be a street's name."""

    first: int  # the places of its first and last tokens
    last: int
    name: str  # spelled as the address reader would spell it


class Masker:
    """A filter that takes an operation's secrets out of text: `name` takes the least, then `label`, then `prose`."""

    def __init__(self, secrets: Secrets, units: Iterable[str] = ()) -> None:
        """A tag that is spelled like one of the `units` does not cost that unit its name."""
        self._secrets = secrets
        self._units = {run_together(tokens_of(unit)) for unit in units}
        self._keys = secrets.keys - self._units
        self._is_person = _matcher(secrets.people)
        self._is_noted = _matcher(secrets.people | secrets.noted)
        self._is_any_secret = _matcher(secrets.people | secrets.noted | secrets.streets)
        self.name = cache(self._name)
        self.label = cache(self._label)

    def is_known(self, text: str) -> bool:
        """Whether the text has a phone number, a place, a word or a date of birth that the journal holds in private."""
        text = visible(text)
        return bool(self._secret_spans(text, tokens_of(text), self._is_noted))

    def _name(self, text: str) -> str:
        """Mask the name of an officer, a unit, an agency or a hospital."""
        return self._mask_short(text, self._is_person)

    def _label(self, text: str) -> str:
        """Mask the name of a station, a channel or the like."""
        return self._mask_short(text, self._is_noted)

    def prose(self, typed: str) -> str:
        """Mask what the author wrote. Its figures are kept, and so is an address that the public copy gives anyway."""
        text = visible(typed)
        tokens = tokens_of(text)
        addresses = [*house_addresses(text), *self._places(tokens)]
        spans = [
            *sure_phone_spans(text),
            *coordinate_spans(text),
            *self._phones(tokens),
            *(span for span in addresses if not self._is_shown(text, span)),
            *self._phrases(tokens, self._secrets.phrases | self._secrets.keys),
            *self._words(tokens, self._is_any_secret),
            *self._names(text, tokens),
            *self._births(text),
        ]
        return blanked(text, spans) if spans else typed

    def _mask_short(self, typed: str, is_secret: Callable[[str], bool]) -> str:
        text = visible(typed)
        tokens = tokens_of(text)
        if run_together(tokens) not in self._units and any(self._phrases(tokens, self._keys)):
            return WITHHELD  # whoever is named by a patient's tag is that patient's kin
        spans = self._secret_spans(text, tokens, is_secret)
        # A hospital keeps its name even when a call has come from it.
        spans += [span for span in self._phrases(tokens, self._secrets.phrases) if not self._is_official(text, span)]
        masked = without_identifiers(blanked(text, spans))
        return typed if masked == text else masked

    def _secret_spans(self, text: str, tokens: list[Token], is_secret: Callable[[str], bool]) -> list[Span]:
        return [*self._phones(tokens), *self._places(tokens), *self._words(tokens, is_secret), *self._births(text)]

    def _is_official(self, text: str, span: Span) -> bool:
        start, end = span
        return all(token.word in self._secrets.official for token in tokens_of(text[start:end]))

    def _is_shown(self, text: str, span: Span) -> bool:
        """Whether the span is an address that the public copy gives."""
        start, end = span
        sites = place_of(text[start:end]).sites
        return bool(sites) and self._secrets.shown.issuperset(sites)

    def _births(self, text: str) -> Iterator[Span]:
        return (date.span for date in dates_in(text) if date.of_birth or date.key in self._secrets.births)

    def _words(self, tokens: list[Token], is_secret: Callable[[str], bool]) -> Iterator[Span]:
        for token in tokens:
            if not token.digits and token.word not in self._secrets.official and is_secret(token.word):
                yield token.start, token.end

    def _names(self, text: str, tokens: list[Token]) -> Iterator[Span]:
        """Callers' names, and everyday words that were somebody's name where they are written as one."""
        for place, token in enumerate(tokens):
            may_be_a_name = token.word in self._secrets.capitalized
            if token.word in self._secrets.callers or (may_be_a_name and self._reads_as_a_name(text, tokens, place)):
                yield token.start, token.end

    def _reads_as_a_name(self, text: str, tokens: list[Token], place: int) -> bool:
        """Without this test, a caller named Long would cost the whole report that word."""
        token = tokens[place]
        follows_a_title = place > 0 and tokens[place - 1].word in TITLES
        if token.capital or follows_a_title:
            return True
        if token.word not in ALSO_NAMES or place + 1 == len(tokens):
            return False
        surname = tokens[place + 1]
        return self._is_noted(surname.word) and not text[token.end : surname.start].strip()

    def _phrases(self, tokens: list[Token], phrases: set[str]) -> Iterator[Span]:
        """Each run of tokens that, run together, is one of these."""
        for first in range(len(tokens)):
            for last in range(first, min(len(tokens), first + _LONGEST_PHRASE)):
                if run_together(tokens[first : last + 1]) in phrases:
                    yield tokens[first].start, tokens[last].end

    def _phones(self, tokens: list[Token]) -> Iterator[Span]:
        """Known phone numbers, whatever is written between the digits, and whether they are figures or words."""
        for place, first in enumerate(tokens):
            if not first.digits:
                continue
            digits = ""
            for token in tokens[place : place + 2 * PHONE_DIGITS]:
                is_separator = len(token.word) <= 1 or token.word in ("dash", "dot")
                if not token.digits and not is_separator:
                    break
                digits += token.digits
                if digits[-PHONE_DIGITS:] in self._secrets.phones and len(digits) <= _LONGEST_PHONE:
                    yield first.start, token.end

    def _places(self, tokens: list[Token]) -> Iterator[Span]:
        """Known houses and corners."""
        houses = self._secrets.houses
        numbers = [place for place, token in enumerate(tokens) if token.digits.lstrip("0") in houses]
        if not numbers and not self._secrets.corners:
            return
        streets_by_start = _possible_streets(tokens)
        for streets in streets_by_start:
            for street in streets:
                yield from self._houses_on(street, numbers, tokens)
                next_place = street.last + 1
                for others in streets_by_start[next_place : next_place + _MOST_BETWEEN + 1]:
                    yield from self._corners_of(street, others, tokens)

    def _houses_on(self, street: _Street, numbers: list[int], tokens: list[Token]) -> Iterator[Span]:
        """The street with a known house number close to it. The number may follow only a word such as St or Ave."""
        end = _end_of_street(street, tokens)
        has_ending = end != tokens[street.last].end
        for place in numbers:
            number = tokens[place]
            is_before = 0 < street.first - place <= _MOST_BETWEEN + 1
            is_after = has_ending and 0 < place - street.last <= _MOST_BETWEEN
            if (is_before or is_after) and _is_one_of(street.name, self._secrets.houses[number.digits.lstrip("0")]):
                yield min(number.start, tokens[street.first].start), max(number.end, end)

    def _corners_of(self, street: _Street, others: list[_Street], tokens: list[Token]) -> Iterator[Span]:
        for other in others:
            if (street.name, other.name) in self._secrets.corners:
                yield tokens[street.first].start, _end_of_street(other, tokens)


def _possible_streets(tokens: list[Token]) -> list[list[_Street]]:
    """For each token, every run that begins there and is short enough to be a street's name."""
    spelled = [token.digits or "".join(plain_words(token.word)) or token.word for token in tokens]
    streets_by_start = []
    for first in range(len(tokens)):
        lasts = range(first, min(first + _LONGEST_STREET, len(tokens)))
        streets_by_start.append([_Street(first, last, "".join(spelled[first : last + 1])) for last in lasts])
    return streets_by_start


def _end_of_street(street: _Street, tokens: list[Token]) -> int:
    """Where a street ends in the text, with a word such as St or Ave if one follows its name."""
    following = street.last + 1
    if following < len(tokens) and tokens[following].word in STREET_WORDS:
        return tokens[following].end
    return tokens[street.last].end


def _is_one_of(name: str, names: set[str]) -> bool:
    """A long name may have one slip of the finger in it."""
    if name in names:
        return True
    if len(name) < _SHORTEST_FUZZY or not name.isalpha():
        return False
    return any(OSA.distance(name, other) <= 1 for other in names)


def _matcher(secrets: set[str]) -> Callable[[str], bool]:
    """A test of whether a word is one of these, has one run into it, or is one with a slip of the finger."""
    long_secrets = [word for word in secrets if len(word) >= _SHORTEST_FUZZY]

    @cache
    def matches(word: str) -> bool:
        if is_everyday(word):
            return False
        if {word, word.removesuffix("s"), word.removesuffix("es")} & secrets:
            return True
        if any(piece in secrets for piece in _pieces(word)):
            return True
        if len(word) < _SHORTEST_FUZZY:
            return False
        return process.extractOne(word, long_secrets, scorer=OSA.distance, score_cutoff=1) is not None

    return matches


def _pieces(word: str) -> Iterator[str]:
    """Each part of a word that might be a name. In a script with no spaces, two characters can be one."""
    shortest = _SHORTEST_FUZZY if word.isascii() else 2
    for start in range(min(len(word), _MOST_SEARCHED)):
        for length in range(shortest, _LONGEST_WORD):
            yield word[start : start + length]
