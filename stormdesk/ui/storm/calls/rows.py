"""The badge of a priority."""

from stormdesk.views.storm.calls.rows import badge

__all__ = ["badge"]
