"""Entries in words, for the log. Each kind of entry words itself, in its `log_words`."""

from stormdesk.model.entry import Entry
from stormdesk.model.log_context import NOT_IN_FILE, LogContext
from stormdesk.model.operation import Operation


def narrate(entry: Entry, op: Operation) -> str:
    return entry.fact.log_words(LogContext(entry, op, _timer_title))


def narrate_action(entries: list[Entry], op: Operation) -> str:
    """One line for all the entries that a command or an import wrote."""
    if not entries:
        return NOT_IN_FILE
    return LogContext(entries[0], op, _timer_title).words_of_action(entries)


def _timer_title(name: str) -> str:
    # The duties import this module, to word a clash.
    from stormdesk.rules.duties.timers import timer_title

    return timer_title(name)
