import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import stormdesk.commands
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import DECLARED
from stormdesk.commands.reading.completion import completions
from stormdesk.commands.reading.forms import first_words
from stormdesk.commands.reference import reference
from stormdesk.model.errors import Refusal


@pytest.mark.parametrize(
    ("line", "offered"),
    [("ass", ["assign"]), ("assign ", ["E1", "E2"]), ("[1405] e1 on", ["onscene", "on"]), ("priority 1 m", ["medium"])],
)
def test_completion_offers_what_can_come_next(desk, run, line, offered):
    run("unit E1", "unit E2")
    assert completions(line, desk.board) == offered


def test_a_preview_says_what_enter_will_do_and_writes_nothing(desk, run):
    line = "call wires down @ 12 Oak St"
    preview = desk.preview(line).message
    assert not desk.op.calls
    assert run(line) == preview


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.sampled_from([*first_words(), "E1", "1", "2", "@", ";", "[1355]", "high", "clear", "-5"]) | st.text())
)
def test_any_line_is_understood_or_refused_with_words(desk, words):
    for line in ("unit E1", "call tree down @ 1 Oak St")[len(desk.op.calls) * 2 :]:
        desk.do(line)
    completions(" ".join(words), desk.board)
    try:
        message = desk.preview(" ".join(words)).message
    except Refusal as refusal:
        message = str(refusal)
    assert message


def test_no_two_commands_share_a_key_and_each_has_help():
    keys = [command.key for command in COMMANDS.values() if command.key]
    assert len(keys) == len(set(keys))
    assert all(command.help for command in COMMANDS.values())


def test_the_manual_has_the_current_command_reference():
    manual = Path(__file__).parents[2] / "docs" / "reference" / "commands.md"
    assert reference() in manual.read_text(encoding="utf-8")


def test_importing_the_grammar_loads_no_command():
    script = (
        "from stormdesk.commands.declaration import DECLARED;"
        "import stormdesk.commands.reading.grammar, stormdesk.commands.reading.completion;"
        "print(len(DECLARED))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "0"


def test_every_declared_command_is_in_the_table_with_its_own_name_and_key():
    for module in pkgutil.walk_packages(stormdesk.commands.__path__, "stormdesk.commands."):
        importlib.import_module(module.name)
    assert {each.name for each in DECLARED} == set(COMMANDS)
    keys = [each.key for each in DECLARED if each.key]
    assert len(DECLARED) == len({each.name for each in DECLARED}) and len(keys) == len(set(keys))


def test_every_command_has_help():
    without = [name for name, command in COMMANDS.items() if not command.run.__doc__]
    assert without == [], "Give each a docstring, which is its help."
