"""The tables of when each tier, ring and party was told of an incident, and answered."""

from datetime import datetime

from stormdesk.model.phrases import counted, joined, some
from stormdesk.reports.aar.incident.parts import NOTHING, span_words, time_cell, time_words
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.telling import Telling, Wave, waves


def tiers(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def how_many_and_when(times: list[datetime], wave: Wave) -> Cell:
        ends = dict.fromkeys(time_words(at, sheet, account) for at in times[:1] + times[-1:])
        return [Text(f"{len(times):,} of {len(wave.tellings):,}"), quiet(" to ".join(ends))]

    fields: Fields[Wave] = {
        "wave": lambda wave: [strong(wave.name), quiet(_roles(wave))],
        "owed": lambda wave: time_cell(wave.owed, sheet, account),
        "told": lambda wave: how_many_and_when(wave.told, wave),
        "took": lambda wave: [Text(span_words(wave.owed, wave.told[-1]) if wave.told else NOTHING)],
        "answered": lambda wave: how_many_and_when(wave.answered, wave),
        "untold": _not_told,
    }
    caption = (
        "A party is told when it is reached or replies, and not when a message is sent. It has answered when its beds, "
        "or what it can send, are on record."
    )
    return sheet.section("tiers", fields, waves(account.tellings), caption=caption)


def _roles(wave: Wave) -> str:
    roles = (telling.party.role.name for telling in wave.tellings if not telling.party.ring)
    return ", ".join(role for role in dict.fromkeys(roles) if role)


def _not_told(wave: Wave) -> Cell:
    untold = [telling for telling in wave.tellings if not telling.told]
    cell = []
    for heard in dict.fromkeys(telling.heard for telling in untold):
        alike = [telling for telling in untold if telling.heard is heard]
        words = f"{heard}: {some([telling.name for telling in alike], 3)}"
        cell.append(strong(words) if alike[0].never_told else Text(words))
    return cell or [Text(NOTHING)]


def each_party(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def answer(telling: Telling) -> Cell:
        if telling.answered is None:
            return [Text(NOTHING)]
        return [Text(joined(time_words(telling.answered, sheet, account), telling.answer))]

    fields: Fields[Telling] = {
        "party": lambda telling: [strong(telling.name), quiet(_tier_or_ring(telling))],
        "owed": lambda telling: time_cell(telling.owed, sheet, account),
        "sent": lambda telling: time_cell(telling.sent, sheet, account),
        "told": lambda telling: time_cell(telling.told, sheet, account),
        "result": _result,
        "answer": answer,
    }
    return sheet.section("parties", fields, account.tellings, row_name=lambda telling: telling.name)


def _tier_or_ring(telling: Telling) -> str:
    ring, tier = telling.place
    return f"Ring {ring}" if ring else f"Tier {tier}"


def _result(telling: Telling) -> Cell:
    cell = [strong(telling.heard) if telling.never_told else Text(telling.heard)]
    if telling.tries:
        cell.append(quiet(f"{counted(telling.tries, 'call')} unanswered"))
    return cell
