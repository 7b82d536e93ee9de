import pytest

from stormdesk.app import lifecycle
from stormdesk.app.policies import loading
from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.rules.duties.registry import RULES
from stormdesk.rules.duties.timers import TIMERS
from stormdesk.storage.journal.merge import merge


def test_every_duty_has_a_timer_in_plain_words():
    assert {name.partition("/")[0] for name in TIMERS} == set(RULES)
    assert len({words.title for words in TIMERS.values()}) == len(TIMERS)


def test_a_timer_holds_from_now_and_what_is_running_keeps_its_time(run, edit, clock, due):
    run("unit E1", "unit E2", "call tree down @ 1 Oak St", "call tree down @ 9 Elm St", "assign E1 1")
    clock.advance(minutes=1)
    edit("timers", "unit-contact", minutes="5")
    clock.advance(minutes=1)
    run("assign E2 2")
    clock.advance(minutes=5)
    assert [subject for rule, subject in due() if rule == "unit-contact"] == ["E2"]


def test_one_prioritys_wait_is_switched_off_without_the_other(run, edit, clock, due):
    edit("timers", "stack-age/medium", on="Off")
    edit("timers", "stack-age/low", minutes="40")
    run("call tree down @ 1 Oak St", "call lock out @ 9 Elm St")
    clock.advance(minutes=41)
    assert [subject for rule, subject in due() if rule == "stack-age"] == ["2"]


def test_call_types_rank_new_calls_and_leave_old_ones(desk, run, call, edit, due):
    run("call car fire @ 1 Oak St")
    edit("call-types", "vehicle-fire", priority="High")
    edit("call-types", name="QX9", like="Wires down")
    edit("call-types", name="Levee watch", priority="Low", phrases="seepage")
    run("call car fire @ 2 Elm St", "call qx9 @ 3 Ash St", "call seepage @ 4 Fir St")
    run("call levee watch @ 5 Yew St ; man trapped")
    assert [call(n).priority for n in range(1, 6)] == ["medium", "high", "medium", "low", "high"]
    assert ("notify", "3") in due()


def test_what_is_taught_from_a_call_is_in_the_list_and_can_be_changed_there(desk, run, edit, remove):
    run("call zzqx @ 1 Oak St", "teach 1 low")
    edit("call-types", "zzqx", priority="High")
    assert desk.board.triage.rank("ZZQX").priority == "high"
    remove("call-types", "zzqx")
    assert desk.board.triage.rank("ZZQX").priority == "untriaged"


def test_two_laptops_changes_combine_and_one_is_undone_without_the_other(desk, open_desk, edit, tmp_path):
    (tmp_path / "eoc.stormdesk").write_bytes(desk.path.read_bytes())
    eoc = open_desk("eoc", station="EOC")
    edit("timers", "unit-contact", minutes="20")
    edit("timers", "hold-check", at=eoc, minutes="45")
    merge(desk.path, eoc.path)
    desk.catch_up()
    assert [desk.op.policy.duties[rule].minutes for rule in ("unit-contact", "hold-check")] == [20, 45]
    desk.do("undo")
    assert [desk.op.policy.duties[rule].minutes for rule in ("unit-contact", "hold-check")] == [30, 45]


def test_timers_and_call_types_outlast_a_change_of_preset_and_carry_into_the_next_operation(set_up, desk, open_desk):
    lifecycle.configure(desk, policy="box-alarm")
    later = open_desk("later", earlier=desk.path)
    assert later.op.policy == desk.op.policy and len(later.op.setup.policy_periods) == 1
    assert (later.op.policy.duties["unit-contact"].minutes, later.op.policy.is_on("next-unit")) == (20, True)
    assert later.board.triage.rank("QX9").call_type == "wires-down"


def test_a_public_export_keeps_the_timers_and_withholds_a_call_type_made_of_a_callers_words(desk, run, edit, tmp_path):
    run("call Mrs Quux again @ 1 Oak St")
    edit("call-types", name="Mrs Quux again", priority="Low")
    edit("timers", "unit-contact", minutes="20")
    assert main(["export", "log", str(desk.path), "-o", str(tmp_path / "log.csv"), "--public"]) == 0
    log = (tmp_path / "log.csv").read_text(encoding="utf-8-sig")
    assert "Check on a unit that is on a call: 20 min" in log and "quux" not in log.casefold()


