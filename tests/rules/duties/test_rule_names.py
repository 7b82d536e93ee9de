"""`done` records a duty under its rule's name, so a rule that looks under another name is never met."""

import ast
from functools import partial
from pathlib import Path

import pytest

from stormdesk.model.district.facts import POSTURE
from stormdesk.rules.duties import registry
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.collector import DutyCollector
from stormdesk.rules.duties.duty import until_done

PLACE_OF_THE_NAME = {"until_done": 1, "done_at": 1, "clash": 3}  # among each function's arguments


def test_a_misspelled_name_is_an_error(desk, clock):
    @registry.RULES["roll-call"]
    def misspelled(_, policy, op):
        yield until_done(op.posture.marks, "role-call", "token", clock(), policy)

    collector = DutyCollector(desk.op, POSTURE, False, partial(blanks_for, desk.op), {})
    with pytest.raises(ValueError, match='"roll-call" calls itself "role-call"'):
        collector.apply([misspelled], lambda policy: policy)


def names_looked_under(function):
    for node in ast.walk(function):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in PLACE_OF_THE_NAME:
            name = node.args[PLACE_OF_THE_NAME[node.func.id]]
            if isinstance(name, ast.Constant):
                yield name.value


def names_declared(tree):
    """The first argument of each `Rule` or `clash_rule`, where it is written out."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    names = (call.args[0] for call in calls if ast.unparse(call.func) in ("Rule", "clash_rule"))
    return {name.value for name in names if isinstance(name, ast.Constant)}


def test_every_rule_looks_under_its_own_name():
    """A helper may use the name of any rule in its module."""
    for path in Path(registry.__file__).parent.rglob("*.py"):
        module = ast.parse(path.read_text(encoding="utf-8"))
        for function in module.body:
            allowed = names_declared(function) or names_declared(module)
            assert set(names_looked_under(function)) <= allowed, f"{path.name}:{function.lineno} misnames its rule"
