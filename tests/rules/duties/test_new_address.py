"""A crew is told when its call is not where it was sent, whatever moved the call."""

import shutil

import pytest

from stormdesk.model.journal_facts import Undone
from stormdesk.model.policy.amendments import with_later_duties
from stormdesk.model.policy.policy import Policy
from stormdesk.storage.journal.merge import merge
from tests.importers.feeds import Cad, Watcher, row
from tests.importers.pager import page, take


@pytest.fixture
def owed(desk, clock):
    return lambda: [line.first for line in desk.board.due.lines(clock()) if line.first.rule == "new-address"]


@pytest.fixture
def sent(run):
    run("unit E3 engine", "unit T1 ladder", "call tree down @ 60 Hill St", "assign E3 1", "E3 enroute")


def words(duties):
    return [duty.words for duty in duties]


def test_a_typed_correction_is_owed_to_every_unit_on_its_way_until_it_is_told(desk, clock, run, sent, owed):
    run("assign T1 1", "correct 1 address 600 Hillcrest Dr")
    [duty] = owed()
    assert duty.words == "Tell E3, T1: call 1 is now at 600 Hillcrest Dr, NOT 60 Hill St" and duty.life_safety
    assert "Your call is at 600 Hillcrest Dr, not 60 Hill St" in duty.script(clock(), desk.op.zone)
    run("E3 onscene")
    assert words(owed()) == [duty.words]
    run("done new-address 1")
    assert not owed()
    run("correct 1 address 60 Hill St")
    assert words(owed()) == ["Tell T1: call 1 is now at 60 Hill St, NOT 600 Hillcrest Dr"]


@pytest.mark.parametrize(
    ("address", "is_news"),
    [
        ("60 HILL STREET", False),
        ("60 Hill St, Camdenton", False),
        ("60 Hill St, Camdenton, MO 65020", False),
        ("60 Hill St Apt 19", True),
        ("60 N Hill St", True),
        ("60 Hill Rd", True),
        ("06 Mill St", True),
        ("Hill St / Oak Ave", True),
    ],
)
def test_only_another_place_is_news(run, sent, owed, address, is_news):
    run(f"correct 1 address {address}")
    assert bool(owed()) is is_news


def test_a_unit_that_is_there_or_is_sent_afterward_needs_no_telling(run, sent, owed):
    run("E3 onscene", "correct 1 address 600 Hillcrest Dr", "assign T1 1")
    assert not owed()


def test_only_the_latest_address_is_owed(run, sent, owed):
    run("correct 1 address 600 Hillcrest Dr", "correct 1 address 9 Elm St")
    [duty] = owed()
    assert "now at 9 Elm St" in duty.words


def test_a_page_moves_the_call_and_closing_it_at_the_wrong_place_does_not_hide_that(desk, clock, run, owed):
    take(desk, page(50, address="60 HILL ST", number="F26001"))
    run("unit E3 engine", "assign E3 1", "E3 enroute")
    clock.advance(minutes=1)
    take(desk, page(60, address="600 HILLCREST DR", number="F26001", subject="Update"))
    assert words(owed()) == ["Tell E3: call 1 is now at 600 HILLCREST DR, NOT 60 HILL ST"]
    clock.advance(minutes=1)
    run("E3 onscene", "close 1")
    assert words(owed()) == ["Call 1 ended with E3 never told that it is at 600 HILLCREST DR, NOT 60 HILL ST"]


def test_a_feed_moves_the_call_under_our_unit_and_not_another_agencys(desk, clock, run, owed, tmp_path):
    run("unit E3 engine")
    watcher = Watcher(Cad(tmp_path / "open.csv", clock), desk)
    watcher.sees(row(1, units="E3 M44"))
    watcher.sees(row(1, units="E3 M44").replace("1 Oak St", "100 Oakland Ave"))
    [duty] = owed()
    assert duty.words.startswith("Tell E3: call 1 is now at 100 Oakland Ave")


@pytest.mark.parametrize("corrected", [False, True])
def test_a_join_takes_a_unit_to_the_first_calls_address(run, owed, corrected):
    run("unit E3 engine", "call tree down @ 9 Elm St", "call tree down @ 60 Hill St", "assign E3 2")
    if corrected:
        run("correct 2 address 9 Elm St")
    run("same 2 1")
    assert words(owed()) == ["Tell E3: call 1 is now at 9 Elm St, NOT 60 Hill St"]


def test_a_match_takes_a_unit_to_the_typed_address(desk, run, owed):
    take(desk, page(50, "GAS LEAK", "60 HILL ST", number="F26001"))
    run("unit E3 engine", "assign E3 1", "call tree down @ 9 Elm St", "match 1 2")
    assert words(owed()) == ["Tell E3: call 2 is now at 9 Elm St, NOT 60 HILL ST"]


def test_a_correction_that_the_sender_had_not_seen_is_owed_at_the_merge(desk, open_desk, clock, run, owed, tmp_path):
    run("unit E3 engine", "call tree down @ 60 Hill St")
    shutil.copy(desk.path, tmp_path / "eoc.stormdesk")
    eoc = open_desk("eoc", station="EOC")
    eoc.do("correct 1 address 600 Hillcrest Dr")
    clock.advance(minutes=2)
    run("log one", "log two", "assign E3 1")
    assert not owed()
    merge(desk.path, eoc.path)
    desk.catch_up()
    assert words(owed()) == ["Tell E3: call 1 is now at 600 Hillcrest Dr, NOT 60 Hill St"]


def test_undoing_a_correction_that_was_told_is_owed_too(desk, run, sent, owed):
    run("correct 1 address 600 Hillcrest Dr")
    action = desk.op.ledger.last.action_id
    run("done new-address 1")
    desk.write(lambda ctx: ctx.outcome("", Undone(action)))
    assert words(owed()) == ["Tell E3: call 1 is now at 60 Hill St"]
    run("done new-address 1")
    assert not owed()


def test_a_policy_from_before_the_duty_has_it_as_it_is_shipped(desk):
    shipped = desk.op.policy
    old = with_later_duties(Policy(review=type(shipped.review)(capabilities=shipped.review.capabilities)))
    assert old.duties["new-address"] == shipped.duties["new-address"]
    assert old.review.rules["new-address"] == shipped.review.rules["new-address"]
