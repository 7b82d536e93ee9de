"""Everything in the journal that may identify a caller or a patient, whether it stands or was corrected or undone."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from itertools import pairwise

from stormdesk.model.calls.addresses import Site, place_of
from stormdesk.views.redaction.dates import dates_in
from stormdesk.views.redaction.spelling import Token, is_everyday, lexicon, run_together, tokens_of, visible
from stormdesk.views.redaction.wording import house_addresses, is_plain

PHONE_DIGITS = 7
_DIGIT_RUN = re.compile(r"\d(?:[\W_]{0,3}\d){6,}")
_MANY_ADDRESSES = 5  # a word that so many have is a town or a main road, and identifies nobody


class Use(Enum):
    """What a piece of text in the journal is."""

    OFFICIAL = auto()  # the name of an officer, a unit, an agency or a hospital
    SHOWN = auto()  # an address that the public copy gives
    CALLER = auto()
    PATIENT = auto()  # a note on one
    KEY = auto()  # a tag or a CAD number, by which a patient's record can be found
    ADDRESS = auto()
    NOTE = auto()  # any other withheld words


class Secrets:
    """A name cannot be recognized, so any withheld word that is not an everyday one is taken for a name."""

    def __init__(self, texts: Iterable[tuple[Use, str]]) -> None:
        """`texts` are in the order they were written."""
        self.callers: set[str] = set()
        self.people: set[str] = set()  # words of callers and of patients' notes, and any after a title
        self.noted: set[str] = set()  # words of any withheld text but an address
        self.streets: set[str] = set()  # words of withheld addresses
        self.capitalized: set[str] = set()  # everyday words that were, or may have been, someone's name
        self.official: set[str] = set()
        self.phrases: set[str] = set()  # whole names and places, run together
        self.keys: set[str] = set()
        self.births: set[tuple[int, ...]] = set()
        self.phones: set[str] = set()  # their last digits
        self.houses: dict[str, set[str]] = defaultdict(set)  # the streets' names, by house number
        self.corners: set[tuple[str, ...]] = set()
        self.shown: set[Site] = set()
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
        words = {each.word for each in tokens if not each.digits}
        if use is Use.OFFICIAL:
            # A word that was first somebody's name does not become public by being typed as a unit's.
            self.official |= words - self.people
            return
        if use is Use.SHOWN:
            self.shown.update(place_of(text).sites)
            self._shown_words |= words
            return
        rare = {word for word in words if not is_everyday(word)}
        self.phones.update(re.sub(r"\D", "", each)[-PHONE_DIGITS:] for each in _DIGIT_RUN.findall(text))
        self._add_titled(tokens)
        if use is Use.ADDRESS:
            self._add_address(text, tokens, rare)
            return
        for start, end in house_addresses(text):
            self._add_sites(text[start:end])
        self.noted |= rare
        self.capitalized |= words & lexicon().also_names
        self.births.update(each.key for each in dates_in(text) if each.of_birth or use is Use.PATIENT)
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
        """Two words together that each may be a name are one, though both are everyday words."""
        for pair in pairwise(tokens):
            named = [each for each in pair if each.word in lexicon().also_names]
            capitals = [each for each in pair if each.capital and each.word not in lexicon().never_names]
            if named and all(each in named or each in capitals for each in pair):
                self.phrases.update((run_together(list(pair)), run_together(list(reversed(pair)))))

    def _add_titled(self, tokens: list[Token]) -> None:
        for before, token in pairwise(tokens):
            if before.word in lexicon().titles and not token.digits and token.word not in lexicon().never_names:
                if not is_everyday(token.word):
                    self.people |= {token.word} - self.official
                elif token.capital:
                    self.capitalized.add(token.word)

    def _add_capitals(self, text: str, tokens: list[Token]) -> None:
        """Where most words have none, a capital within a sentence marks a name."""
        words = [each for each in tokens if not each.digits]
        if 2 * sum(each.capital for each in words) > len(words):
            return
        for before, token in pairwise(tokens):
            within = not text[before.end : token.start].strip(" ,(-")
            if within and text[token.start : token.end].istitle() and token.word not in lexicon().never_names:
                self.capitalized.add(token.word)

    def _add_caller(self, text: str, tokens: list[Token], words: set[str], rare: set[str]) -> None:
        self.callers |= rare
        if not is_plain(text):
            self.capitalized |= {word for word in words if len(word) > 2} - lexicon().never_names
            if len(tokens) > 1:
                self.phrases.add(run_together(tokens))

    def _add_key(self, tokens: list[Token]) -> None:
        """A tag that is a small number cannot be told from a count."""
        key = run_together(tokens)
        if len(key) > 1 and not (key.isdecimal() and len(key) < 4) and not is_everyday(key):
            self.keys.add(key)

    def _add_address(self, text: str, tokens: list[Token], rare: set[str]) -> None:
        self.streets |= rare
        self._address_words.update(rare)
        self._add_sites(text)
        if len(tokens) > 1 and not is_plain(text):
            self.phrases.add(run_together(tokens))

    def _add_sites(self, text: str) -> None:
        for site in place_of(text).sites:
            names = tuple(street.name for street in site.streets)
            if site.number:
                self.houses[site.number].add(names[0])
            elif len(names) > 1:
                self.corners.update((names, names[::-1]))
