import json
import re
import shutil
import tomllib

import pytest

from stormdesk.app.policies import shipped
from stormdesk.app.policies.loading import load_policy, load_preset, presets
from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.system.bundled import bundled

FIRE = "call house fire @ 12 Oak St|assign E1 1"
THERE = f"{FIRE}|E1 onscene"
DOMESTIC = "call domestic @ 4 Mill Rd|assign PD1 1|PD1 onscene"
WIRES = "call wires down @ 1 Elm St|assign E1 1"
RAISED_BY = {
    "retone": f"{FIRE}|+2",
    "mutual-aid": f"{FIRE}|+4",
    "next-unit": f"{FIRE}|+6",
    "dual-tones": "call chest pain @ 1 Oak St|call seizure @ 9 Elm St",
    "status-check": f"{DOMESTIC}|+4",
    "backup": f"{DOMESTIC}|+4|PD1 noanswer|PD1 noanswer",
    "tone-test": "+240",
    "intake": FIRE,
    "stay-on-line": "call domestic @ 4 Mill Rd",
    "other-means": f"{THERE}|E1 noanswer",
    "mdc-message": "E1 has mdc|call lock out @ 1 Oak St ; side door|assign E1 1",
    "status-echo": THERE,
    "supplemental": f"{FIRE}|safety 1 propane",
    "run-number": "call chest pain @ 1 Oak St|assign A1 1|A1 onscene",
    "upgrade": f"{FIRE}|confirmed 1",
    "tell-command": f"{THERE}|+1|confirmed 1",
    "staging": f"{THERE}|alarm 1",
    "eta": f"{WIRES}|notified 1 electric|+10",
    "echo": f"{THERE}|sizeup 1 smoke showing",
    "dispatch-script": FIRE,
    "upgrade-script": f"{FIRE}|working 1",
    "control-script": f"{THERE}|control 1",
    "change-script": f"{FIRE}|E2 joins 1",
    "channel-script": f"{THERE}|ops 1",
    "arrival-script": f"{FIRE}|ops 1|+1|E1 onscene",
    "staging-script": f"{THERE}|staging 1 the school",
    "eta-script": f"{WIRES}|eta 1 30",
    "fallback-script": "fallback 1",
}


