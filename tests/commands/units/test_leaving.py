import pytest

from stormdesk.commands import COMMANDS
from stormdesk.model.errors import Refusal
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.review.free_units import free_units
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.units.tiles import tile_of


@pytest.fixture(autouse=True)
def roster(run):
    run("unit E1 engine", "unit E2 engine", "unit M2 ambulance")


@pytest.fixture
def at_a_tree(run):
    run("call tree down @ 1 Oak St", "call tree down @ 90 Elm St", "assign E1 1", "E1 onscene")


@pytest.fixture
def with_a_patient(run):
    run("call chest pain @ 1 Oak St", "assign M2 1", "M2 onscene")


def where(desk, key):
    return whereabouts(desk.op.units[key], desk.op).words


@pytest.mark.parametrize(
    ("words", "outcome"),
    [
        ("nothing found", "nothing found"),
        ("2 trees removed", "2 trees removed"),
        ("of call 1, no further units needed", "no further units needed"),
        ("unable to locate, back in service", "unable to locate"),
        ("the tree was removed", "the tree was removed"),
        ("and available", ""),
        ("of the scene", ""),
        ("1", ""),
    ],
)
def test_the_last_units_words_are_the_outcome(at_a_tree, run, call, words, outcome):
    run(f"E1 clear {words}")
    assert (call(1).status, call(1).outcome) == ("closed", outcome)


@pytest.mark.parametrize(
    "words",
    ["not yet", "yet?", "in 10", "once the road is open", "to enter", "the tree", "2", "E2 on scene", "en route to 2"],
)
def test_a_denial_a_plan_or_another_order_clears_nobody(at_a_tree, desk, words):
    with pytest.raises(Refusal):
        desk.write(lambda ctx: COMMANDS["clear"].run(ctx, ctx.op.units["e1"], words))


def test_the_words_are_a_note_while_others_work_the_call_and_are_weighed(at_a_tree, run, call):
    run("assign E2 1", "E1 clear driver is trapped under it")
    assert (call(1).status, call(1).priority) == ("active", "high")
    assert [note.text for note in call(1).notes] == ["E1: driver is trapped under it"]


def test_a_threat_in_the_last_units_words_keeps_the_call_open(at_a_tree, run, call, due):
    run("E1 clear neighbor is not breathing")
    assert (call(1).status, call(1).priority) == ("stacked", "high")
    run("call house fire @ 5 Ash St", "assign E2 3", "E2 onscene", "E2 clear two people trapped")
    assert call(3).waiting


def test_words_beside_the_hospital_are_a_note(with_a_patient, desk, run, call):
    run("M2 transporting to Mercy code 3, family following")
    assert where(desk, "m2") == "transporting to Mercy"
    assert [note.text for note in call(1).notes] == ["M2: code 3, family following"]
    assert not call(1).open


def test_a_call_stays_open_if_its_unit_says_that_work_remains(at_a_tree, run, call):
    assert "STILL open" in run("E1 clear needs a crane")
    assert call(1).waiting


def test_with_no_arrival_only_words_that_show_the_work_done_close_the_call(run, call):
    run("call tree down @ 1 Oak St", "assign E1 1", "E1 clear road flooded")
    assert call(1).waiting
    run("assign E1 1", "E1 clear nothing found")
    assert call(1).outcome == "nothing found"


def test_a_unit_in_quarters_is_clear_of_its_call(at_a_tree, desk, run, call):
    assert where(desk, "e1") == "at call 1"
    run("E1 back in quarters")
    assert call(1).status == "closed"
    assert desk.op.units["e1"].free
    assert where(desk, "e1") == "in quarters"
    assert "still out of service" in run("E1 oos flat tire", "E1 in quarters")


def test_a_unit_is_where_it_was_last_known_to_be(at_a_tree, desk, run, clock):
    run("E1 available")
    assert where(desk, "e1") == "last at call 1"
    run("assign E1 2", "E1 enroute")
    assert where(desk, "e1") == "on its way to call 2"
    run("unassign E1 2")
    assert where(desk, "e1") == "last at call 1"
    clock.advance(minutes=1)
    run("E1 covers Station 2")
    assert where(desk, "e1") == "covering Station 2"


