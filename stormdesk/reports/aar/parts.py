"""What the after-action report is put together from."""

from collections.abc import Callable

from stormdesk.reports.document import Block
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures

Part = Callable[[Sheet, NightFigures], list[Block]]  # it gives no blocks if it has nothing to show
Chapters = dict[str, list[Part]]  # by each chapter's section in forms/aar.toml
