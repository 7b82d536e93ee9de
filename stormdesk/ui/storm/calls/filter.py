"""The names of the filters."""

from stormdesk.views.storm.calls.filter import FILTERS

__all__ = ["FILTERS"]
