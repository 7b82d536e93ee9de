"""What can be wrong at a call. One call may have several of these, and each brings its own help."""

from enum import StrEnum


class CallFinding(StrEnum):
    """One thing that is wrong at a call. Findings are listed in this order, and their values are keys of a policy."""

    FIRE = "fire"
    PATIENT = "patient"
    ENTRAPMENT = "entrapment"  # somebody is trapped or missing, or may still be inside
    HAZARD = "hazard"  # gas, fuel, chemicals, live wires or a collapse
    CRASH = "crash"
    WATER = "water"  # somebody is in the water
    VIOLENCE = "violence"
    MANY_VICTIMS = "many-victims"
    CROWDED = "crowded"
    EXTINGUISHED = "extinguished"  # a caller says that the fire is out, which changes the words and not the response
