"""What the journal keeps of typed lines, and what `stormdesk do` says of one in doubt."""

import shutil
from pathlib import Path

import pytest

from stormdesk.commands.reading.completion import street_completions
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.rules.narration import narrate
from stormdesk.rules.review.compliance import every_duty
from stormdesk.views.redaction.board import public_board
from tests.cli.test_program import shown, stormdesk

THREAT = "t9 on location man trapped"  # T9 is on no call


@pytest.fixture
def storm(run):
    run("unit E1 engine", "unit T9 truck", "call wires down @ 12 Oak St", "call tree down @ 400 Oak St")


def log_of(op):
    return [narrate(entry, op) for entry in op.ledger.entries]


def test_radio_talk_is_logged_as_typed_in_its_own_action_and_a_strict_line_is_not(desk, storm, run):
    assert not any("As typed" in words for words in log_of(desk.op))
    run("Eng 1 responding to 2")
    typed = desk.op.ledger.last
    assert narrate(typed, desk.op) == "As typed: Eng 1 responding to 2"
    assert len(desk.op.ledger.action(typed.action_id)) == 3


def test_a_public_copy_withholds_the_typed_words_and_shows_what_a_strict_line_would(open_desk):
    said, strict = open_desk("said"), open_desk("strict")
    said.do("wires down 12 Oak St ; Mrs Quillfeather called")
    strict.do("call wires down @ 12 Oak St ; Mrs Quillfeather called")
    assert log_of(public_board(said.board).op)[-3:] == [
        *log_of(public_board(strict.board).op)[-2:],
        "As typed: (withheld)",
    ]


def test_a_calls_description_follows_its_own_number_and_is_given_once(desk, storm, run):
    run("assign E1 1")
    assert run("engine one take 2").startswith("Call 2 (tree down at 400 Oak St) queued for E1, which is on call 1")
    assert run("t9 responding to 2").count("400 Oak St") == 1


def test_an_unread_threat_is_withheld_from_public_copies(desk, storm, run, clock):
    desk.keep_refused(f"{THREAT} Mr Quillfeather")
    clock.advance(minutes=30)
    owed = [duty.words for duty in every_duty(public_board(desk.board), clock()) if duty.kind == "unread"]
    assert owed and "Quillfeather" not in str(owed)
    run("done unread")
    assert "Quillfeather" not in str(log_of(public_board(desk.board).op))


def test_do_prints_the_choices_and_changes_no_call_or_unit(desk, storm):
    before = shown("calls", desk.path), shown("units", desk.path)
    code, out, _ = stormdesk("do", desk.path, typed=f"e1 to oak st\ne1 not on scene yet\n{THREAT}\n")
    choices, denial, threat = out.splitlines()
    assert code == 1 and choices.startswith("error: ") and "(1) " in choices and "(2) " in choices
    assert denial.startswith("error: ") and threat.startswith("error: ") and "THREAT TO LIFE" in threat
    assert (shown("calls", desk.path), shown("units", desk.path)) == before
    assert "unread" in [duty["rule"] for duty in shown("due", desk.path)]


def test_an_unread_threat_is_due_once_however_often_it_is_entered_until_it_is_dealt_with(desk, storm, due, run):
    for _ in range(2):
        desk.keep_refused(THREAT)
    assert due().count(("unread", "district")) == 1
    run("done unread")
    assert ("unread", "district") not in due()
    run("undo")
    assert ("unread", "district") in due()


def test_entering_the_same_words_once_they_can_be_carried_out_meets_the_duty(desk, storm, due, run):
    desk.keep_refused(THREAT)
    run("assign T9 1", THREAT)
    assert ("unread", "district") not in due() and ("retriage", "1") in due()


def test_a_threat_that_is_kept_as_a_remark_is_a_duty(desk, storm, due):
    line = "is somebody trapped in a car"
    desk.enter(line, desk.read(line).keeping, lambda request: request)
    assert line in log_of(desk.op) and ("unread", "district") in due()


def test_an_operation_from_before_the_duty_has_it_too(tmp_path, clock):
    path = shutil.copy(Path(__file__).parents[1] / "fixtures" / "format-1.stormdesk", tmp_path)
    with Desk(Path(path), clock, Author("Car 1", "Chief 1")) as old:
        old.do("unit T9 truck")
        old.keep_refused(THREAT)
        assert "unread" not in old.op.setup.policy_set.policy.duties
        assert old.board.due.of_rule("unread", clock())


@pytest.mark.parametrize(
    ("text", "before", "names"),
    [
        ("tree down 9 o", "tree down 9 ", ("Oak St",)),
        ("call tree down @oa", "call tree down @", ("Oak St",)),
        ("tree down elm & oa", "tree down elm & ", ("Oak St",)),
        ("tree down o", "", ()),
        ("tree down 9 Oak St", "", ()),
        ("tree down 9", "", ()),
    ],
)
def test_a_street_is_completed_where_one_may_begin(desk, storm, text, before, names):
    streets = street_completions(text, desk.board)
    assert (streets.before, streets.names) == (before, names)


def test_a_previewed_line_is_read_again_once_another_station_has_taken_a_call(desk, storm, open_desk, call):
    line = "pole fire 9 Elm St send e1"
    assert "E1 dispatched to call 3" in desk.preview(line).message
    open_desk(station="EOC").do("call flooding @ 2 Ash St")
    desk.do(line)
    assert call(4).nature == "pole fire" and call(4).working and not call(3).working
