"""Two of the review's stored keys have a British spelling. They are shown the American way, and typed either way."""

from collections.abc import Iterable


def stored_key(typed: str) -> str:
    return typed.casefold().replace("organiz", "organis")


def shown_keys(keys: Iterable[str]) -> list[str]:
    return [key.replace("organis", "organiz") for key in keys]
