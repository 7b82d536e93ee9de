"""The triage package's earlier address."""

from stormdesk.triage import Triage

__all__ = ["Triage"]
