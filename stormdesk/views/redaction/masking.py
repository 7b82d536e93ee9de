"""Words that are meant to go out, less whatever may identify a caller or a patient, however it is spelled."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.model.calls.addresses import place_of, plain_words
from stormdesk.views.redaction.dates import dates_in
from stormdesk.views.redaction.secrets import PHONE_DIGITS, Secrets
from stormdesk.views.redaction.spelling import Token, is_everyday, lexicon, run_together, tokens_of, visible
from stormdesk.views.redaction.wording import (
    WITHHELD,
    Span,
    blanked,
    coordinate_spans,
    house_addresses,
    sure_phone_spans,
    vocabulary,
    without_identifiers,
)

_LONGEST_PHRASE, _LONGEST_STREET = 10, 4  # words
_MOST_BETWEEN = 3  # words between a house's number and its street, or between the streets of a corner
_SLIP_FROM = 5  # letters; a shorter word is too like too many others
_LONGEST_WORD = 40


class Masker:
    """Each method withholds more than the one before it."""

    def __init__(self, secrets: Secrets, units: Iterable[str] = ()) -> None:
        """A tag that is spelled like one of the `units` does not cost that unit its name."""
        self._secrets = secrets
        self._units = {run_together(tokens_of(each)) for each in units}
        self._keys = secrets.keys - self._units
        self._people = _matcher(secrets.people)
        self._noted = _matcher(secrets.people | secrets.noted)
        self._any = _matcher(secrets.people | secrets.noted | secrets.streets)
        self.name, self.label = cache(self._name), cache(self._label)

    def is_known(self, text: str) -> bool:
        """Whether it has a phone number, a place or a word that the journal holds in private."""
        text = visible(text)
        tokens = tokens_of(text)
        return any(
            (*self._phones(tokens), *self._places(tokens), *self._words(tokens, self._noted), *self._births(text))
        )

    def _name(self, text: str) -> str:
        """An officer's, a unit's, an agency's or a hospital's."""
        return self._short(text, self._people)

    def _label(self, text: str) -> str:
        """A station's, a channel's or the like."""
        return self._short(text, self._noted)

    def _short(self, typed: str, is_secret: Callable[[str], bool]) -> str:
        text = visible(typed)
        tokens = tokens_of(text)
        if run_together(tokens) not in self._units and any(self._phrases(tokens, self._keys)):
            return WITHHELD  # whoever is named by a patient's tag is that patient's kin
        spans = [*self._phones(tokens), *self._places(tokens), *self._words(tokens, is_secret), *self._births(text)]
        spans += [span for span in self._phrases(tokens, self._secrets.phrases) if not self._is_official(text, span)]
        masked = without_identifiers(blanked(text, spans))
        return typed if masked == text else masked

    def _is_official(self, text: str, span: Span) -> bool:
        """A hospital keeps its name when a call comes from it."""
        words = [each.word for each in tokens_of(text[slice(*span)])]
        return all(word in self._secrets.official for word in words)

    def prose(self, typed: str) -> str:
        """What the author wrote. Its figures are kept, and so is an address that the public copy gives anyway."""
        text, secrets = visible(typed), self._secrets
        tokens = tokens_of(text)
        spans = [*sure_phone_spans(text), *coordinate_spans(text), *self._phones(tokens)]
        spans += [each for each in (*house_addresses(text), *self._places(tokens)) if not self._is_shown(text, each)]
        spans += self._phrases(tokens, secrets.phrases | secrets.keys)
        spans += self._words(tokens, self._any)
        spans += self._names(text, tokens)
        spans += self._births(text)
        return blanked(text, spans) if spans else typed

    def _births(self, text: str) -> Iterator[Span]:
        return (each.span for each in dates_in(text) if each.of_birth or each.key in self._secrets.births)

    def _is_shown(self, text: str, span: Span) -> bool:
        sites = place_of(text[slice(*span)]).sites
        return bool(sites) and self._secrets.shown.issuperset(sites)

    def _words(self, tokens: list[Token], is_secret: Callable[[str], bool]) -> Iterator[Span]:
        for token in tokens:
            if not token.digits and token.word not in self._secrets.official and is_secret(token.word):
                yield token.start, token.end

    def _names(self, text: str, tokens: list[Token]) -> Iterator[Span]:
        """An everyday word counts only with its capital, or a caller named Long would cost the report that word."""
        secrets = self._secrets
        for place, token in enumerate(tokens):
            titled = place > 0 and tokens[place - 1].word in lexicon().titles
            beside = any(
                self._noted(each.word) and not text[min(each.end, token.end) : max(each.start, token.start)].strip()
                for each in tokens[place + 1 : place + 2]
            )
            marked = token.capital or titled or (beside and token.word in lexicon().also_names)
            if token.word in secrets.callers or (token.word in secrets.capitalized and marked):
                yield token.start, token.end

    def _phrases(self, tokens: list[Token], phrases: set[str]) -> Iterator[Span]:
        for first in range(len(tokens)):
            for last in range(first, min(len(tokens), first + _LONGEST_PHRASE)):
                if run_together(tokens[first : last + 1]) in phrases:
                    yield tokens[first].start, tokens[last].end

    def _phones(self, tokens: list[Token]) -> Iterator[Span]:
        """Whatever is written between the digits, and whether they are figures or words."""
        for first in range(len(tokens)):
            digits = ""
            for token in tokens[first : first + 2 * PHONE_DIGITS]:
                if not token.digits and (not digits or (len(token.word) > 1 and token.word not in ("dash", "dot"))):
                    break
                digits += token.digits
                if digits[-PHONE_DIGITS:] in self._secrets.phones and len(digits) <= PHONE_DIGITS + 4:
                    yield tokens[first].start, token.end

    def _places(self, tokens: list[Token]) -> Iterator[Span]:
        """A house number close to its street's name, in either order, or the two streets of a corner."""
        secrets = self._secrets
        numbers = [(place, each) for place, each in enumerate(tokens) if each.digits.lstrip("0") in secrets.houses]
        if not (numbers or secrets.corners):
            return
        streets = list(_street_names(tokens))
        for first, last, name in streets:
            end = _end_of_street(tokens, last)
            for place, number in numbers:
                before = 0 < first - place <= _MOST_BETWEEN + 1
                after = 0 < place - last <= _MOST_BETWEEN and end != tokens[last].end
                if (before or after) and _is_one_of(name, secrets.houses[number.digits.lstrip("0")]):
                    yield min(number.start, tokens[first].start), max(number.end, end)
            nearby = streets[(last + 1) * _LONGEST_STREET : (last + 2 + _MOST_BETWEEN) * _LONGEST_STREET]
            for _, other_last, other in nearby:
                if (name, other) in secrets.corners:
                    yield tokens[first].start, _end_of_street(tokens, other_last)


