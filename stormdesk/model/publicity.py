"""What a public copy shows of a field. Each field of an entry declares it: `reason: Annotated[str, Public.WITHHELD]`.

`views/redaction/rules.py` carries the decisions out.
"""

from enum import Enum, auto
from functools import cache
from typing import get_args

from msgspec import Struct


class Public(Enum):
    """A way to make one field public. If in doubt, text that a person typed is WITHHELD."""

    # For a field of any kind of entry
    AS_IS = auto()  # only for an id, a number or a fixed choice
    WITHHELD = auto()  # text becomes "(withheld)", so it still shows that something was written
    OMITTED = auto()  # the field takes its default, as though nothing had been written
    NAME = auto()  # of an officer, a unit, an agency or a hospital: shown, less any caller's or patient's name
    LABEL = auto()  # of a station, a channel or the like: shown, less any word of a private note
    PHRASE = auto()  # shown only if every word is an everyday word of the fire service
    PROSE = auto()  # the after-action author's words: shown, less whatever may identify somebody
    ROUNDED = auto()  # a position, to about 0.7 miles
    NESTED = auto()  # a record, or a tuple of them, whose own fields declare what is public

    # For one field, or a few. The function of the same name in `views/redaction/fields.py` says what each does.
    AREA_ADDRESSES = auto()
    BOX_ADDRESSES = auto()
    CAD_ID = auto()
    CALL_ADDRESS = auto()
    CALL_DETAIL = auto()
    CALL_NATURE = auto()
    CALL_NOTE = auto()
    CALL_POINT = auto()
    CALL_TYPE_NAME = auto()
    DECIDED_BY = auto()
    HOLD_REASON = auto()
    INCIDENT_DETAIL = auto()
    INCIDENT_NATURE = auto()
    LANDMARK = auto()
    MARK_COVERS = auto()
    MARK_KIND = auto()
    MARK_REF = auto()
    MARK_TEXT = auto()
    MARK_UNIT = auto()
    OVERRIDE = auto()
    PARTY = auto()
    PATIENT_DETAIL = auto()
    PLACED_POINT = auto()
    POLICY = auto()
    RANK_REASON = auto()
    ROAD_NAME = auto()
    SCENE = auto()
    SETTING = auto()
    VEHICLE = auto()


@cache
def decisions_of(record_type: type[Struct]) -> dict[str, Public]:
    """What is public of each field of a fact, or of a record within one. Raises TypeError if a field does not say."""
    decisions: dict[str, Public] = {}
    for base in record_type.__bases__:
        if base is not Struct:
            decisions |= decisions_of(base)
    # The annotations are read as written. `typing.get_type_hints` would add to every launch.
    for field, annotation in record_type.__annotations__.items():
        if field not in record_type.__struct_fields__:  # a ClassVar
            continue
        decision = _decision_in(annotation)
        if decision is None:
            raise TypeError(
                f"{record_type.__name__}.{field} does not say what is public of it. "
                f"Write `{field}: Annotated[TYPE, Public.WITHHELD]`, or choose another member of Public."
            )
        if decision is Public.NESTED:
            decisions_of(_record_type_in(annotation))  # so that an undecided field there is found now
        decisions[field] = decision
    return decisions


def _decision_in(annotation: object) -> Public | None:
    for extra in getattr(annotation, "__metadata__", ()):
        if isinstance(extra, Public):
            return extra
    return None


def _record_type_in(annotation: object) -> type[Struct]:
    """The X of `Annotated[X, ...]` or of `Annotated[tuple[X, ...], ...]`."""
    while not (isinstance(annotation, type) and issubclass(annotation, Struct)):
        arguments = get_args(annotation)
        if not arguments:
            raise TypeError(f"Public.NESTED is for a msgspec Struct or a tuple of them, not for {annotation}.")
        annotation = arguments[0]
    return annotation
