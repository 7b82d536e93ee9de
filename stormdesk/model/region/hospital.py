"""Hospitals, contacts and the categories of patient. Field names here are part of the file format."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.region.places import Point


class Category(StrEnum):
    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    EXPECTANT = "expectant"
    DECEASED = "deceased"

    @property
    def label(self) -> str:
        return self.capitalize()


PLANNED = (Category.IMMEDIATE, Category.DELAYED, Category.MINOR)  # those that are found a hospital


TRAUMA_LEVELS = dict(enumerate(("I", "II", "III", "IV", "V"), 1))


class Need(NamedTuple):
    """What decides which hospital suits a patient."""

    category: Category
    child: bool = False
    burn: bool = False

    @property
    def kind(self) -> str:
        return " ".join(word for word, is_so in (("child", self.child), ("burns", self.burn)) if is_so)


class Standing(StrEnum):
    RECEIVING = "receiving"
    DOUBTFUL = "doubtful"  # probably has no emergency department: kept out of rings until the agency confirms it
    EXCLUDED = "excluded"


class Hospital(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """Empty or None means that the source does not say, so that one list can be laid over another."""

    id: str
    name: str = ""
    town: str = ""
    state: str = ""
    address: str = ""
    phone: str = ""
    point: Point | None = None
    trauma: int | None = None  # the adult level, 1 to 5; 0 says that it has none
    child_trauma: int | None = None
    children_only: bool | None = None
    burns: bool | None = None
    helipad: bool | None = None
    beds: int | None = None  # licensed
    standing: Standing | None = None  # it receives unless a source says otherwise
    why: str = ""  # it is doubtful or excluded
    ring: int | None = None  # in the agency's own fixed list
    immediate: int | None = None  # these three are the agency's pre-set first wave
    delayed: int | None = None
    minor: int | None = None

    @property
    def label(self) -> str:
        """Several hospitals may share a name, so the town goes with any that does not say it."""
        return self.name if self.town.casefold() in self.name.casefold() else f"{self.name}, {self.town}"

    @property
    def level(self) -> int:
        """As a trauma center for the patients that it takes; 0 for none."""
        return (self.children_only and self.child_trauma) or self.trauma or 0

    @property
    def care(self) -> str:
        """What it is a center for, in a few words."""
        level = self.level
        children = "children only" if self.children_only else "children" if self.child_trauma else ""
        words = f"Level {TRAUMA_LEVELS.get(level, level)}" if level else "", children, "burns" if self.burns else ""
        return ", ".join(filter(None, words))

    @property
    def receives(self) -> bool:
        return self.standing in (None, Standing.RECEIVING)


def has_preset(hospital: Hospital) -> bool:
    return None not in (hospital.immediate, hospital.delayed, hospital.minor)


def why_unsuited(hospital: Hospital, need: Need) -> str:
    """Why it is no place for such a patient, whatever room it has. The words follow its name."""
    if hospital.children_only and not need.child:
        return "takes only children"
    return "" if hospital.receives else f"is kept out of the rings ({hospital.why})"


def is_worse(now: Category, was: Category) -> bool:
    """Whether a hospital that expects the one needs warning of the other."""
    return not (now in PLANNED and was in PLANNED) or PLANNED.index(now) < PLANNED.index(was)


class Contact(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """An entry in the resource directory. One whose role is a party in the policy is also on the call-down list."""

    name: str
    role: str = ""
    phone: str = ""
    other_phone: str = ""
    resources: str = ""  # what it can supply
    note: str = ""
