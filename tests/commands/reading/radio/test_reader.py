"""What holds of any line, and of an agency's own words."""

import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stormdesk.app.policies.loading import load_policy
from stormdesk.commands.examples import EXAMPLES
from stormdesk.commands.reading.grammar import parse
from stormdesk.commands.reading.interpreting import interpret
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.radio import MEANINGS
from stormdesk.system.radio_words import shipped_radio_words

BOARD = (
    *("unit E1 engine", "unit E2 engine", "unit M3 ambulance", "unit 7 truck"),
    *("call tree down @ 12 Oak St", "call house fire @ Elm St & 5th Ave", "call wires down @ 2 Oak St"),
    *("assign E1 1", "assign M3 2", "M3 onscene"),
)
STATUSES = ("on scene", "clear", "responding", "back in service", "oos", "in quarters", "to 3")
BEFORE = ("not", "will be", "should be", "almost", "might be", "never", "is not yet", "wants to be", "probably")
AFTER = ("?", " in 10", " when pge leaves", " if possible", " tomorrow", " i think", ", scratch that", " not yet")
OWN_WORDS = Path(__file__).parents[4] / "docs" / "reference" / "radio.md"


def test_every_meaning_has_shipped_words_and_no_others_do():
    assert sorted(shipped_radio_words()) == sorted(MEANINGS)


def test_every_example_of_a_command_is_still_that_command(desk, region):
    for line in ("unit E2 engine", "unit Medic 4", *(f"call tree down @ {number} Ash St" for number in range(5))):
        desk.do(line)
    desk.do("mci 12 bus crash @ 41.0, -91.0")
    for name in ("unit", "count", "transport"):
        desk.do(EXAMPLES[name])
    for line in EXAMPLES.values():
        read = interpret(line, desk.context(), shipped_radio_words)
        assert not read.doubt and read.readings[0].requests == (parse(line, desk.op),), line


def test_no_hedged_status_is_carried_out(board_of):
    desk = board_of(BOARD)
    for unit in ("e1", "engine one"):
        for status in STATUSES:
            lines = [f"{unit} {hedge} {status}" for hedge in BEFORE] + [f"{unit} {status}{hedge}" for hedge in AFTER]
            for line in lines:
                try:
                    drafts = desk.preview(line).drafts
                except Refusal:
                    continue
                assert {draft.fact.kind for draft in drafts} <= {"call.noted", "log.typed"}, line


PHRASES = sorted({phrases[0] for phrases in shipped_radio_words().values()})
PIECES = [*PHRASES, *["e1", "e2", "m3", "7", "1", "2", "3", "12 oak st", "elm", "to", ",", "@", "?", "1355"] * 6]


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8))
def test_any_talk_has_one_reading_or_a_reason(board_of, pieces):
    read = interpret(" ".join(pieces), board_of(BOARD).context(), shipped_radio_words)
    assert str(read.doubt) if read.doubt else len(read.readings) == 1
    assert all(reading.requests for reading in read.readings)


def test_a_call_is_found_by_its_street_only_while_it_is_open_there(desk, run, refused):
    run("unit E1", "call tree down @ 4 Alder St")
    assert "call 1" in desk.preview("e1 to alder").message
    run("correct 1 address 4 Corliss St")
    assert "No open call" in refused("send e1 to alder st")
    run("close corliss st")
    assert "No open call" in refused("send e1 to corliss st")
    run("undo")
    assert "call 1" in run("e1 to corliss")


def test_the_manuals_own_words_are_read(open_desk, tmp_path, meaning):
    path = tmp_path / "ours.toml"
    path.write_text(re.search(r"```toml\n(.*?)```", OWN_WORDS.read_text(encoding="utf-8"), re.DOTALL)[1])
    desk = open_desk(policy=str(path))
    for line in BOARD:
        desk.do(line)
    assert meaning(desk, "e1 wheels up") == meaning(desk, "e1 10-76") == "E1 enroute"
    assert meaning(desk, "e1 10-7") == "E1 onscene"
    assert meaning(desk, "e1 10-97") == "?"
    assert meaning(desk, "tri county notified for 3") == "notified 3 electric"


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ('words.on-scene = ["there"]', '"on-scene" is not a meaning'),
        ('words.clear = ["98"]', "needs a letter"),
        ('words.clear = ["10-2"]\nwords.oos = ["10-2"]', "only one action"),
        ('ignored = ["10-1234"]', "not a shipped phrase"),
    ],
)
def test_words_that_could_not_work_are_refused(tmp_path, toml, cause):
    path = tmp_path / "ours.toml"
    path.write_text(f"[radio]\n{toml}\n")
    with pytest.raises(Refusal, match=cause):
        load_policy(str(path))


@pytest.mark.parametrize("line", ["medic is transporting", "boat 45 on loc", "waiting on the boat", "e2 has a driver"])
def test_the_words_for_units_tell_of_no_threat(board_of, line):
    assert not board_of(BOARD).read(line).warns_of_a_threat


@pytest.mark.parametrize("line", ["boat overturned", "e2 has a driver pinned", "need a medic"])
def test_a_threat_is_not_hidden_by_the_words_for_units(board_of, line):
    assert board_of(BOARD).read(line).warns_of_a_threat


def test_who_passed_a_call_on_is_its_caller_and_no_part_of_its_nature(run, call):
    run("CHP has a rock slide on Old Mill Rd")
    assert (call(1).nature, call(1).caller) == ("rock slide", "CHP")


def test_a_patient_with_no_incident_is_refused_for_that(refused):
    assert "no incident" in refused("patient red T9")


def test_a_report_that_fits_a_queued_call_better_offers_both(desk, run, meaning):
    run("unit E1", "call wires down @ 4 Alder St", "assign E1 1", "call house fire @ 9 Elm St", "assign E1 2")
    both = "! divert E1 2 | E1 onscene | working 2 OR E1 onscene | working 1"
    assert meaning(desk, "e1 on scene working fire") == both
    assert meaning(desk, "e1 on scene pole snapped") == "E1 onscene | note 1 E1: pole snapped"


def test_a_callers_name_and_phone_go_in_their_fields(run, call):
    run("wires down 18 Oak St caller mrs white 252-555-0142")
    assert (call(1).caller, call(1).phone, len(call(1).notes)) == ("mrs white", "252-555-0142", 0)


def test_the_words_are_kept_on_the_call_that_the_line_names(board_of):
    assert board_of(BOARD).read("3 caller says the dog is loose").keeping.words == "Note on call 3"


def test_a_units_name_does_not_rank_its_report(run, call):
    run("unit Medic 2", "call flooded basement @ 4 Elm St", "assign Medic 2 1", "medic 2 on scene nothing showing")
    assert (call(1).priority.value, call(1).notes[0].text) == ("low", "Medic 2: nothing showing")


@pytest.mark.parametrize("words", ["pearson is next door", "crew is wrapping things"])
def test_a_street_or_an_everyday_word_in_a_note_is_no_misspelled_threat(run, words):
    run("call flooded basement @ 4 Elm St", "call flooded basement @ 9 Pearson Pkwy")
    assert "read " not in run(f"note 1 {words}")


def test_a_count_of_patients_is_no_part_of_a_destination(board_of):
    desk = board_of(("unit M6 ambulance", "call fall @ 3 Oak St", "assign M6 1", "M6 onscene"))
    assert desk.preview("m6 enroute to UNC w/ 1").message.replace("w/", "with") == (
        desk.preview("m6 enroute to UNC with 1").message
    )