def test_an_operations_policy_is_printed_with_its_changes_as_a_file_that_loads(set_up, desk, tmp_path, capsys):
    assert main(["policy", "show", str(desk.path)]) == 0
    (tmp_path / "ours.toml").write_text(capsys.readouterr().out, encoding="utf-8")
    loaded = loading.load_policy(str(tmp_path / "ours.toml")).policy
    assert (loaded.duties["unit-contact"].minutes, loaded.triage) == (20, desk.op.policy.triage)


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("20", 20),
        ("20.0", 20),
        ("1,5", 1.5),
        ("2 min", 2),
        ("1 hour", 60),
        ("90 s", 1.5),
        ("2.0E+01", 20),
        ("1 200", 1200),
    ],
)
def test_minutes_are_read_as_people_write_them(cell, minutes, desk, take):
    take("timers", f"Timer;Minutes\nhold-check;{cell}\n")
    assert desk.op.policy.duties["hold-check"].minutes == minutes


@pytest.mark.parametrize("cell", ["4:00", "1,500", "1.000", "-5", "nan1", "99999"])
def test_minutes_that_could_be_misread_are_not_taken(cell, desk, take):
    summary = take("timers", f"Timer;Minutes\nhold-check;{cell}\nretone;3\n")
    assert [(row.line, cell in row.cause) for row in summary.skipped] == [(2, True)]
    assert desk.op.policy.duties["hold-check"].minutes == 60 and "switched on" in summary.remarks[0]


def test_a_spreadsheets_error_in_a_cell_is_reported(take):
    assert 'line 2 ("#REF!")' in take("timers", "Timer,On,Minutes\nretone,yes,#REF!\n").warnings[0]


def test_a_timer_that_is_not_known_is_named_with_the_nearest(take):
    [row] = take("timers", "Timer,Minutes\nChase held calls,10\n").skipped
    assert 'Is it "Chase a held call"?' in row.cause


def test_a_timers_title_is_known_in_its_british_spelling(desk, take):
    [name] = [name for name, words in TIMERS.items() if "canceled" in words.title]
    summary = take("timers", f"Timer,On\n{TIMERS[name].title.replace('canceled', 'cancelled')},off\n")
    assert summary.skipped == [] and not desk.op.policy.duties[name].on


def test_a_cads_list_gives_both_its_codes_and_its_names_a_priority(desk, take):
    summary = take("call-types", "Code,Description,Priority\nZQ1,Cow in road,Low\nZQ2,Wires down,\nZQ3,Odd,2\n")
    rank = desk.board.triage.rank
    assert (rank("zq1").priority, rank("cow in road").priority, rank("ZQ2").call_type) == ("low", "low", "wires-down")
    assert {row.line for row in summary.skipped} == {4} and "write the word" in summary.skipped[0].cause


def test_an_import_that_lowers_a_threat_says_so(take):
    first, second = take("call-types", "Call type,Priority\nRescue,Low\nChest pain,Low\n").remarks
    assert "CHECK" in first and "Rescue" in first and "CHECK" in second and "Chest pain" in second


def test_a_call_type_listed_twice_takes_the_higher_priority(desk, take):
    summary = take("call-types", "Call type,Priority\nZQ1,Low\nzq1,High\n")
    assert desk.board.triage.rank("ZQ1").priority == "high" and "line 3" in summary.remarks[0]


@pytest.mark.parametrize("kind", ["call-types", "timers"])
def test_a_roster_is_not_taken_for_call_types_or_timers(kind, take):
    with pytest.raises(Refusal, match="This is not a list of"):
        take(kind, "Unit,Type,Station\nE1,engine,1\nL1,truck,1\n")


def test_real_call_types_with_no_priorities_are_listed_and_left_to_the_rules(desk, take, samples):
    summary = take("call-types", samples / "calls" / "call-types.csv")
    assert summary.added > 150 and summary.skipped == [] and desk.op.setup.ranks == {}
