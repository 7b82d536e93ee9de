import re
import subprocess
import sys
from pathlib import Path

import pytest

from stormdesk.model.facts import KINDS
from stormdesk.policies import load_policy

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="the example is for a POSIX shell")
def test_the_readmes_example_works(tmp_path):
    [example] = [block for block in page("README.md").split("```")[1::2] if "tonight.stormdesk" in block]
    script = example.replace("python run.py", f'PYTHONPATH="{ROOT}" "{sys.executable}" -m stormdesk')
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "12 Oak St" in done.stdout and (tmp_path / "worksheet.pdf").is_file()


def test_the_policy_example_loads(tmp_path):
    (tmp_path / "ours.toml").write_text(page("docs/policy.md").split("```")[1].removeprefix("toml"))
    assert load_policy(str(tmp_path / "ours.toml")).policy.duties["unit-contact"].minutes == 20


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_entry_is_documented_with_its_keys(kind):
    [row] = [line for line in page("docs/file-format.md").splitlines() if f"`{kind}`" in line]
    assert set(KINDS[kind].__struct_fields__) <= set(re.findall(r"`(\w+)\??`", row))
