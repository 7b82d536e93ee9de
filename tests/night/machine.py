"""The simulated night as a state machine, and a run of many nights."""

import gc
import random
import tempfile
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import hypothesis
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from tests.night.night import PRESETS, Broken, Night
from tests.night.player import Player, heading

STEPS = 30  # some are several lines, so a night changes a station about 45 times
KINDS = {
    "any_command": 20,
    "wrong_command": 2,
    "radio_talk": 7,
    "several_at_once": 3,
    "new_call": 7,
    "bad_news": 6,
    "work_a_call": 16,
    "news_after_dispatch": 4,
    "calls_pile_up": 2,
    "work_a_unit": 5,
    "work_a_run": 3,
    "work_a_mayday": 3,
    "work_an_incident": 9,
    "run_a_vehicle": 2,
    "send_messages": 2,
    "take_replies": 3,
    "answer_the_due_list": 9,
    "cad_exports": 9,
    "weather": 3,
    "twins": 1,
    "undo": 3,
    "undo_what_another_has_seen": 2,
    "two_stations_at_once": 3,
    "merge": 3,
    "time_passes": 3,
    "change_the_desk": 1,
}
_IN_MEMORY = Path("/dev/shm")


@dataclass
class Failure:
    """One cause: how many nights met it, the first that did, and the shortest script that shows it."""

    broken: Broken
    script: list[str]
    first_night: int
    nights: int = 0


@dataclass
class Run:
    """What some nights played, and what they found."""

    nights: int = 0
    lines: int = 0
    accepted: Counter = field(default_factory=Counter)
    refused: Counter = field(default_factory=Counter)
    owed: Counter = field(default_factory=Counter)  # the nights on which each duty rule was seen unmet
    failures: dict[tuple[str, str], Failure] = field(default_factory=dict)

    def add(self, night):
        self.nights += 1
        self.lines += len(night.script)
        self.accepted.update(night.accepted)
        self.refused.update(night.refused)
        self.owed.update(night.owed)
        for broken in night.broken:
            self.add_failure(Failure(broken, night.script[: broken.line], self.nights, 1))

    def add_failure(self, new):
        key = new.broken.promise, new.broken.cause
        old = self.failures.setdefault(key, new)
        if old is not new:
            old.nights += new.nights
            if len(new.script) < len(old.script):
                old.broken, old.script = new.broken, new.script


class NightMachine(RuleBasedStateMachine):
    """Hypothesis chooses the kinds of step, and leaves some out of each night, which gives the night its character.

    The details are drawn from the night's own number, because its examples are often near copies of one another. A
    broken promise is kept rather than raised, so that one run finds every fault; `shorten` does the shrinking.
    """

    def __init__(self, run, shelf, seed, steps):
        super().__init__()
        self.steps_left = steps
        self.run, self.chance = run, random.Random(f"{seed}/{run.nights}")
        self.night = Night(shelf, heading(self.chance, PRESETS[run.nights % len(PRESETS)]))
        self.player = Player(self.night, self.chance, run.accepted)

    def play(self, *kinds):
        """Half the steps are of any kind, so that a night with few rules still has something to work on."""
        self.steps_left -= 1
        if self.chance.random() < 0.5:
            kinds = tuple(KINDS)
        try:
            if not self.night.crashed:
                self.player.step(self.chance.choices(kinds, [KINDS[kind] for kind in kinds])[0])
        except Exception as error:
            self.night.crash(error)

    @rule()
    def any_command(self):
        self.play("any_command", "wrong_command")

    @rule()
    def calls(self):
        self.play("new_call", "calls_pile_up", "bad_news", "work_a_call")

    @rule()
    def units(self):
        self.play(
            "work_a_call", "news_after_dispatch", "work_a_unit", "work_a_run", "answer_the_due_list", "take_replies"
        )

    @rule()
    def safety(self):
        self.play("work_a_mayday", "work_a_unit", "weather", "answer_the_due_list")

    @rule()
    def incident(self):
        self.play("work_an_incident", "send_messages", "run_a_vehicle")

    @rule()
    def feed(self):
        self.play("cad_exports", "twins", "time_passes", "bad_news")

    @rule()
    def stations(self):
        self.play("undo", "undo_what_another_has_seen", "two_stations_at_once", "merge", "change_the_desk")

    def teardown(self):
        while self.steps_left > 0:  # Hypothesis ends some examples early, and a short night must not count as one
            self.play(*KINDS)
        self.night.close()
        self.run.add(self.night)


@contextmanager
def new_shelf():
    """A folder for the nights' files: in memory where there is such a place, since every step is a commit."""
    with tempfile.TemporaryDirectory(dir=_IN_MEMORY if _IN_MEMORY.is_dir() else None) as folder:
        yield Path(folder)


def play_nights(shelf, count, seed=0, steps=STEPS, run=None):
    """With `run`, these nights are added to it."""
    run = run or Run()
    settings = hypothesis.settings(
        max_examples=count,
        stateful_step_count=steps,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    gc.freeze()  # every fresh board sets off the cycle collector, which need not walk the whole program each time
    try:
        run_state_machine_as_test(
            hypothesis.seed(seed)(lambda: NightMachine(run, shelf, seed, steps)), settings=settings
        )
    finally:
        gc.unfreeze()
    return run
