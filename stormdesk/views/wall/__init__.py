"""What the wall display says, and where on the screen it says it."""

from stormdesk.views.wall.summary import WallSummary

__all__ = ["WallSummary"]
