import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from stormdesk.model.kinds import KINDS

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="the example is for a POSIX shell")
def test_the_readmes_example_works(tmp_path):
    [example] = [block for block in page("README.md").split("```")[1::2] if "tonight.stormdesk" in block]
    script = example.replace("python run.py", f'PYTHONPATH="{ROOT}" "{sys.executable}" -m stormdesk')
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "12 Oak St" in done.stdout and (tmp_path / "worksheet.pdf").is_file()


POLICY_EXAMPLES = re.findall(r"```toml\n(.*?)```\s*```text\n(.*?)```", page("docs/reference/policy.md"), re.DOTALL)


def test_every_policy_example_has_a_trial():
    assert len(POLICY_EXAMPLES) == page("docs/reference/policy.md").count("```toml") > 0


@pytest.mark.parametrize(("policy", "trial"), POLICY_EXAMPLES, ids=lambda text: text.split()[2].strip('"'))
def test_each_policy_example_does_what_its_trial_says(policy, trial, tmp_path, open_desk, clock):
    (tmp_path / "ours.toml").write_text(policy)
    desk, receipt = open_desk(policy=str(tmp_path / "ours.toml")), ""
    for line in trial.splitlines():
        word, _, rest = line.partition(" ")
        due = desk.board.due.lines(clock())
        if word == "wait":
            clock.advance(minutes=int(rest))
        elif word == "due:":
            assert any(each.text.startswith(rest) for each in due)
        elif word == "say:":
            assert any(rest in each.first.script(clock(), desk.op.zone) for each in due)
        elif word == "ok:":
            assert rest in receipt
        else:
            receipt = desk.do(line).message


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_entry_is_documented_with_its_keys(kind):
    [row] = [line for line in page("docs/file-format.md").splitlines() if f"`{kind}`" in line]
    assert set(KINDS[kind].__struct_fields__) <= set(re.findall(r"`(\w+)\??`", row))


def test_the_screenshot_script_makes_every_picture_in_the_docs(tmp_path):
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, ROOT / "docs" / "screenshots.py", tmp_path], env=env, check=True)
    made = {path.name for path in tmp_path.glob("*.png") if 10_000 < path.stat().st_size < 150_000}
    assert made == {path.name for path in (ROOT / "docs" / "images").glob("*.png")}
