"""The manual says only what is so: its examples run, its links lead somewhere, and its tables are complete."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from stormdesk.app.drill import load_region
from stormdesk.cli.main import main
from stormdesk.model.kinds import KINDS
from stormdesk.rules.duties.registry import RULES

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(path.relative_to(ROOT).as_posix() for path in (ROOT / "docs").rglob("*.md"))]
GUIDES = [name for name in PAGES if name.startswith("docs/guides/")]
MOST_GUIDE_WORDS = 1100  # five minutes of reading
CODE_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def prose(name):
    return CODE_BLOCK.sub("", page(name))


def links(name):
    """Each link of a page, as the file that it leads to and the heading there."""
    for link in re.findall(r"\]\(([^)\s]+)\)", prose(name)):
        target, _, heading = link.partition("#")
        path = ROOT / name
        if target:
            path = path.parent / target
        yield path.resolve(), heading


def anchors(path):
    """The names by which a page's headings are linked to."""
    headings = re.findall(r"^#+ (.+)$", prose(path), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_to_a_file_and_a_heading(name):
    for path, heading in links(name):
        assert path.exists()
        if heading:
            assert heading in anchors(path), f"{path.name} has no such heading"


def test_the_readme_leads_to_every_page():
    linked = {path for path, _ in links("README.md")}
    assert [name for name in PAGES[1:] if (ROOT / name).resolve() not in linked] == []


@pytest.mark.parametrize("name", PAGES)
def test_every_source_path_that_a_page_names_exists(name):
    text = page(name)
    made_by_recipes = re.findall(r"^Create `(\S+)`:$", text, re.MULTILINE)
    files = re.findall(r"(?<![\w./-])(?:[\w.-]+/)+[\w.-]+\.(?:py|toml|txt|yml|stormdesk)\b", text)
    folders = re.findall(r"`((?:[\w.]+/)+)`", text)
    places = (ROOT, ROOT / "stormdesk", (ROOT / name).parent)
    for path in {*files, *folders} - {*made_by_recipes}:
        assert any((place / path).exists() for place in places), path


def test_every_page_that_the_source_names_exists():
    named = set()
    for folder in ("stormdesk", "resources", "forms", "benchmarks", "installer"):
        for path in (ROOT / folder).rglob("*"):
            if path.suffix in (".py", ".toml"):
                named.update(re.findall(r"docs/[\w/-]+\.md", path.read_text(encoding="utf-8")))
    assert named and named - set(PAGES) == set()


@pytest.mark.parametrize("name", GUIDES)
def test_a_guide_can_be_read_in_five_minutes(name):
    assert len(page(name).split()) <= MOST_GUIDE_WORDS


@pytest.mark.parametrize("name", GUIDES)
def test_a_guides_lines_are_accepted_in_order(name, open_desk, tmp_path, monkeypatch):
    """A `text` block is typed in the command bar, and an `sh` block at a terminal."""
    monkeypatch.chdir(tmp_path)
    desk = open_desk("tonight")
    if name.endswith("liaison.md"):
        load_region(desk)  # that guide says that it uses the drill's hospitals, contacts and roads
    blocks = CODE_BLOCK.findall(page(name))
    assert blocks
    for language, block in blocks:
        assert language in ("text", "sh")
        for line in block.splitlines():
            if language == "text":
                assert desk.do(line).drafts, line
            else:
                program, *arguments = shlex.split(line)
                assert (program, main(arguments)) == ("stormdesk", 0), line


def test_every_duty_is_documented():
    documented = set(re.findall(r"`([\w-]+)`", page("docs/reference/duties.md")))
    assert {name for name in RULES if not name.endswith("-script")} - documented == set()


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
    name = "docs/reference/file-format.md"
    rows = [line for line in page(name).splitlines() if f"`{kind}`" in line]
    assert len(rows) == 1, f"Give `{kind}` one row under Kinds in {name}"
    missing = set(KINDS[kind].__struct_fields__) - set(re.findall(r"`(\w+)\??`", rows[0]))
    assert not missing, f"Add these keys to the row for `{kind}` in {name}"


def test_the_screenshot_script_makes_every_picture_in_the_docs(tmp_path):
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, ROOT / "docs" / "screenshots.py", tmp_path], env=env, check=True)
    made = {path.name for path in tmp_path.glob("*.png") if 10_000 < path.stat().st_size < 150_000}
    assert made == {path.name for path in (ROOT / "docs" / "images").glob("*.png")}
