"""Calls and units as an outside source states them, before they are compared with the operation."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.region.places import Point

CANCELED = "canceled by dispatch"


class ResponseRecord(Struct, frozen=True, kw_only=True):
    """One unit's part in a call. `unit` is empty where the source gives times but no unit."""

    unit: str
    unit_type: str = ""
    dispatched: datetime | None = None
    enroute: datetime | None = None
    onscene: datetime | None = None
    cleared: datetime | None = None
    status: str = ""  # "enroute", "onscene" or "cleared", where the source says how far the unit is but not since when

    @property
    def is_over(self) -> bool:
        return bool(self.cleared) or self.status == "cleared"


class CallRecord(Struct, frozen=True, kw_only=True):
    """One call, as a file states it. Times are UTC, in whole seconds."""

    id: str  # from `imported_id`, so that two laptops reading one export agree
    received: datetime
    guessed: bool = False  # the source gives no time received
    line: int = 0  # of the file
    cad_id: str = ""
    nature: str = ""
    address: str = ""
    place: str = ""  # the name of the building or business
    point: Point | None = None
    cad_priority: str = ""
    caller: str = ""
    phone: str = ""
    notes: tuple[str, ...] = ()
    responses: tuple[ResponseRecord, ...] = ()
    lists_all_units: bool = False  # the source names every unit now on the call, so one left out has left
    closed: datetime | None = None
    ended: bool = False  # the source says that the call is over, though perhaps not since when
    under_way: bool = False  # the source says that some unit is en route or on scene
    outcome: str = ""  # CANCELED, if that is how it ended
    told: datetime | None = None  # when the source said this, where it is known
    page: str = ""  # the whole text of the dispatch page that it was read from
    message: str = ""  # an id of the e-mail in a mailbox that the page came as
    follows: bool = False  # the page says that it updates, cancels or closes an earlier one
    other_ids: tuple[str, ...] = ()  # the other numbers that the page gives for its call
    unread: bool = False  # the page could not be read, so the record has only its text

    @property
    def is_over(self) -> bool:
        return self.ended or bool(self.closed)


class UnitRecord(Struct, frozen=True, kw_only=True):
    """One unit, as a roster file states it."""

    name: str
    type: str = ""
    station: str = ""
    point: Point | None = None
    in_service: bool = True
    crew: int | None = None  # its usual size
    email: str = ""
    mobile: str = ""
    rate: float | None = None  # dollars an hour
    cost_code: str = ""
    equipment: dict[str, bool | None] = {}  # whether it has each; None where its own column is blank
    lists_all_equipment: bool = False  # the source names all that it has, so anything left out has been taken off
    line: int = 0
