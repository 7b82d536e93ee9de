"""Distances as people read them, in miles. Everything stored and computed is in meters."""

METERS_PER_MILE = 1609.344


def miles_text(meters: float) -> str:
    """To a tenth of a mile when it is short, and to the mile from ten up."""
    miles = meters / METERS_PER_MILE
    if round(miles, 1) < 10:
        return f"{miles:.1f} mi"
    return f"{miles:,.0f} mi"
