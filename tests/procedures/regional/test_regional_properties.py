"""Any run of commands, undos and clock moves, with every rule on."""

import random
import re
from contextlib import suppress
from datetime import timedelta

import pytest

from stormdesk.board import Board
from stormdesk.model.errors import Refusal
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Operation
from stormdesk.operations import configure

NATURES = ("house fire", "chest pain", "domestic", "crash, driver hurt", "wires down", "fire alarm", "minor crash")
UNITS = ("E1", "E2", "T1", "C1", "A1", "P1", "P2")
COMMON = ("dispatch {c}", "assign {u} {c}", "{u} enroute", "{u} onscene", "undo", "done", "call {n} @ {c} Oak St ; dog")
LINES = """
    {u} clear|{u} ok|{u} oos|{u} available|{u} noanswer|{u} noanswer|{u} lost|{u} emergency|{u} par|{u} missing
    {u} onair|{u} offair|{u} awaiting|{u} has mdc|{u} joins {c}|{u} for E1|{u} covers Station 2|unit {u} ambulance
    remove {u}|divert {u} {c}|unassign {u} {c}|backup {c}|retone {c}|hascall {c}|mutualaid {c}|working {c}|alarm {c}
    special {c} engine|takeup {c}|reduce {c} Captain|control {c}|sizeup {c} smoke|progress {c} one line|ops {c}
    command {c} Oak|staging {c} the school|jurisdiction {c} West|order {c} East ; stop|urgent {c} wall|evacuate {c}
    par {c}|par {c} complete|noanswer {c}|info {c} side door|safety {c} gun|note {c} trapped|run {c} 55|why {c} asked
    notified {c} electric|eta {c} 30|medevac {c}|intake {c} rear|close {c}|cancel {c} by police|cancel {c} per command
    reopen {c}|hold {c}|priority {c} 3|same {c} 1|separate {c}|correct {c} address 5 Elm St|correct {c} nature {n}
    mayday|mayday {u}|mayday ack|mayday done|mayday call {c}|mayday another|mayday over|fallback 1|fallback 2
    fallback off|standby|recall 1 {c}|snooze supplemental 5 {c}|snooze notify 5|redo|done tone-test|agency North
"""
RARE = tuple(line.strip() for line in re.split(r"[|\n]", LINES.strip()))


def act(centre, chance, policies):
    roll = chance.random()
    if roll < 0.01:
        configure(centre.desk, policy=str(chance.choice(policies)))
    elif roll < 0.1 and centre.lines():
        centre.press(chance.choice(centre.lines()).first.rule)
    else:
        line = chance.choice(COMMON if roll < 0.45 else RARE)
        line = line.format(c=chance.randint(1, 3), u=chance.choice(UNITS), n=chance.choice(NATURES))
        centre.do(f"[-{chance.randint(1, 9)}] " * (chance.random() < 0.15) + line)


@pytest.mark.parametrize("seed", (0, 2, 7, 10))
def test_the_kept_due_list_is_what_a_fresh_board_computes(open_centre, clock, tmp_path, seed):
    (every := tmp_path / "every.toml").write_text('extends = ["box-alarm", "regional"]\n')
    centre, chance = open_centre(every), random.Random(seed)
    op = centre.desk.op
    for _ in range(130):
        clock.advance(seconds=chance.choice((0, 0, 1, 20, 20, 61, 130, 130, -45, 900)))
        with suppress(Refusal):
            act(centre, chance, (every, every, "storm"))
        lines = centre.desk.board.due.lines(clock(), timedelta(minutes=5))
        assert lines == Board(Operation(op.ledger.entries)).due.lines(clock(), timedelta(minutes=5))
        assert not [line for line in lines if "$" in line.text + line.first.script(clock(), op.zone)]
    assert all(narrate(entry, op) and "$" not in narrate(entry, op) for entry in op.ledger.entries)
    assert not [duty for duty in centre.history() if "$" in duty.words + duty.script(clock(), op.zone)]
