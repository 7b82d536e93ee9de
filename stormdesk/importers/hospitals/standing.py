"""Whether a listed site takes casualties. It does only on evidence that it is an acute hospital."""

import re
from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from stormdesk.importers.hospitals.designations import MAJOR_LEVELS
from stormdesk.importers.hospitals.glossary import glossary_finder, plain_words, reason_in
from stormdesk.model.phrases import brief
from stormdesk.model.region.hospital import UNPROVEN, Standing

NO_EMERGENCY = "listed with no emergency department"
NOT_SURE = "the list is not sure of its emergency department"

Verdict = tuple[Standing | None, str]  # with the reason for keeping a site out. None receives, unless a list says not.

_URGENT_CARE = "urgent care"  # a key of the glossary's [doubtful]
_SHARE_THAT_SHOWS_A_MIX = 0.25
_FEWEST_BEDS_OF_A_LARGE_HOSPITAL = 200
_FEWEST_THAT_SHOW_A_MIX = 4  # sites that are plainly not general hospitals
_BEFORE_AN_ANNEX = re.compile(r" (?:hospital|center|centre|medical) and ")


class Evidence(Struct, frozen=True, kw_only=True):
    """What a list says of one site."""

    name: str
    kinds: tuple[str, ...]  # its type, and any second one
    closed: bool
    emergency: bool | None
    not_sure: bool  # it says that it does not know of an emergency department
    level: int | None  # as a trauma center
    chosen: bool  # the agency gave it a ring or a capacity
    beds: int | None = None


class Company(Struct, frozen=True):
    """What the rest of a list shows, for a site that has little to show for itself."""

    is_of_hospitals: bool = False  # so a "Medical Center" in it is not a clinic
    is_the_agencys: bool = False  # so each site is in it because it takes patients, whatever it is called
    is_saved: bool = False  # it was saved from Set-up, so it holds a person's own answers
    is_of_every_kind: bool = False  # many of its hospitals are plainly not acute, so others may not be either


def share_of_other_places(names: Sequence[str]) -> float:
    """How many of the names are those of clinics, schools, care homes and the like."""
    plain = [_without_harmless(name) for name in names]
    others = [name for name in plain if _other_place(name) or _is_never_a_hospital(name)]
    return len(others) / max(1, len(names))


def has_every_kind(names: Sequence[str]) -> bool:
    """Whether many of the names are those of psychiatric, long-term or specialist hospitals."""
    plain = [_without_harmless(name) for name in names]
    special = sum(bool(reason_in(name, "excluded") or reason_in(name, "doubtful")) for name in plain)
    return special >= max(_FEWEST_THAT_SHOW_A_MIX, len(names) * _SHARE_THAT_SHOWS_A_MIX)


def has_only_a_name(site: Evidence, company: Company) -> bool:
    """Whether nothing but "Hospital" or the like, in its name or as its type, speaks for it."""
    if site.level or site.chosen or site.emergency or company.is_the_agencys:
        return False
    kinds = (glossary_finder("bare_type").sub("", plain_words(kind)) for kind in site.kinds)
    return not any(map(is_a_kind_of_site, kinds))


def _is_never_a_hospital(name: str) -> bool:
    return bool(reason_in(_after_hospital(name), "excluded")) or reason_in(name, "doubtful") == _URGENT_CARE


def is_like_a_hospitals(name: str) -> bool:
    words = plain_words(name)
    return any(glossary_finder(each).search(words) for each in ("hospital_name", "likely_name", "customary_name"))


@lru_cache(maxsize=4096)
def is_a_kind_of_site(cell: str) -> bool:
    """Whether it is one of the types that lists give, for a hospital or for some other place."""
    words = plain_words(cell)
    if _is_acute(cell) or glossary_finder("hospital_type").search(words):
        return True
    return bool(reason_in(words, "excluded") or reason_in(words, "doubtful") or _other_type(words))


