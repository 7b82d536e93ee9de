"""Placing by a file that has ZIP codes and no towns."""

import pytest

from stormdesk.commands.reading.completion import street_completions
from stormdesk.views.storm.calls.grouping import waiting_in_groups
from tests.rules.places.town import block, load

NORTH, SOUTH = "60001", "60002"


@pytest.fixture(autouse=True)
def county(desk):
    load(
        desk,
        block("Chapel St", 100, (0, 5000), (200, 5000), postcode=NORTH),
        block("Chapel St", 300, (400, 5000), (600, 5000), postcode=NORTH),
        block("Chapel Ln", 300, (3000, 0), (3200, 0), postcode=SOUTH),
        block("Mill Rd", 100, (0, 6000), (200, 6000), postcode=NORTH),
        block("N Chapel St", 300, (0, 400), (0, 600), postcode=SOUTH),
        block("S Chapel St", 300, (0, -400), (0, -600), postcode=SOUTH),
        block("Quarry Rd", 100, (900, 0), (1100, 0), postcode=SOUTH),
        block("Quail Ct", 500, (900, 900), (1100, 900), postcode=SOUTH),
    )


@pytest.fixture
def found(desk):
    """The label of the one sure place, or else a list of those that are offered."""

    def labels(text):
        placing = desk.board.places.find(text)
        return placing.sure.label if placing.sure else [each.label for each in placing.candidates]

    return labels


def test_a_street_with_no_direction_does_not_win_over_those_of_another_town(found):
    assert found("304 chapel st") == ["304 Chapel St, 60001", "304 N Chapel St, 60002", "304 S Chapel St, 60002"]
    assert found("304 chapel st southby") == found("304 chapel st")
    assert found("304 chapel st 60001") == "304 Chapel St, 60001"


@pytest.mark.parametrize("address", ["104 chapel st southby", "104 Chapel St, Southby"])
def test_an_unknown_town_is_asked_about_where_the_street_is_in_two_codes(found, address):
    assert found(address) == ["104 Chapel St, 60001"]
    assert found("104 Quarry Rd, Southby") == "104 Quarry Rd, 60002"


def test_a_choice_teaches_the_town_until_it_is_undone(desk, run, found):
    run("call tree down @ 304 chapel st southby", "locate 1 304 N Chapel St, 60002")
    assert desk.board.places.is_town("Southby")
    assert found("306 Chapel St, Southby") == ["306 N Chapel St, 60002", "306 S Chapel St, 60002"]
    assert found("306 s chapel st southby") == "306 S Chapel St, 60002"
    assert found("104 Mill Rd, Southby") == ["104 Mill Rd, 60001"]
    assert found("104 Quarry Rd, Farville") == ["104 Quarry Rd, 60002"]
    run("undo")
    assert not desk.board.places.is_town("Southby")


def test_an_address_with_both_teaches_the_town_and_one_placed_unasked_does_not(desk, run, found):
    run("call tree down @ 104 Mill Rd, Southby")
    assert not desk.board.places.is_town("Southby")
    run("call tree down @ 106 Mill Rd, Northby IL 60001")
    assert found("304 Chapel St, Northby") == "304 Chapel St, 60001"


def test_accepting_the_only_choice_does_not_settle_the_towns_code(desk, run, found):
    run("call wire down @ 104 chapel st southby", "locate 1 104 Chapel St, 60001")
    assert found("304 chapel st southby") == found("304 chapel st")
    assert found("106 chapel st southby") == ["106 Chapel St, 60001"]
    assert found("104 Mill Rd, Southby") == "104 Mill Rd, 60001"
    run("call chimney fire @ 304 chapel st southby")
    assert desk.op.numbered("2")[0].point is None


@pytest.mark.parametrize(
    "conflict",
    [
        ("call tree down @ 104 Quarry Rd, Northby", "locate 2 104 Quarry Rd, 60002"),
        ("call tree down @ 104 Quarry Rd, Northby IL 60002",),
        ("call tree down @ 104 Mill Rd, Farville IL 60001",),
    ],
)
def test_a_learned_code_stops_deciding_when_the_evidence_conflicts(run, found, conflict):
    run("call tree down @ 304 chapel st northby", "locate 1 304 Chapel St, 60001")
    assert found("306 chapel st northby") == "306 Chapel St, 60001"
    run(*conflict)
    assert found("306 chapel st northby") == found("306 chapel st")
    run("undo")
    assert found("306 chapel st northby") == "306 Chapel St, 60001"


def test_what_was_chosen_is_said_on_the_radio(desk, run, clock):
    run("unit E1 engine", "call wires down @ 304 chapel st", "locate 1 304 N Chapel St, 60002", "assign E1 1")
    clock.advance(minutes=5)
    scripts = [line.first.script(clock(), desk.op.zone) for line in desk.board.due.lines(clock())]
    with_address = [script for script in scripts if "304" in script]
    assert with_address and all("304 chapel st (N Chapel St, ZIP 60002)" in script for script in with_address)


def test_calls_are_grouped_by_where_they_were_found(desk, run):
    run("call tree down @ 104 Mill Rd", "call tree down @ 104 Quarry Rd", "call tree down @ 9 Unlisted Way")
    assert [title for title, _ in waiting_in_groups(desk.board, "town")] == ["ZIP 60001", "ZIP 60002", "No town given"]


def test_the_streets_that_have_the_number_are_offered_first(desk):
    assert street_completions("wires down on qua", desk.board).names == ("Quail Ct", "Quarry Rd")
    assert street_completions("wires down 120 qua", desk.board).names == ("Quarry Rd", "Quail Ct")
