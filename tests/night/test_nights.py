"""A short run of the simulated night. benchmarks/nights.py plays a long one."""

import pytest

from stormdesk.commands import COMMANDS
from tests.night.crowded import play_on_a_crowded_night
from tests.night.machine import new_shelf, play_nights
from tests.night.shorten import shorten, told

NIGHTS = 48
MORE_NIGHTS, MOST_NIGHTS = 8, 96  # any change deals other nights, in which a rare command may not come up
# Commands that these few nights may never get accepted, each with the reason.
SELDOM_ACCEPTED = {
    "confirm-all": "it needs a list that does not say what kind of site each is",
    "locate-all": "it needs an unplaced call whose address has become sure without an import",
    "normal": "it needs storm status to have been declared on the same night",
    "keep": "it needs a call that left the feed and was not closed for that",
    "close-gone": "so does this, and that no person has a stake in the call",
}


def unplayed(run):
    return {name for name in COMMANDS if not run.accepted[name]} - SELDOM_ACCEPTED.keys()


def test_every_promise_holds_after_every_step_of_a_night_with_every_command():
    with new_shelf() as shelf:
        run = play_nights(shelf, NIGHTS)
        play_on_a_crowded_night(shelf, unplayed(run), run)
        while unplayed(run) and not run.failures and run.nights < MOST_NIGHTS:
            play_nights(shelf, MORE_NIGHTS, seed=run.nights, run=run)
        stories = [told(shorten(shelf, failure, replays=20)) for failure in list(run.failures.values())[:3]]
    if stories:
        causes = "\n".join(f"{promise}: {cause}" for promise, cause in run.failures)
        pytest.fail("\n\n".join([causes, *stories]), pytrace=False)
    assert run.nights >= NIGHTS
    assert not unplayed(run)
