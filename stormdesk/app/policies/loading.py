"""Loading a policy: a preset, or an agency's file that extends one."""

from functools import cache
from pathlib import Path

import msgspec

from stormdesk.app.policies.checks import first_fault
from stormdesk.app.policies.shipped import preset_tables, shared_tables
from stormdesk.app.policies.spelling import naming_us_keys, with_released_keys
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.facts import PolicySet
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import Tables, merged, read_toml, typed

DEFAULT = "storm"


def presets() -> list[str]:
    """Their names, with the default first."""
    names = [path.stem for path in bundled("resources", "policies").glob("*.toml")]
    return sorted(names, key=lambda name: (name != DEFAULT, name))


def about(preset: str) -> str:
    """The line that says whom a preset is for."""
    return str(preset_tables(preset)["about"])


@cache
def load_preset(name: str) -> PolicySet:
    """A preset as it is shipped. Checking one is slow, so every caller shares it, and none may change it."""
    return _build([name], {}, name)


def load_policy(source: str = DEFAULT) -> PolicySet:
    """A preset by its name, or a policy file by its path."""
    if source.casefold() in presets():
        return load_preset(source.casefold())
    path = Path(source)
    if not path.is_file():
        raise Refusal(f'"{source}" is neither a policy file nor a preset ({", ".join(presets())}).')
    changes = {"name": path.stem, "about": ""} | with_released_keys(read_toml(path), path)
    extends = changes.pop("extends", DEFAULT)
    if not (isinstance(extends, list) and extends):
        extends = [extends]
    return _build([str(name) for name in extends], changes, path)


def renewed(earlier: PolicySet) -> PolicySet:
    """An earlier operation's policy on this release's preset, so that a new operation gains its better rules."""
    try:
        return _build(earlier.preset.split(" "), earlier.changes, earlier.policy.name)
    except Refusal:
        return earlier


def in_force(setup: Setup) -> PolicySet:
    """An operation's policy, with its own timers and call types among the changes, as a policy file would put them."""
    as_set = msgspec.to_builtins(setup.policy_set.policy)
    as_amended = msgspec.to_builtins(setup.policy)
    changes = merged(setup.policy_set.changes, _differences(as_set, as_amended))
    return PolicySet(setup.policy, setup.policy_set.preset, changes)


def _differences(before: Tables, after: Tables) -> Tables:
    changed = {}
    for key, value in after.items():
        if value == before.get(key):
            continue
        if isinstance(value, dict):
            value = _differences(before.get(key, {}), value)
        changed[key] = value
    return changed


def _build(extends: list[str], changes: Tables, source: object) -> PolicySet:
    """The shared tables, then each preset, then the changes. `source` names the policy in a refusal."""
    tables = shared_tables()
    for name in extends:
        if name not in presets():
            raise Refusal(f'{source}: extends names "{name}", but the presets are {", ".join(presets())}.')
        tables = merged(tables, preset_tables(name))
    try:
        policy = typed(merged(tables, changes), Policy, source)
    except Refusal as refusal:
        cause = str(refusal).removeprefix(f"{source}: ")
        raise Refusal(f"{source}: {naming_us_keys(cause)}") from None
    fault = first_fault(policy)
    if fault:
        raise Refusal(f"{source}: {fault}")
    _add_nature_codes_to_triage(policy)
    return PolicySet(policy, " ".join(extends), changes)


def _add_nature_codes_to_triage(policy: Policy) -> None:
    """A nature's name and codes become triage's too, unless the policy has given them a meaning of their own."""
    for nature in policy.natures.values():
        if nature.ranks_as:
            for code in (nature.name, *nature.codes):
                policy.triage.codes.setdefault(code.casefold(), nature.ranks_as)
