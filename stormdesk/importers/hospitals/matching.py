"""Telling when two lists name the same hospital, so that they do not double each other."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

from rapidfuzz.fuzz import ratio

from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words
from stormdesk.model.ids import derived_id
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import meters_between

_Evidence = tuple[int, ...]  # greater is surer, and empty is none

_VERY_NEAR, _APART = 400, 8000  # meters
_CELLS = 100  # to a degree
_LONG_ID = 5  # a shorter id may be only a row's number, which two lists share by chance
_SPELLED = {"saint": "st", "mount": "mt", "fort": "ft", "univ": "university", "mem": "memorial", "reg": "regional"}
_EXTENSION = re.compile(r"(?i)(?<=\d)\s*(?:x|ext|#|,|;|or\b).*")


def id_from_name(hospital: Hospital, *more: str) -> str:
    """The same on every laptop and at every import."""
    return (
        "h"
        + derived_id("hospital", plain_words(hospital.name), plain_words(hospital.town), *map(plain_words, more))[:9]
    )


def match_ids(new: Sequence[Hospital], known: Collection[Hospital]) -> dict[str, str]:
    """The id that a new record should have instead: a known site's, or a fresh one if its own is taken."""
    if not known:
        return {}
    sites = {hospital.id: _Site(hospital) for hospital in known}
    arrivals = [_Site(hospital) for hospital in new]
    settled = {site.id for site in arrivals if site.id in sites and not site.differs_from(sites[site.id])}
    arrivals = [site for site in arrivals if site.id not in settled]
    matches = _matches(arrivals, [site for site in sites.values() if site.id not in settled])
    taken = {*sites, *(hospital.id for hospital in new)}
    for site in arrivals:
        if site.id in sites and site.id not in matches:
            fresh = id_from_name(site.hospital, site.id)
            while fresh in taken:
                fresh = id_from_name(site.hospital, fresh)
            matches[site.id] = fresh
    return {own: other for own, other in matches.items() if own != other}


class _Site:
    """A hospital in the terms that it is compared by."""

    def __init__(self, hospital: Hospital) -> None:
        self.hospital, self.id = hospital, hospital.id
        self.name = _spelled(hospital.name)
        self.core = frozenset(w.removesuffix("s") for w in glossary_finder("plain").sub("", self.name).split())
        self.telling = frozenset(w.removesuffix("s") for w in glossary_finder("telling").findall(self.name))
        self.town = _spelled(hospital.town)
        self.state = (
            plain_words(hospital.state) if len(hospital.state) == 2 else ""
        )  # "Illinois" is no conflict with "IL"
        self.street = tuple(_spelled(hospital.address).split()[:2]) if hospital.address[:1].isdecimal() else ()
        digits = re.sub(r"\D", "", _EXTENSION.sub("", hospital.phone))
        self.phone = digits[-10:] if len(digits) >= 7 else ""
        self.area = self.phone[:-7]

    def clues(self, *, around: bool = False) -> Iterator[Hashable]:
        """Two sites that could be one have one of these in common."""
        for kind, value in (("name", self.core), ("town", self.town), ("phone", self.phone)):
            if value:
                yield kind, value
        if self.area and not (around and self.town):
            yield "area", self.area
        if point := self.hospital.point:
            steps = (-1, 0, 1) if around else (0,)
            yield from ((int(point[0] * _CELLS) + a, int(point[1] * _CELLS) + b) for a in steps for b in steps)

    def differs_from(self, other: "_Site") -> bool:
        """Whether a record with the same id is plainly another site, and not the same one renamed."""
        if self.evidence(other):
            return False
        return self._is_elsewhere(other) or (len(self.id) < _LONG_ID and not self._likeness(other))

    def evidence(self, other: "_Site") -> _Evidence:
        if self._is_elsewhere(other):
            return ()
        phone = self.phone == other.phone != ""
        town = self.town == other.town != ""
        door = self._meters(other, _APART) <= _VERY_NEAR or (town and self.street == other.street != ())
        like = self._likeness(other)
        if phone or door:
            # A rehabilitation or children's hospital often shares its host's switchboard and its door.
            enough = like or (phone and self.telling == other.telling)
        elif self.town and other.town:
            enough = town and like
        else:
            enough = like if self.area == other.area != "" else like > 1 and not (self.area and other.area)
        return (like + phone + door, self.hospital.receives == other.hospital.receives) if enough else ()

    def _likeness(self, other: "_Site") -> int:
        if self.name == other.name:
            return 3
        if self.telling != other.telling or not (self.core and other.core):
            return 0
        if self.core == other.core:
            return 2
        # "Springfield Hospital" is within the name of every hospital in Springfield.
        shared = (
            (self.core & other.core) - self.telling - {w.removesuffix("s") for w in f"{self.town} {other.town}".split()}
        )
        within = bool(shared) and (self.core < other.core or other.core < self.core)
        return int(within or ratio(" ".join(sorted(self.core)), " ".join(sorted(other.core))) >= 90)

    def _is_elsewhere(self, other: "_Site") -> bool:
        if self.hospital.point and other.hospital.point:
            return self._meters(other, 0) > _APART
        if self.state and other.state and self.state != other.state:
            return True
        moved = bool(self.town and other.town) and self.town != other.town
        return moved and not (
            self.street == other.street != () or (self.phone == other.phone != "" and self._likeness(other))
        )

    def _meters(self, other: "_Site", unknown: float) -> float:
        a, b = self.hospital.point, other.hospital.point
        return meters_between(a, b) if a and b else unknown


def _spelled(text: str) -> str:
    return " ".join(_SPELLED.get(part, part) for part in plain_words(text).split())


def _matches(arrivals: Sequence[_Site], known: Sequence[_Site]) -> dict[str, str]:
    """Pairs in which each is the other's one best match."""
    index: dict[Hashable, list[_Site]] = defaultdict(list)
    for site in known if arrivals else ():
        for key in site.clues():
            index[key].append(site)
    claims: dict[str, list[tuple[_Evidence, str]]] = defaultdict(list)
    for site in arrivals:
        others = {other.id: other for key in site.clues(around=True) for other in index.get(key, ())}
        if best := _sole_best((site.evidence(other), key) for key, other in others.items()):
            claims[best[1]].append((best[0], site.id))
    return {best[1]: key for key, rivals in claims.items() if (best := _sole_best(rivals))}


def _sole_best(choices: Iterable[tuple[_Evidence, str]]) -> tuple[_Evidence, str] | None:
    ranked = sorted((choice for choice in choices if choice[0]), reverse=True)
    return ranked[0] if ranked and (len(ranked) == 1 or ranked[0][0] > ranked[1][0]) else None
