"""Ranks a call by threat to life, from the words in the policy."""

from stormdesk.rules.triage.ranking import Triage

__all__ = ["Triage"]
