"""Everything in the journal that may identify a caller or a patient, whether it stands or was corrected or undone."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from itertools import pairwise, product

from stormdesk.model.calls.addresses import Site, place_of
from stormdesk.model.calls.street_names import ROUTE, Street, standard
from stormdesk.views.redaction.dates import dates_in
from stormdesk.views.redaction.spelling import (
    ALSO_NAMES,
    NEVER_NAMES,
    TITLES,
    Token,
    is_everyday,
    run_together,
    tokens_of,
    visible,
)
from stormdesk.views.redaction.wording import house_addresses, is_plain

PHONE_DIGITS = 7  # a phone number is known by this many of its last digits
_SHORTEST_NUMERIC_KEY = 4  # a tag that is a smaller number cannot be told from a count
_DIGIT_RUN = re.compile(r"\d(?:[\W_]{0,3}\d){6,}")
_MANY_ADDRESSES = 5  # a word that so many have is a town or a main road, and identifies nobody


class Use(Enum):
    """What a piece of text in the journal is."""

    OFFICIAL = auto()  # the name of an officer, a unit, an agency or a hospital
    SHOWN = auto()  # an address that the public copy gives
    CALLER = auto()  # a caller's name or phone number
    PATIENT = auto()  # a note on a patient
    KEY = auto()  # a tag or a CAD number, by which a patient's record can be found
    ADDRESS = auto()  # an address that is withheld
    NOTE = auto()  # any other withheld words


class Secrets:
    """The words, numbers and places that must not go out.

    A name cannot be recognized, so any withheld word that is not an everyday one is taken for a name.
    """

    def __init__(self, texts: Iterable[tuple[Use, str]]) -> None:
        """`texts` are in the order they were written."""
        self.callers: set[str] = set()  # words of callers' names
        self.people: set[str] = set()  # words of callers and of patients' notes, and any after a title
        self.noted: set[str] = set()  # words of any withheld text but an address
        self.streets: set[str] = set()  # words of withheld addresses
        self.capitalized: set[str] = set()  # everyday words that were, or may have been, someone's name
        self.official: set[str] = set()  # words of the names that are public
        self.phrases: set[str] = set()  # whole names and places, run together
        self.keys: set[str] = set()  # tags and CAD numbers, run together
        self.births: set[tuple[int, ...]] = set()  # by `Date.key`
        self.phones: set[str] = set()  # their last digits
        self.houses: dict[str, set[str]] = defaultdict(set)  # the streets' names, by house number
        self.corners: set[tuple[str, ...]] = set()
        self.shown: set[Site] = set()  # the addresses that the public copy gives
        self._address_words: Counter[str] = Counter()
        self._shown_words: set[str] = set()
        for use, text in dict.fromkeys(texts):
            self._add(use, visible(text))
        common = {word for word, count in self._address_words.items() if count >= _MANY_ADDRESSES}
        self.streets -= self.official | self._shown_words | common
        self.noted -= self.official | self._shown_words
        self.capitalized -= self.official - self.callers

    def _add(self, use: Use, text: str) -> None:
        tokens = tokens_of(text)
        words = {token.word for token in tokens if not token.digits}
        if use is Use.OFFICIAL:
            # A word that was first somebody's name does not become public by being typed as a unit's.
            self.official |= words - self.people
            return
        if use is Use.SHOWN:
            self.shown.update(place_of(text).sites)
            self._shown_words |= words
            return
        rare = {word for word in words if not is_everyday(word)}
        self.phones.update(re.sub(r"\D", "", run)[-PHONE_DIGITS:] for run in _DIGIT_RUN.findall(text))
        self._add_titled(tokens)
        if use is Use.ADDRESS:
            self._add_address(text, tokens, rare)
            return
        for start, end in house_addresses(text):
            self._add_sites(text[start:end])
        self.noted |= rare
        self.capitalized |= words & ALSO_NAMES
        self.births.update(date.key for date in dates_in(text) if date.of_birth or use is Use.PATIENT)
        if use is Use.PATIENT:
            self._add_full_names(tokens)
        if use is Use.KEY:
            self._add_key(tokens)
        elif use is Use.CALLER:
            self._add_caller(text, tokens, words, rare)
        else:
            self._add_capitals(text, tokens)
        if use is not Use.NOTE:
            self.people |= rare - self.official

    def _add_full_names(self, tokens: list[Token]) -> None:
        """Two everyday words together are a full name, if one is also a name and the other may be."""
        for first, second in pairwise(tokens):
            has_a_name = first.word in ALSO_NAMES or second.word in ALSO_NAMES
            if has_a_name and _may_be_a_name(first) and _may_be_a_name(second):
                self.phrases.update((first.word + second.word, second.word + first.word))

    def _add_titled(self, tokens: list[Token]) -> None:
        """The word after a title, such as Mrs, is a name."""
        for before, token in pairwise(tokens):
            if before.word not in TITLES or token.digits or token.word in NEVER_NAMES:
                continue
            if is_everyday(token.word):
                if token.capital:
                    self.capitalized.add(token.word)
            elif token.word not in self.official:
                self.people.add(token.word)

    def _add_capitals(self, text: str, tokens: list[Token]) -> None:
        """Where most words have no capital, one within a sentence marks a name."""
        words = [token for token in tokens if not token.digits]
        capitals = sum(token.capital for token in words)
        if capitals > len(words) / 2:
            return
        for before, token in pairwise(tokens):
            within_a_sentence = not text[before.end : token.start].strip(" ,(-")
            if within_a_sentence and text[token.start : token.end].istitle() and token.word not in NEVER_NAMES:
                self.capitalized.add(token.word)

    def _add_caller(self, text: str, tokens: list[Token], words: set[str], rare: set[str]) -> None:
        self.callers |= rare
        if is_plain(text):  # such as "police" or "dispatch"
            return
        self.capitalized |= {word for word in words if len(word) > 2} - NEVER_NAMES
        if len(tokens) > 1:
            self.phrases.add(run_together(tokens))

    def _add_key(self, tokens: list[Token]) -> None:
        key = run_together(tokens)
        is_small_number = key.isdecimal() and len(key) < _SHORTEST_NUMERIC_KEY
        if len(key) > 1 and not is_small_number and not is_everyday(key):
            self.keys.add(key)

    def _add_address(self, text: str, tokens: list[Token], rare: set[str]) -> None:
        self.streets |= rare
        self._address_words.update(rare)
        self._add_sites(text)
        if len(tokens) > 1 and not is_plain(text):
            self.phrases.add(run_together(tokens))

    def _add_sites(self, text: str) -> None:
        for site in place_of(text).sites:
            names = [_spellings(street) for street in site.streets]
            if site.number:
                # A number such as 41-22 or W152 N8811 is several tokens in a text.
                for digits in re.findall(r"[1-9]\d*", f"{site.number} {site.hyphenated}"):
                    self.houses[digits].update(names[0])
            elif len(names) > 1:
                self.corners.update(product(*names), product(*reversed(names)))


def _spellings(street: Street) -> set[str]:
    """What a street's name may be among a text's tokens. A route has many titles, so it is known by its number."""
    if street.suffix == ROUTE:
        return {street.name, *street.name.removeprefix("old").removeprefix("rt").split("-")[:1]}
    return {street.name, *standard([street.name])}


def _may_be_a_name(token: Token) -> bool:
    return token.word in ALSO_NAMES or (token.capital and token.word not in NEVER_NAMES)
