"""Telling when two lists name the same hospital, so that it is not listed twice."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence

from rapidfuzz.fuzz import ratio

from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words
from stormdesk.model.ids import derived_id
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import meters_between

# How sure it is that two records are one site; greater is surer. The second number only breaks ties.
_Evidence = tuple[int, int]

# How alike two names are.
_UNLIKE = 0
_SIMILAR = 1
_SAME_CORE = 2
_SAME_NAME = 3

_SAME_DOOR_METERS = 400  # two lists may place one campus this far apart
_ELSEWHERE_METERS = 8000
_SQUARES_TO_A_DEGREE = 100  # so a square is wider than _SAME_DOOR_METERS
_SIMILAR_SPELLING = 90  # out of 100
_SHORTEST_TELLING_ID = 5  # a shorter id may be only a row's number, which two lists share by chance
_LOCAL_DIGITS = 7  # of a phone number, after its area code
_USUAL_FORMS = {"saint": "st", "mount": "mt", "fort": "ft", "univ": "university", "mem": "memorial", "reg": "regional"}
_EXTENSION = re.compile(r"(?i)(?<=\d)\s*(?:x|ext|#|,|;|or\b).*")


def id_from_name(hospital: Hospital, *more: str) -> str:
    """An id that is the same on every laptop and at every import."""
    parts = map(plain_words, (hospital.name, hospital.town, *more))
    return "h" + derived_id("hospital", *parts)[:9]


def match_ids(new: Sequence[Hospital], known: Collection[Hospital]) -> dict[str, str]:
    """The ids that new records should have instead: a known site's, or a fresh one where another site has theirs."""
    if not known:
        return {}
    known_sites = {hospital.id: _Site(hospital) for hospital in known}
    new_sites = [_Site(hospital) for hospital in new]
    settled = {site.id for site in new_sites if site.id in known_sites and not site.differs_from(known_sites[site.id])}
    unsettled = [site for site in new_sites if site.id not in settled]
    new_ids = _best_matches(unsettled, [site for site in known_sites.values() if site.id not in settled])

    taken = {*known_sites, *(hospital.id for hospital in new)}
    for site in unsettled:
        if site.id in known_sites and site.id not in new_ids:
            fresh = id_from_name(site.hospital, site.id)
            while fresh in taken:
                fresh = id_from_name(site.hospital, fresh)
            new_ids[site.id] = fresh
    return {old_id: new_id for old_id, new_id in new_ids.items() if old_id != new_id}


