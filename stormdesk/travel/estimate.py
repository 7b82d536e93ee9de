"""A drive time from distance alone."""

import math

from stormdesk.model.travel_policy import TravelPolicy


def estimate(metres: float, policy: TravelPolicy) -> float:
    """Minutes for a straight-line distance. The pace eases from that of streets to that of highways."""
    km = metres / 1000 * policy.detour
    slow = policy.near_km * -math.expm1(-km / policy.near_km)
    return (slow / policy.near_kmh + (km - slow) / policy.far_kmh) * 60 * policy.time_factor
