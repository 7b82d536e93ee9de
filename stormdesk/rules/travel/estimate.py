"""A drive time from distance alone."""

import math

from stormdesk.model.policy.travel import TravelPolicy


def estimate(meters: float, policy: TravelPolicy, ends: int = 2) -> float:
    """Minutes for a straight-line distance. The pace eases from that of streets to that of highways.

    The slow streets are at a journey's `ends`, and a leg that carries on from the map's edge has only one.
    """
    km = meters / 1000 * policy.detour
    streets = policy.near_km * ends / 2
    slow = streets * -math.expm1(-km / streets)
    return (slow / policy.near_kmh + (km - slow) / policy.far_kmh) * 60 * policy.time_factor