def _street_names(tokens: list[Token]) -> Iterator[tuple[int, int, str]]:
    """Each run of words as a street's name would be spelled, with its first and last place. So many begin at each."""
    spelled = [each.digits or "".join(plain_words(each.word)) or each.word for each in tokens]
    for first in range(len(tokens)):
        for length in range(1, _LONGEST_STREET + 1):
            yield first, min(first + length, len(tokens)) - 1, "".join(spelled[first : first + length])


def _end_of_street(tokens: list[Token], last: int) -> int:
    following = tokens[last + 1 : last + 2]
    if following and following[0].word in vocabulary().street_words.split():
        return following[0].end
    return tokens[last].end


def _is_one_of(name: str, names: set[str]) -> bool:
    if name in names:
        return True
    return len(name) >= _SLIP_FROM and name.isalpha() and any(OSA.distance(name, each) <= 1 for each in names)


def _matcher(secret: set[str]) -> Callable[[str], bool]:
    """Whether a word is one of these, has one run into it, or is one with a slip of the finger."""
    long = [word for word in secret if len(word) >= _SLIP_FROM]

    @cache
    def matches(word: str) -> bool:
        if is_everyday(word):
            return False
        if {word, word.removesuffix("s"), word.removesuffix("es")} & secret:
            return True
        shortest = _SLIP_FROM if word.isascii() else 2
        starts = range(min(len(word), _LONGEST_WORD * 10))
        if any(word[at : at + size] in secret for at in starts for size in range(shortest, _LONGEST_WORD)):
            return True
        if len(word) < _SLIP_FROM:
            return False
        return process.extractOne(word, long, scorer=OSA.distance, score_cutoff=1) is not None

    return matches
