"""A rule's one declaration is whole, and is all that the rest of the program needs."""

import importlib
import pkgutil

from stormdesk.commands import COMMANDS
from stormdesk.rules import duties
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
        assert rule.command in COMMANDS, rule.name
        assert not rule.other or rule.other in COMMANDS, rule.name


def test_a_mayday_comes_before_every_other_duty():
    assert list(RULES)[:2] == ["mayday", "emergency-button"]
