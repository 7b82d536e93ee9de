"""What an entry can say of a unit. Kind names and field names are the file format."""

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.ids import key_of
from stormdesk.model.region.places import Point


class UnitFact(Fact, frozen=True):
    unit: str

    def subjects(self) -> tuple[Subject, ...]:
        return (("unit", key_of(self.unit)),)


class UnitListed(UnitFact, frozen=True):
    kind = "unit.listed"
    type: str = ""
    station: str = ""
    point: Point | None = None


class UnitRemoved(UnitFact, frozen=True):
    kind = "unit.removed"


class UnitService(UnitFact, frozen=True):
    kind = "unit.service"
    in_service: bool
    reason: str = ""


class UnitHeard(UnitFact, frozen=True):
    kind = "unit.heard"


class UnitElsewhere(UnitFact, frozen=True):
    """CAD has the unit on a call that the feed's filter keeps off this board, or no longer has."""

    kind = "unit.elsewhere"
    call: str = ""  # the id that the call would have; empty when the unit is on none
    stage: str = ""  # dispatched, enroute or onscene
    nature: str = ""
    address: str = ""


class UnitEquipped(UnitFact, frozen=True):
    kind = "unit.equipped"
    equipment: tuple[str, ...]  # all that it has, such as mdc, als and extrication
