"""The policy tables in resources/: those that every preset shares, and each preset's own."""

from functools import cache
from pathlib import Path

from stormdesk.app.policies.spelling import with_released_keys
from stormdesk.model.errors import Refusal
from stormdesk.rules.duties.registry import RULES
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import Tables, merged, read_toml


@cache
def preset_tables(name: str) -> Tables:
    """A preset's rules, with its natures and responses if it has any."""
    tables = _read(bundled("resources", "policies", f"{name}.toml"))
    responses = bundled("resources", "responses", f"{name}.toml")
    if responses.is_file():
        return merged(tables, _read(responses))
    return tables


@cache
def shared_tables() -> Tables:
    """What every preset is laid over."""
    tables = {"triage": read_toml(bundled("resources", "call-types.toml"))}
    for path in sorted(bundled("resources", "words").glob("*.toml")):
        tables = merged(tables, {"triage": read_toml(path)})
    for path in sorted(bundled("resources", "procedures").glob("*.toml")):
        tables = merged(tables, _read(path))
    tables = merged(tables, _read(bundled("resources", "review.toml")))

    listing = tables.pop("listing")
    _require_words_for_every_rule(tables, listing["without_words"])
    reviews = tables["review"]["rules"]
    tables["review"]["rules"] = {name: reviews[name] for name in (*listing["order"], *reviews)}
    return tables


def _read(path: Path) -> Tables:
    return with_released_keys(read_toml(path), path)


def _require_words_for_every_rule(tables: Tables, without_review_words: list[str]) -> None:
    """A rule that the policy lacks is never applied, so its duties would go missing with no sign."""
    for name in RULES:
        if not tables["duties"].get(name, {}).get("words"):
            raise Refusal(f"resources/procedures/ has no words for the duty {name}. Add: [duties.{name}]")
        if name not in tables["review"]["rules"] and name not in without_review_words:
            raise Refusal(f"resources/procedures/ has no after-action words for {name}. Add: [review.rules.{name}]")
