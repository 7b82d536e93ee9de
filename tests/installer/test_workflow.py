import re

from installer.layout import ROOT

WORKFLOWS = "".join(path.read_text(encoding="utf-8") for path in sorted((ROOT / ".github").rglob("*.yml")))
FIRST_ON_NODE_24 = {"checkout": 5, "setup-python": 6, "upload-artifact": 6}


def test_no_action_or_runner_is_one_that_is_being_retired():
    used = re.findall(r"uses: actions/([\w-]+)@v(\d+)", WORKFLOWS)
    assert used and all(int(version) >= FIRST_ON_NODE_24[name] for name, version in used)
    assert "ubuntu-22.04" not in WORKFLOWS


def test_the_pins_are_checked_for_the_python_that_is_shipped():
    [shipped] = re.findall(r'default: "(3\.\d+)"', WORKFLOWS)
    assert int(shipped.partition(".")[2]) >= 14  # older ones get no more Windows binaries
    assert f'"{shipped}"' in (ROOT / "installer" / "resolve.py").read_text(encoding="utf-8")
