"""A drive time from distance alone."""

import math

from stormdesk.model.policy.travel import TravelPolicy


def estimate(meters: float, policy: TravelPolicy, ends: int = 2) -> float:
    """Minutes for a straight-line distance. The pace eases from that of streets to that of highways.

    The slow streets are at a journey's `ends`, and a leg that carries on from the map's edge has only one.
    """
    km = meters / 1000 * policy.detour
    most_slow_km = policy.near_km * ends / 2
    # This is nearly all of a short drive, and approaches `most_slow_km` for a long one.
    slow_km = most_slow_km * -math.expm1(-km / most_slow_km)
    hours = slow_km / policy.near_kmh + (km - slow_km) / policy.far_kmh
    return hours * 60 * policy.time_factor
