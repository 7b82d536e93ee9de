import pytest

from stormdesk.app import lifecycle
from stormdesk.app.policies.loading import load_policy
from stormdesk.model.errors import Refusal
from stormdesk.system.bundled import bundled


@pytest.fixture
def policy(tmp_path):
    def written(text):
        (tmp_path / "ours.toml").write_text(text)
        return str(tmp_path / "ours.toml")

    return written


def test_a_new_operation_starts_from_an_earlier_ones_setup_but_not_its_calls(desk, run, open_desk):
    run("unit E1 engine", "agency Cinder Valley", "call zzqx @ 1 Oak St", "teach 1 low", "assign E1 1")
    lifecycle.configure(desk, logo=bundled("resources", "demo-logo.png"))
    later = open_desk("later", zone="", earlier=desk.path)
    assert (later.op.calls, later.op.units["e1"].free, later.op.zone) == ({}, True, desk.op.zone)
    assert (later.op.setup.agency, later.op.setup.taught) == ("Cinder Valley", {"zzqx": "low"})
    assert later.journal.blob(later.op.setup.logo).startswith(b"\x89PNG")
    assert later.op.setup.id != desk.op.setup.id


def test_an_agencys_policy_changes_a_dutys_number_and_words(open_desk, policy, clock):
    desk = open_desk(policy=policy('[duties.unit-contact]\nminutes = 5\nwords = "PAR for $unit"'))
    for line in ("unit E1", "call tree down @ 1 Oak St", "assign E1 1"):
        desk.do(line)
    clock.advance(minutes=5)
    assert [line.text for line in desk.board.due.lines(clock())] == ["PAR for E1"]


def test_a_new_policy_leaves_calls_as_they_were_ranked(desk, run, call, policy):
    run("call zzqx @ 1 Oak St")
    lifecycle.configure(desk, policy=policy('[triage.types.odd]\npriority = "high"\nphrases = ["zzqx"]'))
    run("call zzqx @ 2 Elm St")
    assert (call(1).priority, call(2).priority) == ("untriaged", "high")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[duties.unit-contact]\nminuets = 5", "minuets is not a key"),
        ("[duties.unit-contact]\nminutes = -5", "duties.unit-contact.minutes"),
        ("[duties.tea-break]\nminutes = 5", "not a duty"),
        ('[duties.unit-contact]\nwords = "$color"', r"\$color is not known"),
        ("= =", "not valid TOML"),
    ],
)
def test_a_faulty_policy_is_refused_with_its_key(policy, text, cause):
    with pytest.raises(Refusal, match=cause):
        load_policy(policy(text))


def test_a_bad_zone_leaves_no_file(tmp_path):
    with pytest.raises(Refusal, match="not a time zone"):
        lifecycle.create(tmp_path / "a.stormdesk", zone="Mars/Olympus")
    assert list(tmp_path.iterdir()) == []


def test_a_logo_that_is_not_a_picture_is_refused(desk):
    with pytest.raises(Refusal, match="not a picture"):
        lifecycle.configure(desk, logo=bundled("resources", "demo.toml"))


def test_a_zone_is_kept_as_it_is_listed_so_that_every_system_finds_it(open_desk):
    assert open_desk(zone="america/new_york").op.zone.key == "America/New_York"
