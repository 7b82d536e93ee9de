"""The runs part of a policy: how far a unit's next calls are chosen by nearness, and when by age."""

from typing import Annotated

from msgspec import Meta, Struct

MOST_STOPS = 25  # in one run


class RunPolicy(Struct, frozen=True, kw_only=True):
    """The size of a run, and the limits on passing over an older call for a nearer one."""

    stops: Annotated[int, Meta(ge=1, le=MOST_STOPS)] = 5  # when `batch` is given no number
    # The oldest call gives way to any nearer one that came in up to this long after it.
    grace_minutes: Annotated[float, Meta(ge=0, le=100_000)] = 60
    passes: Annotated[int, Meta(ge=0, le=100)] = 4  # beyond that, how many later calls in a row a unit may take
    return_minutes: Annotated[float, Meta(ge=0, le=100_000)] = 15  # a unit that has cleared is then at its station
