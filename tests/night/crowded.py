"""A night on which much has already happened, for the commands that can only follow several others."""

import random
from contextlib import closing

from tests.night.night import Night
from tests.night.player import Player

_HEADING = "night storm roads addresses ABC"
_OPENING = """
    A: storm on
    A: call wires down @ 40 Elm St
    A: assign E1 1
    A: jurisdiction 1 West
    A: road close Highway 9 & Quarry Rd
    A: action Buy wire markers @ Captain 2 ; 30 days
    A: mci 30 bus crash @ 41.0046, -90.9980
    A: count 4 6 8
    A: alert
    A sends failed, sent, sent
    A: patient red T1 trapped
    A: trapped 2 delayed
    A: missing 3
    A: stage A2
    A: transport 2 minor @ Cinder Valley Hospital ; A1
    A: request 2 buses @ County
    A: patient yellow T2
    A: inquiry Bus Driver, 50 ; a relative ; 555-0142
    A: inquiry Teacher, 30 ; a relative ; 555-0143
    A: inquiry Q2 closed ; came home
"""
_TRIES = 60


def play_on_a_crowded_night(shelf, names, run):
    """Plays each command that is accepted there, on a night of its own so that none spoils the next one's chance."""
    for name in sorted(names):
        with closing(Night(shelf, _HEADING)) as night:
            for line in _OPENING.strip().splitlines():
                night.play(line.strip())
            player = Player(night, random.Random(name), run.accepted)
            for line in player.if_accepted(name, tries=_TRIES):
                night.play(line)
        run.add(night)
