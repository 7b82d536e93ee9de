"""Hospitals, contacts and the categories of patient. Field names here are part of the file format."""

from enum import StrEnum
from typing import Annotated, NamedTuple

from msgspec import Struct

from stormdesk.model.publicity import Public
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.places import Point


class Category(StrEnum):
    """A patient's triage category."""

    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    EXPECTANT = "expectant"
    DECEASED = "deceased"

    @property
    def label(self) -> str:
        return self.capitalize()


PLANNED = (Category.IMMEDIATE, Category.DELAYED, Category.MINOR)  # those that the plan finds a hospital for

TRAUMA_LEVELS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V"}


class Need(NamedTuple):
    """The facts about a patient that decide which hospital suits them."""

    category: Category
    child: bool = False
    burn: bool = False

    @property
    def kind(self) -> str:
        """The special needs in words, such as "child burns". Empty if there are none."""
        words = []
        if self.child:
            words.append("child")
        if self.burn:
            words.append("burns")
        return " ".join(words)


# The reason of a doubtful site that has nothing against it either. It is stored, so it never changes.
UNPROVEN = "its list does not say what kind of site it is"
BY_NAME = "only its name says that it has an emergency department"


class Standing(StrEnum):
    """Whether a listed site takes emergency patients."""

    RECEIVING = "receiving"
    DOUBTFUL = "doubtful"  # probably has no emergency department: kept out of rings until the agency confirms it
    EXCLUDED = "excluded"


class Hospital(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """A hospital's record. Empty or None means that the source does not say, so one list can be laid over another."""

    id: Annotated[str, Public.AS_IS]
    name: Annotated[str, Public.NAME] = ""
    town: Annotated[str, Public.NAME] = ""
    state: Annotated[str, Public.AS_IS] = ""
    address: Annotated[str, Public.OMITTED] = ""
    phone: Annotated[str, Public.OMITTED] = ""
    email: Annotated[str, Public.OMITTED] = ""
    mobile: Annotated[str, Public.OMITTED] = ""  # takes text messages
    point: Annotated[Point | None, Public.LANDMARK] = None
    trauma: Annotated[int | None, Public.AS_IS] = None  # the adult level, 1 to 5; 0 says that it has none
    child_trauma: Annotated[int | None, Public.AS_IS] = None
    children_only: Annotated[bool | None, Public.AS_IS] = None
    burns: Annotated[bool | None, Public.AS_IS] = None
    helipad: Annotated[bool | None, Public.AS_IS] = None
    beds: Annotated[int | None, Public.AS_IS] = None  # licensed
    standing: Annotated[Standing | None, Public.AS_IS] = None  # it receives unless a source says otherwise
    why: Annotated[str, Public.WITHHELD] = ""  # the reason that it is doubtful or excluded
    by_name: Annotated[bool | None, Public.AS_IS] = None  # only the word "hospital", or the like, says that it receives
    ring: Annotated[int | None, Public.AS_IS] = None  # in the agency's own fixed list
    # The agency's pre-set figures for how many patients it takes in the first wave.
    immediate: Annotated[int | None, Public.AS_IS] = None
    delayed: Annotated[int | None, Public.AS_IS] = None
    minor: Annotated[int | None, Public.AS_IS] = None

    @property
    def label(self) -> str:
        """Its name, with its town if the name does not say it, since several hospitals may share a name."""
        if self.town.casefold() in self.name.casefold():
            return self.name
        return f"{self.name}, {self.town}"

    @property
    def title(self) -> str:
        """Its label in ordinary capitals, for a list that a person reads."""
        return ordinary_capitals(self.label)

    @property
    def level(self) -> int:
        """Its level as a trauma center for the patients that it takes; 0 for none."""
        if self.children_only and self.child_trauma:
            return self.child_trauma
        return self.trauma or 0

    @property
    def care(self) -> str:
        """What it is a center for, in a few words."""
        words = []
        if self.level:
            words.append(f"Level {TRAUMA_LEVELS.get(self.level, self.level)}")
        if self.children_only:
            words.append("children only")
        elif self.child_trauma:
            words.append("children")
        if self.burns:
            words.append("burns")
        return ", ".join(words)

    @property
    def receives(self) -> bool:
        return self.standing in (None, Standing.RECEIVING)

    @property
    def is_unproven(self) -> bool:
        """Whether it may well be a hospital, and only lacks anything to show it."""
        return self.standing is Standing.DOUBTFUL and self.why == UNPROVEN

    @property
    def is_presumed(self) -> bool:
        """Whether it is in the rings on its name alone, which nothing has since borne out."""
        return bool(self.by_name) and self.standing is None and not (self.level or self.ring or has_preset(self))


def has_preset(hospital: Hospital) -> bool:
    return None not in (hospital.immediate, hospital.delayed, hospital.minor)


def why_unsuited(hospital: Hospital, need: Need) -> str:
    """Why a hospital is no place for such a patient, whatever room it has, or empty. The words follow its name."""
    if hospital.children_only and not need.child:
        return "takes only children"
    if not hospital.receives:
        return f"is kept out of the rings ({hospital.why})"
    return ""


def is_worse(now: Category, was: Category) -> bool:
    """Whether a hospital must be warned that a patient's category has changed from `was` to `now`."""
    if now not in PLANNED or was not in PLANNED:
        return True
    return PLANNED.index(now) < PLANNED.index(was)


class Contact(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """An entry in the resource directory. One whose role is a party in the policy is also on the call-down list."""

    name: Annotated[str, Public.NAME]
    role: Annotated[str, Public.NAME] = ""
    phone: Annotated[str, Public.OMITTED] = ""
    other_phone: Annotated[str, Public.OMITTED] = ""
    email: Annotated[str, Public.OMITTED] = ""
    mobile: Annotated[str, Public.OMITTED] = ""  # takes text messages
    resources: Annotated[str, Public.PHRASE] = ""  # what it can supply
    note: Annotated[str, Public.OMITTED] = ""
