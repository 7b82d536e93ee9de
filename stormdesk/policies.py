"""Policy presets, and agencies' files that extend them."""

from pathlib import Path
from string import Template

from stormdesk.bundled import bundled
from stormdesk.casualty.calldown import WORDS_BLANKS
from stormdesk.duties.rules import RULES, blanks_of
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import PolicySet
from stormdesk.model.policy import Policy
from stormdesk.model.priority import Priority
from stormdesk.tomlfile import Tables, merged, read_toml, typed

DEFAULT = "storm"


def presets() -> list[str]:
    return sorted(path.stem for path in bundled("resources", "policies").glob("*.toml"))


def load_policy(source: str = DEFAULT) -> PolicySet:
    """A preset by its name, or a policy file by its path."""
    if source in presets():
        return _resolve(source, {}, source)
    path = Path(source)
    if not path.is_file():
        raise Refusal(f'"{source}" is neither a policy file nor a preset ({", ".join(presets())}).')
    changes = {"name": path.stem} | read_toml(path)
    preset = changes.pop("extends", DEFAULT)
    if preset not in presets():
        raise Refusal(f'{path}: extends names "{preset}", but the presets are {", ".join(presets())}.')
    return _resolve(preset, changes, path)


def renewed(earlier: PolicySet) -> PolicySet:
    """An earlier operation's policy on this release's preset, so that a new operation gains its better rules."""
    try:
        return _resolve(earlier.preset, earlier.changes, earlier.policy.name)
    except Refusal:
        return earlier


def _resolve(preset: str, changes: Tables, source: object) -> PolicySet:
    if preset not in presets():
        raise Refusal(f'There is no preset "{preset}".')
    shipped = {"triage": read_toml(bundled("resources", "call-types.toml"))}
    shipped = merged(shipped, read_toml(bundled("resources", "policies", f"{preset}.toml")))
    policy = typed(merged(shipped, changes), Policy, source)
    _check_duties(policy, source)
    for key in ("first_words", "update_words", "stand_down_words"):
        _check_blanks(getattr(policy.incident, key), WORDS_BLANKS, f"{source}: incident.{key}")
    return PolicySet(policy, preset, changes)


def _check_duties(policy: Policy, source: object) -> None:
    for name, duty in policy.duties.items():
        where = f"{source}: duties.{name}"
        if name not in RULES:
            raise Refusal(f"{where} is not a duty. The duties are: {', '.join(RULES)}.")
        if unknown := set(duty.minutes_by_priority) - set(Priority):
            raise Refusal(f"{where}.minutes_by_priority: {min(unknown)} is not a priority.")
        for key, blanks in (("words", blanks_of(name)), ("group_words", {"count", "subjects"})):
            _check_blanks(getattr(duty, key), blanks, f"{where}.{key}")


def _check_blanks(words: str, blanks: set[str], where: str) -> None:
    if unknown := set(Template(words).get_identifiers()) - blanks:
        raise Refusal(f"{where}: ${min(unknown)} is not known. Use ${', $'.join(sorted(blanks))}.")
