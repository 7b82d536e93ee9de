"""The table of notifications."""

from stormdesk.model.phrases import counted
from stormdesk.reports.document import Block, Cell, Text, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.notifications import NotificationTime, notifications

_MOST_NOTIFICATIONS = 40


def notifications_made(sheet: Sheet, account: NightFigures) -> list[Block]:
    owed = notifications(account.night)
    recorded = [notice for notice in owed if notice.result is not DutyResult.NOT_RECORDED]
    shown = _most_delayed(recorded)
    fields: Fields[NotificationTime] = {
        "party": lambda notice: [Text(_with_capital(notice.party))],
        "about": lambda notice: [Text(notice.about)],
        "owed": lambda notice: [Text(sheet.dated(notice.owed))],
        "made": lambda notice: [Text(sheet.time(notice.made, notice.owed) or "–")],
        "delay": lambda notice: [Text(length_text(notice.delay) if notice.made else "–")],
        "result": _result_cell,
    }
    caption = _notifications_caption(len(owed), recorded, shown)
    return sheet.section("notifications", fields, shown, caption=caption, empty=caption)


def _most_delayed(notices: list[NotificationTime]) -> list[NotificationTime]:
    """As many as the table holds, in order of time. Those never made are kept first, and then the late ones."""
    worst_first = sorted(
        notices, key=lambda notice: (notice.made is not None, notice.result is DutyResult.ON_TIME, -notice.delay)
    )
    return sorted(worst_first[:_MOST_NOTIFICATIONS], key=lambda notice: (notice.owed, notice.delay))


def _result_cell(notice: NotificationTime) -> Cell:
    words = notice.result.capitalize()
    if notice.result is DutyResult.ON_TIME:
        return [Text(words)]
    return [strong(words)]


def _notifications_caption(owed: int, recorded: list[NotificationTime], shown: list[NotificationTime]) -> str:
    notes = []
    not_made = sum(not notice.made for notice in recorded)
    if not_made:
        notes.append(f"The record does not show {not_made:,} of the {owed:,} that were owed made at all.")
    if any(notice.result is DutyResult.CUT_OFF for notice in shown):
        notes.append("“Cut off” was not made: its call, its incident or the record ended within the grace.")
    if len(recorded) > len(shown):
        notes.append(f"These are the {len(shown)} most delayed of {len(recorded):,}.")
    unknown = owed - len(recorded)
    if unknown:
        notes.append(f"For {counted(unknown, 'notification')} that the policy asks for, what was done is not recorded.")
    return " ".join(notes)


def _with_capital(words: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters as they are."""
    return words[:1].upper() + words[1:]
