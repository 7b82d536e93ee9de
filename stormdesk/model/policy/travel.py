"""The travel part of a policy: the speeds from which drive times are worked out."""

from typing import Annotated

from msgspec import Meta, Struct

_Kmh = Annotated[float, Meta(ge=1, le=200)]


class RoadSpeeds(Struct, frozen=True, kw_only=True):
    """Kilometers an hour on a road with no stated limit, by OpenStreetMap's classes."""

    motorway: _Kmh = 95
    trunk: _Kmh = 75
    primary: _Kmh = 55
    secondary: _Kmh = 50
    tertiary: _Kmh = 45
    ramp: _Kmh = 50
    unclassified: _Kmh = 40
    residential: _Kmh = 30
    service: _Kmh = 15


class TravelPolicy(Struct, frozen=True, kw_only=True):
    """Speeds on loaded roads, and the estimate that stands in where there are none."""

    speeds: RoadSpeeds = RoadSpeeds()
    use_limits: bool = True  # a road's stated limit is used in place of the speed of its class
    time_factor: Annotated[float, Meta(ge=0.25, le=10)] = 1  # multiplies every drive time
    # The rest are for the estimate.
    detour: Annotated[float, Meta(ge=1, le=5)] = 1.3  # the distance by road over the distance in a straight line
    near_kmh: _Kmh = 40  # on streets
    far_kmh: _Kmh = 85  # on highways
    near_km: Annotated[float, Meta(ge=0.1, le=500)] = 5  # how much of a long drive is on streets