class _Site:
    """A hospital, reduced to the things that it is compared by. Each is empty if it is not known."""

    def __init__(self, hospital: Hospital) -> None:
        self.hospital = hospital
        self.id = hospital.id
        self.name = _in_usual_forms(hospital.name)
        # The name without words such as "Medical Center".
        self.core = _singulars(glossary_finder("plain").sub("", self.name).split())
        # Words such as "Children's" or "North", which tell a hospital from its sister.
        self.telling = _singulars(glossary_finder("telling").findall(self.name))
        self.town = _in_usual_forms(hospital.town)
        # Only a state's two letters are compared, so that "Illinois" is not taken to differ from "IL".
        self.state = ""
        if len(hospital.state) == 2:
            self.state = plain_words(hospital.state)
        self.street = _number_and_street(hospital.address)
        digits = re.sub(r"\D", "", _EXTENSION.sub("", hospital.phone))
        self.phone = ""
        if len(digits) >= _LOCAL_DIGITS:
            self.phone = digits[-10:]
        self.area_code = self.phone[:-_LOCAL_DIGITS]

    def index_keys(self, *, searching: bool = False) -> Iterator[Hashable]:
        """Two sites that could be one share one of these keys. A search also covers the map's neighboring squares."""
        for kind, value in (("name", self.core), ("town", self.town), ("phone", self.phone)):
            if value:
                yield kind, value
        # An area code covers very many sites, so it is searched only when there is no town to go by.
        if self.area_code and not (searching and self.town):
            yield "area", self.area_code
        point = self.hospital.point
        if point:
            row = int(point[0] * _SQUARES_TO_A_DEGREE)
            column = int(point[1] * _SQUARES_TO_A_DEGREE)
            steps = (-1, 0, 1) if searching else (0,)
            yield from ((row + north, column + east) for north in steps for east in steps)

    def differs_from(self, other: "_Site") -> bool:
        """Whether a record with the same id is plainly another site, and not the same one renamed."""
        if self.evidence(other):
            return False
        if self._is_elsewhere(other):
            return True
        return len(self.id) < _SHORTEST_TELLING_ID and self._likeness(other) == _UNLIKE

    def evidence(self, other: "_Site") -> _Evidence | None:
        """None if there is too little to take the two for one site."""
        if self._is_elsewhere(other):
            return None
        same_phone = _known_and_equal(self.phone, other.phone)
        same_door = self._has_same_door(other)
        likeness = self._likeness(other)
        if same_phone or same_door:
            # A rehabilitation or children's hospital often shares its host's switchboard and its door.
            enough = likeness >= _SIMILAR or (same_phone and self.telling == other.telling)
        elif self.town and other.town:
            enough = self.town == other.town and likeness >= _SIMILAR
        elif self.area_code and other.area_code:
            enough = self.area_code == other.area_code and likeness >= _SIMILAR
        else:
            enough = likeness >= _SAME_CORE
        if not enough:
            return None
        return likeness + same_phone + same_door, self.hospital.receives == other.hospital.receives

    def _likeness(self, other: "_Site") -> int:
        if self.name == other.name:
            return _SAME_NAME
        if self.telling != other.telling or not self.core or not other.core:
            return _UNLIKE
        if self.core == other.core:
            return _SAME_CORE
        # The town's name proves nothing: "Springfield Hospital" is within the name of every hospital in Springfield.
        town_words = _singulars(f"{self.town} {other.town}".split())
        shared = (self.core & other.core) - self.telling - town_words
        if shared and (self.core < other.core or other.core < self.core):
            return _SIMILAR
        spelling = ratio(" ".join(sorted(self.core)), " ".join(sorted(other.core)))
        if spelling >= _SIMILAR_SPELLING:
            return _SIMILAR
        return _UNLIKE

    def _has_same_door(self, other: "_Site") -> bool:
        meters = self._meters_to(other)
        if meters is not None and meters <= _SAME_DOOR_METERS:
            return True
        return _known_and_equal(self.town, other.town) and _known_and_equal(self.street, other.street)

    def _is_elsewhere(self, other: "_Site") -> bool:
        meters = self._meters_to(other)
        if meters is not None:
            return meters > _ELSEWHERE_METERS
        if _known_and_different(self.state, other.state):
            return True
        if not _known_and_different(self.town, other.town):
            return False
        # One list may give the postal town and another the municipality.
        if _known_and_equal(self.street, other.street):
            return False
        return not (_known_and_equal(self.phone, other.phone) and self._likeness(other) >= _SIMILAR)

    def _meters_to(self, other: "_Site") -> float | None:
        if self.hospital.point and other.hospital.point:
            return meters_between(self.hospital.point, other.hospital.point)
        return None


def _known_and_equal(ours: str, theirs: str) -> bool:
    return bool(ours) and ours == theirs


def _known_and_different(ours: str, theirs: str) -> bool:
    return bool(ours and theirs) and ours != theirs


def _in_usual_forms(text: str) -> str:
    return " ".join(_USUAL_FORMS.get(word, word) for word in plain_words(text).split())


def _singulars(words: list[str]) -> frozenset[str]:
    return frozenset(word.removesuffix("s") for word in words)


def _number_and_street(address: str) -> str:
    """The house number and the next word, such as "12 oak"."""
    if not address[:1].isdecimal():
        return ""
    return " ".join(_in_usual_forms(address).split()[:2])


def _best_matches(new: Sequence[_Site], known: Sequence[_Site]) -> dict[str, str]:
    """The known id for each new id, where each of the two sites is the other's one best match."""
    if not new:
        return {}
    index: dict[Hashable, list[_Site]] = defaultdict(list)
    for site in known:
        for key in site.index_keys():
            index[key].append(site)

    claims: dict[str, dict[str, _Evidence]] = defaultdict(dict)  # by known id, and then by new id
    for site in new:
        candidates = {other.id: other for key in site.index_keys(searching=True) for other in index.get(key, ())}
        evidence = {known_id: found for known_id, other in candidates.items() if (found := site.evidence(other))}
        known_id = _sole_best(evidence)
        if known_id is not None:
            claims[known_id][site.id] = evidence[known_id]

    matches = {}
    for known_id, rivals in claims.items():
        new_id = _sole_best(rivals)
        if new_id is not None:
            matches[new_id] = known_id
    return matches


def _sole_best(evidence: Mapping[str, _Evidence]) -> str | None:
    """The id with the most evidence; None if there is a tie."""
    most = max(evidence.values(), default=None)
    best = [site_id for site_id, found in evidence.items() if found == most]
    if len(best) == 1:
        return best[0]
    return None
