"""Two stations work apart on copies of one file, and their entries then come together in either order."""

import random
import shutil
from datetime import timedelta

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.narration import narrate
from stormdesk.storage.journal.merge import merge


def state(board, now):
    calls = sorted((c.number, c.priority, c.status, bool(c.prompt)) for c in board.op.calls.values())
    return calls, [(line.first.key, line.text) for line in board.due.lines(now)]


@pytest.fixture
def apart(desk, open_desk, clock, tmp_path):
    """Runs lines here and on a copy, merges the copy in, and gives the words of each clash that is then due."""

    def work(here, there, skew=timedelta()):
        shutil.copy(desk.path, tmp_path / "copy.stormdesk")
        other = open_desk("copy", station="EOC", clock=lambda: clock() + skew)
        assert desk.board.due.lines(clock()) is not None  # so that the list is kept up, and not built afresh
        for station, lines in ((desk, here), (other, there)):
            for line in lines:
                station.do(line)
        merge(desk.path, other.path)
        desk.catch_up()
        entries = list(desk.op.ledger.entries)
        for seed in range(3):
            random.Random(seed).shuffle(entries)
            board = Board(Operation(), desk.journal.blob)
            for entry in entries:
                board.add([entry])
                board.due.lines(clock())
            assert state(board, clock()) == state(desk.board, clock())
        return [line.text for line in clashes(desk, clock)]

    return work


def clashes(desk, clock):
    return [line for line in desk.board.due.lines(clock()) if line.first.rule in ("clash", "clock")]


@pytest.fixture
def settle(desk, clock):
    """Does what the first clash's button does, and says how many are left."""

    def press(**more):
        duty = clashes(desk, clock)[0].first
        command = COMMANDS[duty.command]
        desk.do(Request(command, {k: v for k, v in duty.values.items() if k in command.parameters} | more))
        return len(clashes(desk, clock))

    return press


def test_one_unit_sent_to_two_calls_stays_on_both_until_a_person_chooses(run, apart, settle, call):
    run("unit E1", "call tree down @ 1 Oak St", "call tree down @ 2 Elm St")
    [words] = apart(["assign E1 1"], ["assign E1 2"])
    assert "call 1 by Car 1" in words and "call 2 by EOC" in words
    assert call(1).working and call(2).working
    assert settle() == 0
    assert sorted((call(1).status, call(2).status)) == ["active", "stacked"]


@pytest.mark.parametrize(("here", "there"), [("high", "low"), ("low", "high")])
def test_of_two_priorities_the_higher_holds_until_a_person_ranks_it(run, apart, settle, call, here, there):
    run("call tree down @ 1 Oak St")
    [words] = apart(["log one", "log two", f"priority 1 {here}"], [f"priority 1 {there}"])
    assert call(1).priority == "high" and "High holds" in words
    assert settle(priority="low") == 0 and call(1).priority == "low"


def test_a_rank_given_without_seeing_a_life_threat_does_not_bury_it(run, apart, call):
    run("call tree down @ 1 Oak St")
    assert apart(["log one", "log two", "log three", "priority 1 low"], ["note 1 man trapped under it"])
    assert call(1).priority == "high" and call(1).prompt


def test_a_later_informed_change_is_no_clash(run, apart, call):
    run("call tree down @ 1 Oak St", "priority 1 high")
    assert apart(["log busy", "log still busy"], ["priority 1 low"]) == []
    assert call(1).priority == "low"


@pytest.mark.parametrize("update", ["note 1 it has brought wires down", "assign E1 1"])
def test_a_call_closed_here_and_updated_there_is_put_to_a_person(run, apart, settle, call, update):
    run("unit E1", "call tree down @ 1 Oak St")
    [words] = apart(["log one", "log two", "log three", "close 1"], [update])
    assert "ended at Car 1 but updated at EOC" in words
    assert settle() == 0 and call(1).open


def test_a_closing_can_be_left_to_stand(desk, run, apart, clock, call):
    run("call tree down @ 1 Oak St")
    apart(["cancel 1 false"], ["note 1 called back"])
    run("done 1")
    assert clashes(desk, clock) == [] and call(1).status == "cancelled" and call(1).notes


def test_the_same_call_typed_twice_keeps_two_unambiguous_numbers_until_it_is_joined(desk, apart, settle, refused):
    [words] = apart(["call wires down @ 12 Oak St"], ["call sparking wires @ 12 Oak Street"])
    assert sorted(each.number for each in desk.op.calls.values()) == ["1A", "1B"] and "typed twice" in words
    assert "1A or 1B" in refused("note 1 which?")
    assert settle() == 0
    assert sorted(each.status for each in desk.op.calls.values()) == ["repeat", "stacked"]


