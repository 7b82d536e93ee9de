"""Nights that are all about the trapped, the missing and families, which a mixed night seldom goes deep into."""

import random
from contextlib import closing

import pytest

from tests.night.night import Night

STEPS = 60
CATEGORIES = ("immediate", "immediate", "delayed", "deceased", "expectant")
PERSONS = ("Ann Lee, 34, f", "Annie Lee", "Sam Cole, 8", "female 30s, red coat")
LINES = """
trapped {n} | trapped {n} {category} | trapped {n} {category} | trapped #{n} | freed {n} | freed 1 {category}
freed #{n} | freed all | missing {n} | found 1 | found 1 {category} | responder {category} | responders missing {n}
count {n} {n} 3 | patient {category} | patient {category} trapped | retriage #{n} {category} | released #{n}
transport {n} immediate @ Cinder Valley | send #{n} @ Cinder Valley | update {n} trapped | standdown | resume | undo
identify #{n} {person} | walkin minor @ Cinder Valley ; {person} | inquiry {person} ; Tom ; 555-0142
inquiry Q1 is #{n} | inquiry Q1 not #{n} | inquiry Q1 called | inquiry Q1 no answer | inquiry Q1 closed ; home
"""


def step(chance):
    station, other = chance.sample("AB", 2)
    if chance.random() < 0.2:
        return chance.choice((f"{station} merges {other}", "wait 400"))
    form = chance.choice(LINES.strip().replace("\n", "|").split("|")).strip()
    line = form.format(n=chance.randint(1, 4), category=chance.choice(CATEGORIES), person=chance.choice(PERSONS))
    when = chance.choices(("", "[-5] "), weights=(7, 1))[0]
    return f"{station}: {when}{line}"


@pytest.mark.parametrize("seed", range(2))
def test_every_promise_holds(seed, tmp_path):
    chance = random.Random(seed)
    with closing(Night(tmp_path, "night regional ABC")) as night:
        for line in ("A: mci 12 bus crash, 3 trapped @ 41.0005, -90.9738", "A: count 3 2 5", "B merges A", "wait 400"):
            night.play(line)
        for _ in range(STEPS):
            night.play(step(chance))
    assert night.broken == [], "\n".join(night.script)
    assert len(night.accepted) > STEPS // 4
