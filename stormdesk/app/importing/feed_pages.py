"""Writing the dispatch pages that a folder or a mailbox has brought."""

from collections.abc import Sequence

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.model.entry import FEED
from stormdesk.model.phrases import counted, joined
from stormdesk.model.records import CallRecord

_ROWS_A_PAGE_COSTS = 10


class PageDelivery:
    """Pages on their way into the journal. Each is committed with its call, so one that was written is known there."""

    def __init__(self, pages: Sequence[CallRecord]) -> None:
        self._waiting = list(pages)

    @property
    def done(self) -> bool:
        return not self._waiting

    def apply(self, desk: Desk, most: int | None = None) -> str:
        """Writes about as much as `most` rows, and says what was new. After a failed save it can be applied again."""
        batch = self._waiting
        if most:
            batch = batch[: max(most // _ROWS_A_PAGE_COSTS, 1)]
        if not batch:
            return ""
        news = desk.write(lambda ctx: _take(ctx, batch), FEED).message
        self._waiting = self._waiting[len(batch) :]
        return news


def _take(ctx: Context, pages: list[CallRecord]) -> Outcome:
    plan = CallPlan(ctx, live=True).add(pages)
    return Outcome(news_of(plan), tuple(plan.drafts))


def news_of(plan: CallPlan) -> str:
    news = []
    if plan.added:
        news.append(counted(len(plan.added), "new call"))
    if plan.updated:
        news.append(f"{len(plan.updated):,} updated")
    if plan.matched:
        news.append(f"{len(plan.matched):,} matched to typed calls")
    return joined(*news)
