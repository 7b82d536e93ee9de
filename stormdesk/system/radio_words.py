"""The radio words that are shipped. No policy stores them, so an operation from any release has them all."""

from collections.abc import Mapping, Sequence
from functools import cache

from stormdesk.system.bundled import bundled


@cache
def shipped_radio_words() -> Mapping[str, Sequence[str]]:
    """Each meaning, and the phrases that say it."""
    from stormdesk.system.tomlfile import read_toml  # slow to import, and a window paints before it needs this

    return read_toml(bundled("resources", "radio.toml"))