class TestPatients:
    @pytest.fixture(autouse=True)
    def incident(self, run, region):
        run("mci 8 bus crash @ 40.99, -91.0", "beds 1 5 5 @ Northgate Medical", "beds 3 5 5 @ Cinder Valley")

    def test_one_tag_sent_to_two_hospitals(self, run, apart, settle):
        run("patient immediate T1")
        [words] = apart(["send T1 @ Northgate Medical ; M1 ; near"], ["send T1 @ Cinder Valley ; M2 ; near"])
        assert "Northgate" in words and "Cinder Valley" in words
        assert settle(hospital="Prairie Line", reason="confirmed by radio") == 0

    def test_one_tag_entered_at_both_stations_has_two_numbers(self, desk, apart, settle):
        lines = ["patient immediate T1", "send T1 @ {} ; M1 ; near"]
        [words] = apart(*([line.format(to) for line in lines] for to in ("Northgate Medical", "Cinder Valley")))
        [incident] = desk.op.incidents.values()
        assert "on record twice" in words and sorted(p.number for p in incident.patients.values()) == [1001, 2001]
        assert settle() == 0

    @pytest.mark.parametrize("hospital", ["Northgate Medical", "Cinder Valley"])
    def test_either_hospital_settles_where_a_patient_is(self, desk, run, apart, settle, hospital):
        run("patient immediate T1")
        [words] = apart(["send T1 @ Northgate Medical ; M1 ; near"], ["send T1 @ Cinder Valley ; M2 ; near"])
        assert words.endswith(" stands") and settle(hospital=hospital, reason="confirmed by radio") == 0
        [patient] = next(iter(desk.op.incidents.values())).patients.values()
        assert desk.op.hospital_name(patient.hospital).startswith(hospital)

    def test_a_number_that_two_stations_gave_names_neither_patient(self, desk, apart, refused):
        apart(["patient minor T200"], ["patient minor T300"])
        assert all(each in refused("retriage #1 immediate") for each in ("#1001", "#2001", "T200", "T300"))
        assert all("001" in narrate(each, desk.op) for each in desk.op.ledger.entries if "T300" in str(each.fact))

    def test_the_last_bed_given_twice(self, run, apart, settle):
        run("patient immediate T1", "patient immediate T2")
        [words] = apart(["send T1 @ Northgate Medical ; M1 ; near"], ["send T2 @ Northgate Medical ; M2 ; near"])
        assert "last Immediate bed at Northgate" in words
        assert settle(hospital="Cinder Valley", reason="bed given twice") == 0


def test_two_maydays_declared_apart_can_each_be_named(desk, apart, run):
    apart(["mayday"], ["mayday"])
    run("mayday1001 over")
    assert [each.number for each in desk.op.maydays_in_force()] == ["1"]


def test_a_clock_hours_fast_is_noticed_disturbs_no_order_and_is_mended_in_one_step(run, apart, settle, call, hhmm):
    run("unit E1", "call tree down @ 1 Oak St")
    [words] = apart([], ["assign E1 1", "call chest pain @ 2 Elm St"], skew=timedelta(hours=3))
    assert "EOC are dated in the future" in words
    run("E1 onscene", "E1 clear")
    assert call(1).status == "closed"
    assert settle() == 0 and hhmm(call(2).received) == "14:00"


def test_a_clock_hours_slow_is_noticed_and_disturbs_no_order(run, apart, call):
    run("unit E1", "call tree down @ 1 Oak St", "assign E1 1", "E1 onscene")
    [words] = apart([], ["E1 clear"], skew=timedelta(hours=-3))
    assert words == "The clock at Car 1 is at least 3:00 ahead of the one at EOC"
    assert call(1).status == "closed"


def test_two_crews_for_one_unit_clash_until_a_person_says_which(run, apart, settle):
    run("unit E1", "unit E2")
    [words] = apart(["E1 crew 2", "E1 crew 4", "E2 crew 3"], ["E1 crew 3", "E2 crew 3"])
    assert "crew 4 at Car 1" in words and "crew 3 at EOC" in words
    assert settle(who="4") == 0


def test_a_rescue_that_both_stations_record_counts_once_and_each_hurt_responder_counts(desk, run, apart):
    run("mci 12 bus crash @ 41,-91", "count 3 2 5", "trapped 6")
    assert apart(["freed 2", "responder delayed R1"], ["freed 2", "responder delayed R2"]) == []
    [incident] = desk.op.incidents.values()
    assert (incident.unreached.trapped, incident.counted) == (4, 12)


def test_a_lower_total_of_the_missing_from_another_station_is_a_duty(run, apart, due, clock):
    run("mci 12 bus crash @ 41,-91")
    clock.advance(minutes=5)
    apart(["[-1] missing 4"], ["missing 2"])
    assert ("clash-people", "MCI 1") in due()
    run("missing 3")
    assert ("clash-people", "MCI 1") not in due()
