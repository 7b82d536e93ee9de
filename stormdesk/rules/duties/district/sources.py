"""The duty to get calls some other way while a live source cannot be relied on."""

from collections.abc import Iterator

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, with_detail
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.sources.facts import TROUBLE_WORDS, UNREAD
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, until_done
from stormdesk.rules.duties.rule import Rule

RULE = "source-trouble"


@Rule(
    RULE,
    about=scopes.DISTRICT,
    title="Deal with a source that is down, quiet or not wholly taken",
    timed_from="the trouble begins",
    blanks=("source", "station", "trouble"),
    wall_title="A source cannot be relied on",
    label="Dealt with",
)
def _source_trouble(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for outage in op.sources.outages:
        fact = outage.fact
        if fact.trouble == UNREAD:  # nobody was there to be asked
            continue
        trouble = with_detail(TROUBLE_WORDS.get(fact.trouble, fact.trouble), brief(fact.why, 160).rstrip("."))
        details = {"source": fact.name, "station": outage.station, "trouble": trouble}
        owed = until_done(op.posture.marks, RULE, outage.id, outage.since, policy, **details)
        owed.subject = fact.name
        if not owed.met:
            owed.lapsed = outage.ended
        yield owed