def standing_of(site: Evidence, company: Company) -> Verdict:
    """A name is believed over a trauma level, and a level over a type.

    That is because lists give a tenant its host's level, and give a whole hospital the type of one ward.
    """
    name, annex = _name_and_annex(site.name)
    if site.closed or glossary_finder("closed_name").search(plain_words(site.name)):
        return Standing.EXCLUDED, "closed"
    kinds = " ; ".join(map(_type_words, site.kinds))
    excluded_by_name = reason_in(name, "excluded")
    excluded_by_type = reason_in(kinds, "excluded")
    if site.emergency is not None:
        return _as_stated(site, company, excluded_by_name or excluded_by_type, kinds)
    if excluded_by_name:
        return Standing.EXCLUDED, excluded_by_name
    if excluded_by_type and not site.level:
        return Standing.EXCLUDED, excluded_by_type
    if site.not_sure:
        return Standing.DOUBTFUL, NOT_SURE
    if site.chosen:
        return Standing.RECEIVING, ""

    doubt = reason_in(name, "doubtful")
    if not doubt and not site.level:
        doubt = reason_in(kinds, "doubtful") or reason_in(annex, "excluded")
        doubt = doubt or _other_type(kinds)
        if not (company.is_saved or any(map(_is_acute, site.kinds))):  # Some acute hospitals are called clinics.
            doubt = doubt or _other_place(name)
    if doubt:
        return Standing.DOUBTFUL, f"probably no emergency department: {doubt}"
    if site.level in MAJOR_LEVELS:
        return Standing.RECEIVING, ""
    if excluded_by_type:
        return Standing.DOUBTFUL, f"listed as {excluded_by_type}, but with a trauma level"
    return _on_evidence(site, name, company)


def _on_evidence(site: Evidence, name: str, company: Company) -> Verdict:
    """For a site with nothing against it."""
    is_large = (site.beds or 0) >= _FEWEST_BEDS_OF_A_LARGE_HOSPITAL
    sounds_general = is_large or glossary_finder("general_name").search(name)
    if company.is_of_every_kind and has_only_a_name(site, company) and not sounds_general:
        return Standing.DOUBTFUL, UNPROVEN
    if site.level or company.is_the_agencys or any(map(is_a_kind_of_site, site.kinds)):
        return None, ""
    if site.kinds:
        return Standing.DOUBTFUL, f'listed as "{brief(site.kinds[0], 40)}", which may not be a hospital'
    if glossary_finder("hospital_name").search(plain_words(site.name)):
        return None, ""
    if company.is_of_hospitals and glossary_finder("likely_name").search(name):
        return None, ""
    return Standing.DOUBTFUL, UNPROVEN


def _as_stated(site: Evidence, company: Company, excluded_by: str, kinds: str) -> Verdict:
    """For a list that says whether there is an emergency department.

    Medicare's list says no of many a busy one. So a no is only a doubt, unless the site's name or type agrees, or the
    list has nothing else to say. A yes is also said of an animal hospital and of an urgent care clinic.
    """
    if not site.emergency:
        if excluded_by:
            return Standing.EXCLUDED, excluded_by
        if site.chosen or not (site.kinds or site.level):
            return Standing.EXCLUDED, NO_EMERGENCY
        return Standing.DOUBTFUL, NO_EMERGENCY
    if company.is_saved:
        return Standing.RECEIVING, ""
    if excluded_by == "psychiatric" and site.level not in MAJOR_LEVELS:
        return Standing.DOUBTFUL, "its emergency service is probably psychiatric"
    other = excluded_by or _other_type(kinds)
    if _URGENT_CARE in (reason_in(kinds, "doubtful"), reason_in(plain_words(site.name), "doubtful")):
        other = _URGENT_CARE
    if not (company.is_the_agencys or any(map(_is_acute, site.kinds))):
        other = other or _other_place(_without_harmless(site.name))
    if other and not (site.chosen or site.level):
        return Standing.DOUBTFUL, f"listed with an emergency service, but also as: {other}"
    return Standing.RECEIVING, ""


@lru_cache(maxsize=1024)
def _is_acute(kind: str) -> bool:
    words = plain_words(kind)
    is_denied = _other_type(words) or reason_in(words, "excluded")
    return not is_denied and bool(glossary_finder("acute_type").search(words))


@lru_cache(maxsize=1024)
def _type_words(kind: str) -> str:
    """A type without its other services, if it lists several of which one is acute care: "General; Psychiatry"."""
    acute = [
        part for part in re.split(r"[;|]|, | / ", kind) if glossary_finder("acute_service").fullmatch(plain_words(part))
    ]
    return _without_harmless(acute[0] if acute else kind)


@lru_cache(maxsize=1024)
def _without_harmless(text: str) -> str:
    return glossary_finder("harmless").sub("", plain_words(text))


def _other_type(words: str) -> str:
    return reason_in(words, "other") or reason_in(words, "other_types")


def _other_place(name: str) -> str:
    """What else a name says that it is. The last word on it counts: an "Ash Clinic Hospital" is a hospital."""
    return reason_in(_after_hospital(name), "other")


def _after_hospital(name: str) -> str:
    return name.rpartition("hospital")[2]


def _name_and_annex(name: str) -> tuple[str, str]:
    """A name, and what is joined on to it. A "Medical Center and Heart Institute" is a general hospital."""
    name = _without_harmless(name)
    joint = _BEFORE_AN_ANNEX.search(name)
    if not joint:
        return name, ""
    return name[: joint.start()], name[joint.end() :]