@pytest.fixture
def policy_file(tmp_path):
    def written(text, name="ours"):
        (path := tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
        return str(path)

    return written


@pytest.mark.parametrize("preset", presets())
def test_every_preset_loads_with_the_rules_that_all_share(preset):
    policy = load_policy(preset).policy
    assert policy.name == preset
    assert all(map(policy.is_on, ("mayday", "time-check", "notify")))


def test_every_rule_that_storm_leaves_off_has_a_scenario_here():
    assert {name for name, duty in load_policy().policy.duties.items() if not duty.on} == set(RAISED_BY)


@pytest.mark.parametrize("rule", RAISED_BY)
def test_a_rule_of_another_preset_needs_only_switching_on(open_desk, clock, policy_file, rule):
    desk = open_desk(policy=policy_file(f'extends = "storm"\nduties.{rule}.on = true\n'))
    for line in f"unit E1|unit E2|unit A1|unit PD1|{RAISED_BY[rule]}".split("|"):
        if line.startswith("+"):
            clock.advance(minutes=int(line))
        else:
            desk.do(line)
    [line] = [line for line in desk.board.due.lines(clock()) if line.first.kind == rule]
    assert "$" not in line.text + line.first.script(clock(), desk.op.zone)


@pytest.mark.parametrize(
    ("text", "key", "cause"),
    [
        ('extends = "county"', "extends", "the presets are"),
        ("duties.retone.minuts = 3", "duties.retone.minuts", "is not a key"),
        ('duties.retone.minutes = "two"', "duties.retone.minutes", "got `str`"),
        ("duties.retone.minutes = -1", "duties.retone.minutes", ">= 0"),
        ("duties.retone.minutes = nan", "duties.retone.minutes", ">= 0"),
        ("duties.retones.on = true", "duties.retones", "is not a duty"),
        ('duties.retone.script = "$adress"', "duties.retone.script", "$adress is not known"),
        ("duties.mayday.on = false", "duties.mayday.on", "cannot be switched off"),
        ("duties.mayday.expires = 5", "duties.mayday.expires", "until it is met"),
        ("duties.mayday.life_safety = false", "duties.mayday.life_safety", "until it is met"),
        ('radio.tone_test = "6 pm"', "radio.tone_test", "matching"),
        ('natures.crash.response = "everyone"', "natures.crash.response", "is not a response"),
        ("mayday.rit.needs = { crane = 1 }", "mayday.rit.needs", "is not a need"),
        ('priority_numbers.1 = "urgent"', "priority_numbers", "urgent"),
        ("[duties", "line 1", "not valid TOML"),
    ],
)
def test_a_faulty_policy_is_refused_with_its_file_key_and_cause(policy_file, text, key, cause):
    path = policy_file(f"{text}\n")
    with pytest.raises(Refusal) as raised:
        load_policy(path)
    assert all(words in str(raised.value) for words in (path, key, cause))


def test_policy_lists_the_presets(capsys):
    assert main(["policy", "list", "--json"]) == 0
    assert [row["name"] for row in json.loads(capsys.readouterr().out)] == ["storm", "box-alarm", "regional"]


def test_policy_check_passes_warns_and_refuses(policy_file, capsys):
    assert main(["policy", "check", policy_file("duties.retone.minutes = 3")]) == 0
    said = capsys.readouterr()
    assert said.out.startswith("ok") and "on = true" in said.err
    assert main(["policy", "check", policy_file("duties.retone.minuts = 3")]) == 1
    assert "duties.retone.minuts" in capsys.readouterr().err


@pytest.mark.parametrize(
    "text",
    [
        *(f'extends = "{preset}"' for preset in presets()),
        'extends = ["box-alarm", "regional"]',
        "notifications.marshal.on = true\nmayday.alarm.alarm = false\nnatures.domestic.questions = []",
    ],
)
@pytest.mark.parametrize("options", [[], ["--triage"]])
def test_what_policy_show_prints_loads_as_the_same_policy(policy_file, capsys, text, options):
    path = policy_file(text)
    assert main(["policy", "show", path, *options]) == 0
    assert load_policy(policy_file(capsys.readouterr().out, "printed")).policy == load_policy(path).policy


SPELLINGS = [
    ("repeats.meters = 250", "repeats.metres = 250"),
    ("rings.trauma_centers = 3", "rings.trauma_centres = 3"),
    ("plan.center_minutes = 25", "plan.centre_minutes = 25"),
    ("canceling.restricted = true", "cancelling.restricted = true"),
    ("natures.crash.canceled_by = []", "natures.crash.cancelled_by = []"),
]


@pytest.mark.parametrize(("us", "released"), SPELLINGS)
def test_either_spelling_of_a_key_gives_the_same_stored_policy(policy_file, us, released):
    unchanged = load_policy(policy_file(""))
    assert load_policy(policy_file(us)) == load_policy(policy_file(released))
    assert load_policy(policy_file(us)).policy != unchanged.policy


@pytest.mark.parametrize(("us", "released"), SPELLINGS)
def test_both_spellings_of_a_key_at_once_are_refused(policy_file, us, released):
    path = policy_file(f"{us}\n{released}")
    with pytest.raises(Refusal, match="two spellings of one key") as raised:
        load_policy(path)
    assert path in str(raised.value)
    assert us.split()[0].removesuffix(".restricted") in str(raised.value)


def test_a_fault_names_a_key_by_its_us_spelling(policy_file):
    with pytest.raises(Refusal, match=r"metres\.toml: repeats\.meters: Expected"):
        load_policy(policy_file('repeats.meters = "near"', name="metres"))


def test_policy_show_has_us_keys_and_its_json_has_the_released_ones(policy_file, capsys):
    path = policy_file("\n".join(us for us, _ in SPELLINGS))
    assert main(["policy", "show", path]) == 0
    shown = tomllib.loads(capsys.readouterr().out)
    assert main(["policy", "show", path, "--json"]) == 0
    as_json = json.loads(capsys.readouterr().out)
    assert shown["repeats"] == {"meters": 250, "hours": 72}
    assert as_json["repeats"] == {"metres": 250, "hours": 72}
    assert shown["canceling"] == as_json["cancelling"]
    assert shown["natures"]["crash-minor"]["canceled_by"] == as_json["natures"]["crash-minor"]["cancelled_by"]


def forget_shipped_policies():
    shipped.shared_tables.cache_clear()
    load_preset.cache_clear()


@pytest.fixture
def resources(tmp_path, monkeypatch):
    """A copy of the shipped resources, which the policy is then loaded from."""
    shutil.copytree(bundled("resources"), tmp_path / "resources")
    monkeypatch.setattr(shipped, "bundled", tmp_path.joinpath)
    forget_shipped_policies()
    yield tmp_path / "resources"
    forget_shipped_policies()


@pytest.mark.parametrize("table", ["duties", "review.rules"])
def test_a_rule_that_lacks_its_shipped_words_stops_the_policy_loading(resources, table):
    path = resources / "procedures" / "feed.toml"
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace(f"[{table}.left-feed]", f"[{table}.other]"), encoding="utf-8")
    with pytest.raises(Refusal, match=re.escape(f"Add: [{table}.left-feed]")):
        load_policy()
