"""policy: list the presets, print one in full, or check a file."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import msgspec
import tomli_w

from stormdesk.app.policies import loading
from stormdesk.app.policies.spelling import with_us_keys
from stormdesk.cli.output import print_json, print_table, warn
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.facts import PolicySet
from stormdesk.system.tomlfile import Tables, merged

_ACTIONS = {"list": "list", "show": "show", "print": "show", "check": "check"}


def policy(args: Namespace) -> int:
    words = list(args.words)
    action = _ACTIONS[words.pop(0)] if words and words[0] in _ACTIONS else "show" if words else "list"
    if (action == "list") == bool(words) or (action == "show" and len(words) > 1):
        print("usage: stormdesk policy [list | show PRESET|PATH|FILE | check PRESET|PATH...]", file=sys.stderr)
        return 2
    if action == "list":
        _list(args.json)
    elif action == "show":
        _show(_found(words[0]), args.json, args.triage)
    else:
        for source in words:
            _check(source, args.json)
    return 0


def _found(source: str) -> PolicySet:
    """An operation's own policy, where the source is one."""
    if Path(source).suffix.casefold() == ".stormdesk":
        with Desk(Path(source)) as desk:
            return loading.in_force(desk.op.setup)
    return loading.load_policy(source)


def _list(as_json: bool) -> None:
    rows = [(name, loading.about(name)) for name in loading.presets()]
    if as_json:
        print_json([{"name": name, "about": about} for name, about in rows])
    else:
        print_table(("Preset", "For"), rows, "")


def _show(found: PolicySet, as_json: bool, with_triage: bool) -> None:
    """What it prints is itself a policy file."""
    tables = _without_nulls(msgspec.json.decode(msgspec.json.encode(found.policy)))
    if not with_triage:
        tables["triage"] = found.changes.get("triage", {})
    # Encoding leaves out a value that is its field's default, even where the file set it against the preset's.
    tables = merged(tables, found.changes)
    extends = found.preset.split(" ")
    tables = {"extends": extends if len(extends) > 1 else extends[0]} | {k: v for k, v in tables.items() if v != {}}
    if as_json:
        print_json(tables)
    else:
        print(tomli_w.dumps(with_us_keys(tables)), end="")


def _without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nulls(each) for key, each in value.items() if each is not None}
    return value


def _check(source: str, as_json: bool) -> None:
    found = _found(source)
    duties: Tables = found.changes.get("duties", {})
    for name, changes in duties.items():
        if not found.policy.is_on(name) and "on" not in changes:
            warn(f"{source}: duties.{name} is changed, but it is off in {found.preset}. Add: on = true")
    if not found.policy.duties:
        raise Refusal(f"{source} has no policy.")
    on = [name for name in found.policy.duties if found.policy.is_on(name)]
    if as_json:
        print_json({"name": found.policy.name, "extends": found.preset.split(" "), "on": on})
    else:
        print(f"ok: {source} extends {found.preset.replace(' ', ' and ')}. Rules on: {', '.join(on)}")
