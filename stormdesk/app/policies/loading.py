"""Policy presets, and agencies' files that extend them."""

from functools import cache
from pathlib import Path

import msgspec

from stormdesk.app.policies.checks import first_fault
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.facts import PolicySet
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import Tables, merged, read_toml, typed

DEFAULT = "storm"


def presets() -> list[str]:
    return sorted(
        (path.stem for path in bundled("resources", "policies").glob("*.toml")),
        key=lambda name: (name != DEFAULT, name),
    )


def about(preset: str) -> str:
    return str(_preset(preset)["about"])


def load_policy(source: str = DEFAULT) -> PolicySet:
    """A preset by its name, or a policy file by its path."""
    if source.casefold() in presets():
        return _resolve([source.casefold()], {}, source)
    path = Path(source)
    if not path.is_file():
        raise Refusal(f'"{source}" is neither a policy file nor a preset ({", ".join(presets())}).')
    changes = {"name": path.stem, "about": ""} | read_toml(path)
    extends = changes.pop("extends", DEFAULT)
    return _resolve(list(map(str, extends if isinstance(extends, list) and extends else [extends])), changes, path)


def renewed(earlier: PolicySet) -> PolicySet:
    """An earlier operation's policy on this release's preset, so that a new operation gains its better rules."""
    try:
        return _resolve(earlier.preset.split(" "), earlier.changes, earlier.policy.name)
    except Refusal:
        return earlier


def in_force(setup: Setup) -> PolicySet:
    """An operation's policy, with its own timers and call types among the changes, as a policy file would put them."""
    before, after = (msgspec.to_builtins(each) for each in (setup.policy_set.policy, setup.policy))
    changes = merged(setup.policy_set.changes, _differences(before, after))
    return PolicySet(setup.policy, setup.policy_set.preset, changes)


def _differences(before: Tables, after: Tables) -> Tables:
    changed = {key: value for key, value in after.items() if value != before.get(key)}
    return {k: _differences(before.get(k, {}), v) if isinstance(v, dict) else v for k, v in changed.items()}


@cache
def _shipped(*parts: str) -> Tables:
    return read_toml(bundled("resources", *parts))


def _preset(name: str) -> Tables:
    """Its rules, with its natures and responses if it has any."""
    tables = _shipped("policies", f"{name}.toml")
    if bundled("resources", "responses", f"{name}.toml").is_file():
        return merged(tables, _shipped("responses", f"{name}.toml"))
    return tables


def _resolve(extends: list[str], changes: Tables, source: object) -> PolicySet:
    tables = {"triage": _shipped("call-types.toml")}
    for path in sorted(bundled("resources", "words").glob("*.toml")):
        tables = merged(tables, {"triage": _shipped("words", path.name)})
    for path in sorted(bundled("resources", "procedures").glob("*.toml")):
        tables = merged(tables, _shipped("procedures", path.name))
    tables["review"] = _shipped("review.toml")
    for name in extends:
        if name not in presets():
            raise Refusal(f'{source}: extends names "{name}", but the presets are {", ".join(presets())}.')
        tables = merged(tables, _preset(name))
    policy = typed(merged(tables, changes), Policy, source)
    if fault := first_fault(policy):
        raise Refusal(f"{source}: {fault}")
    _teach_natures(policy)
    return PolicySet(policy, " ".join(extends), changes)


def _teach_natures(policy: Policy) -> None:
    """A nature's name and codes become triage's too, unless the policy has given them a meaning of its own."""
    for nature in policy.natures.values():
        for code in (nature.name, *nature.codes) if nature.ranks_as else ():
            policy.triage.codes.setdefault(code.casefold(), nature.ranks_as)