@pytest.mark.parametrize("back", ["M2 available", "M2 clear", "M2 clear restocked", "M2 in quarters"])
def test_a_transporting_unit_is_not_free_until_it_says_so(with_a_patient, desk, run, call, clock, back):
    run("M2 transporting one to St Joes", "call stroke @ 9 Elm St")
    assert (call(1).status, call(1).outcome) == ("closed", "M2 transported to St Joes")
    assert tile_of(desk.op.units["m2"], BoardAt(desk.board, clock())).wordings[0] == "to St Joes"
    suggestion = desk.board.suggestions.for_call(call(2))
    assert suggestion is None or suggestion.unit.name != "M2"
    run("M2 arrived")
    assert where(desk, "m2") == "at St Joes"
    assert not desk.op.units["m2"].free
    run(back)
    assert desk.op.units["m2"].free


def test_a_transporting_unit_is_checked_on(with_a_patient, desk, run, due, clock):
    run("M2 transporting")
    clock.advance(minutes=30)
    assert ("unit-contact", "M2") in due()
    assert [duty.words for duty in desk.board.due.of(("unit", "m2"))] == ["Check on M2, transporting to a hospital"]
    run("arrived M2")
    assert ("unit-contact", "M2") not in due()


def test_a_unit_with_a_patient_was_at_its_call_even_if_it_never_said_so(run, call):
    run("call chest pain @ 1 Oak St", "assign M2 1", "M2 transporting")
    assert call(1).status == "closed"
    assert call(1).assignments[0].onscene is None


def test_an_ambulance_that_leaves_does_not_end_a_fire(run, call, due):
    run("call house fire, one burned @ 1 Oak St", "assign M2 1", "M2 onscene")
    assert "STILL open" in run("M2 transporting")
    assert ("high-waiting", "1") in due()


def test_a_call_goes_on_for_the_units_that_stay(with_a_patient, run, call):
    run("assign E1 1", "M2 transporting")
    assert [assignment.unit for assignment in call(1).working] == ["E1"]


def test_a_call_that_a_transporting_unit_never_took_does_not_free_it(with_a_patient, desk, run):
    run("M2 transporting", "call stroke @ 9 Elm St")
    assert "NOT said that it is back" in run("assign M2 2")
    run("unassign M2 2")
    assert not desk.op.units["m2"].free


def test_a_trip_that_is_entered_late_ends_when_the_unit_cleared(with_a_patient, desk, run, clock):
    start = clock()
    clock.advance(minutes=50)
    run("M2 clear", "[-30] M2 transporting to Mercy")
    unit = desk.op.units["m2"]
    assert unit.free
    assert (unit.transports[0].since, unit.transports[0].ended) == (unit.last.cleared, clock())
    steps, _ = free_units(desk.op, start)
    assert [at for at, count in steps if count == 3] == [clock()]


@pytest.mark.parametrize("words", ["?", "in 5", "not yet", "to Mercy if they accept", "nobody", "to Mercy shortly"])
def test_a_planned_trip_is_not_a_trip(with_a_patient, desk, words):
    with pytest.raises(Refusal):
        desk.write(lambda ctx: COMMANDS["transporting"].run(ctx, ctx.op.units["m2"], words))


def test_an_incidents_trip_is_not_recorded_twice(region, desk, run, refused):
    hospital = next(iter(desk.op.hospitals.values()))
    run(f"mci 8 bus crash @ {hospital.point[0]}, {hospital.point[1]}", "transport 1 minor ; M2")
    assert "logged as contact" in run("M2 transporting")
    assert "redirect M2" in refused("M2 transporting to Nowhere")
    assert "arrived at" in run("M2 at hospital")
    assert desk.op.units["m2"].free
