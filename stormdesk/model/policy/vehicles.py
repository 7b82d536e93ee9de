"""The parts of a policy for buses and helicopters. The defaults come from no standard."""

from typing import Annotated

from msgspec import Meta, Struct

Minutes = Annotated[float, Meta(ge=0, le=1440)]

AMBULANCE = "ambulance"
BUS = "bus"
HELICOPTER = "helicopter"


class AirPolicy(Struct, frozen=True, kw_only=True):
    """How long a helicopter takes, and when the plan uses one."""

    on: bool = True
    mph: Annotated[float, Meta(ge=30, le=400)] = 130  # in a straight line
    seats: Annotated[int, Meta(ge=1, le=30)] = 1  # for patients
    spin_up_minutes: Minutes = 7  # before one that is not at the scene lifts off
    approach_minutes: Minutes = 15  # its flight to the scene, if where it is now is not known
    loading_minutes: Minutes = 8
    landing_minutes: Minutes = 3  # from the hospital's pad to its door
    saves_minutes: Minutes = 10  # the least that a flight must gain on the road
    center_minutes: Minutes = 90  # the longest, wait included, to fly to a center one who would only be stabilized
