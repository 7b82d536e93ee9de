"""A rule's one declaration is whole, and is all that the rest of the program needs."""

import importlib
import pkgutil

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.rules import duties
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.registry import RULES
from stormdesk.rules.duties.rule import Rule


def test_every_declared_rule_is_registered():
    declared = set()
    for module in pkgutil.walk_packages(duties.__path__, prefix=f"{duties.__name__}."):
        names = vars(importlib.import_module(module.name))
        declared |= {value.name for value in names.values() if isinstance(value, Rule)}
    assert declared == set(RULES), "Add the new module to _MODULES in registry.py."


def test_every_rules_buttons_run_real_commands():
    for rule in RULES.values():
        for name in filter(None, (rule.command, rule.other)):
            assert name in COMMANDS, f'The rule {rule.name} runs "{name}", which is not the name of a command.'


def test_a_rule_cannot_wait_for_a_mark_that_does_not_exist():
    rule = Rule("rehab", about=scopes.CALL, title="Rehab", timed_from="then", needs_marks=("evacuaton",))
    with pytest.raises(TypeError, match=r'"evacuaton".*MarkKind'):
        rule(lambda *_: iter(()))


def test_a_mayday_comes_before_every_other_duty():
    assert list(RULES)[:2] == ["mayday", "emergency-button"]
