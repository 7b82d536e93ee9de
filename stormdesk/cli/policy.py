"""`stormdesk policy`: lists the presets, prints a policy in full, or checks a file."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import msgspec
import tomli_w

from stormdesk.app.policies import loading
from stormdesk.app.policies.spelling import with_us_keys
from stormdesk.cli.arguments import add_json
from stormdesk.cli.output import print_json, print_table, warn
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.facts import PolicySet
from stormdesk.system.tomlfile import Tables, merged

_ACTIONS = {"list": "list", "show": "show", "print": "show", "check": "check"}
_USAGE = "usage: stormdesk policy [list | show PRESET|PATH|FILE | check PRESET|PATH...]"
_WRONG_USAGE = 2


def declare_policy(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="*", metavar="list | show POLICY | check POLICY", help="a preset, a path or FILE"
    )
    parser.add_argument("--triage", action="store_true", help="print the whole triage vocabulary too")
    add_json(parser)
    parser.set_defaults(run=policy)


def policy(args: Namespace) -> int:
    action, sources = _action_and_sources(args.words)
    if action == "list" and not sources:
        _list(as_json=args.json)
    elif action == "show" and len(sources) == 1:
        _show(_load(sources[0]), as_json=args.json, with_triage=args.triage)
    elif action == "check" and sources:
        for source in sources:
            _check(source, as_json=args.json)
    else:
        print(_USAGE, file=sys.stderr)
        return _WRONG_USAGE
    return 0


def _action_and_sources(words: list[str]) -> tuple[str, list[str]]:
    """No words at all means `list`, and a policy with no action means `show`."""
    if not words:
        return "list", []
    if words[0] in _ACTIONS:
        return _ACTIONS[words[0]], words[1:]
    return "show", words


def _load(source: str) -> PolicySet:
    """The policy of a preset, a policy file or an operation."""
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


def _show(loaded: PolicySet, as_json: bool, with_triage: bool) -> None:
    """Print a policy in full. The output is itself a policy file."""
    tables = _without_nulls(msgspec.json.decode(msgspec.json.encode(loaded.policy)))
    if not with_triage:
        tables["triage"] = loaded.changes.get("triage", {})
    # Encoding leaves out a value that is its field's default, even where the file set it against the preset's.
    tables = merged(tables, loaded.changes)
    tables = {key: value for key, value in tables.items() if value != {}}
    presets = loaded.preset.split(" ")
    extends = presets if len(presets) > 1 else presets[0]
    tables = {"extends": extends} | tables
    if as_json:
        print_json(tables)
    else:
        print(tomli_w.dumps(with_us_keys(tables)), end="")


def _without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    return value


def _check(source: str, as_json: bool) -> None:
    loaded = _load(source)
    duties: Tables = loaded.changes.get("duties", {})
    for name, changes in duties.items():
        if not loaded.policy.is_on(name) and "on" not in changes:
            warn(f"{source}: duties.{name} is changed, but it is off in {loaded.preset}. Add: on = true")
    if not loaded.policy.duties:
        raise Refusal(f"{source} has no policy.")
    on = [name for name in loaded.policy.duties if loaded.policy.is_on(name)]
    if as_json:
        print_json({"name": loaded.policy.name, "extends": loaded.preset.split(" "), "on": on})
    else:
        print(f"ok: {source} extends {loaded.preset.replace(' ', ' and ')}. Rules on: {', '.join(on)}")
