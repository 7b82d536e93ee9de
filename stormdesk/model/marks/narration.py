"""Marks in words."""

from stormdesk.model.marks.facts import mark_words, rate_words
from stormdesk.model.policy.facts import DESK_ROLES

__all__ = ["DESK_ROLES", "mark_words", "rate_words"]
