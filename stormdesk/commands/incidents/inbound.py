"""Telling a hospital what is coming to it, by phone or by message."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import command
from stormdesk.commands.messages.queuing import Letter, Recipient, queue
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id
from stormdesk.model.incidents.inbound_tags import INBOUND, NOT_COMING, tag_of
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.marks.facts import DistrictMarked, MarkKind
from stormdesk.model.messages.facts import INCOMING
from stormdesk.model.phrases import joined, some
from stormdesk.model.region.hospital import Hospital
from stormdesk.rules.casualty.inbound import HeadsUp, coming, loads_words, turned_away
from stormdesk.rules.casualty.script import nature_now

GROUP = "Patient"
_SUBJECTS = {INBOUND: "Patients on the way to you", NOT_COMING: "Patients no longer coming to you"}


class _News(Struct, frozen=True):
    """All of one sort that one hospital has yet to hear of one incident."""

    rule: str
    incident: Incident
    hospital: str
    items: list[HeadsUp]


@command("inbound told {hospital}", label="A hospital knows what is coming", group=GROUP)
def inbound_told(ctx: Context, hospital: Hospital) -> Outcome:
    """The hospital has been told of every load that is on its way to it, and of any that no longer is."""
    owed = list(_owed(ctx, hospital))
    if not owed:
        raise Refusal(f"{hospital.title} has nothing more to be told of patients on the road.")
    marks = []
    for news in owed:
        tokens = tuple(item.token for item in news.items)
        marks.append(DistrictMarked(MarkKind.DONE, _words(ctx, news), ref=news.rule, covers=tokens))
    return ctx.outcome(f"{hospital.title} has been told. {' '.join(_gist(ctx, news) for news in owed)}", *marks)


@command("inbound send [{hospital}]", label="Message what is coming", group=GROUP)
def inbound_send(ctx: Context, hospital: Hospital | None = None) -> Outcome:
    """Send a hospital, or each of them, what it has yet to hear of patients on the road. It counts as told only once
    it replies."""
    if ctx.back_dated:
        raise Refusal("A message cannot be sent at an earlier time.")
    owed = list(_owed(ctx, hospital))
    if not owed:
        raise Refusal("No hospital has anything more to be told of patients on the road.")
    facts: list[Fact] = []
    messaged = []
    to_phone: dict[str, str] = {}  # the rule of the duty that is left, by the hospital's name
    for news in owed:
        # A load that has been sent once is left out, or the hospital might count it twice.
        unsent = replace(news, items=[item for item in news.items if not item.message])
        messages = _messages(ctx, unsent)
        facts += messages
        if messages:
            messaged.append(f"To {ctx.op.hospital_title(news.hospital)}: {_gist(ctx, unsent)}")
        elif unsent.items:
            to_phone[ctx.op.hospital_title(news.hospital)] = news.rule
    phoning = f"no e-mail or mobile, so phone: {some(list(to_phone), 4)}"
    if to_phone and not facts:
        raise Refusal(f"Nothing was sent. There is {phoning}")
    if not facts:
        raise Refusal("That has been sent already. With no reply, phone, and then write: inbound told HOSPITAL")
    parts = [*messaged, "queued, and not told until it replies"]
    for rule in set(to_phone.values()):
        ctx.warn(phoning, duty=ctx.duty_if_on(rule))
    if to_phone:
        parts.append(phoning)
    return ctx.outcome(joined(*parts), *facts)


def _owed(ctx: Context, only: Hospital | None) -> Iterator[_News]:
    for situation in ctx.board.casualties.situations.values():
        for rule, find in ((NOT_COMING, turned_away), (INBOUND, coming)):
            by_hospital: dict[str, list[HeadsUp]] = {}
            for item in find(situation, ctx.op):
                if _was_owed(ctx, item) and (only is None or only.id == item.hospital):
                    by_hospital.setdefault(item.hospital, []).append(item)
            for hospital, items in by_hospital.items():
                yield _News(rule, situation.incident, hospital, items)


def _was_owed(ctx: Context, item: HeadsUp) -> bool:
    if not ctx.back_dated:
        return item.is_owed
    return not item.told and item.since <= ctx.at and (item.moot is None or ctx.at <= item.moot)


def _messages(ctx: Context, news: _News) -> list[Fact]:
    hospital = ctx.op.hospitals.get(news.hospital)
    if hospital is None or not news.items:
        return []
    tags = tuple(sorted(tag_of(news.rule, item.token) for item in news.items))
    letter = Letter(
        purpose=INCOMING,
        topic=derived_id(*tags),
        words=f"{_words(ctx, news)} Reply OK.",
        subject=_SUBJECTS[news.rule],
        incident=news.incident.id,
        about=tags,
    )
    to = Recipient(name=hospital.label, email=hospital.email, mobile=hospital.mobile, party=f"hospital:{hospital.id}")
    return list(queue(ctx, to, letter))


def _words(ctx: Context, news: _News) -> str:
    return f"{ctx.op.setup.agency or 'The fire district'}, about the {nature_now(news.incident)}. {_gist(ctx, news)}"


def _gist(ctx: Context, news: _News) -> str:
    if news.rule == INBOUND:
        return f"Coming to you: {loads_words(news.items, ctx.op, with_times=True)}."
    return f"NO LONGER coming to you: {loads_words(news.items, ctx.op, with_times=False)}."
