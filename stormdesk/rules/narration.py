"""Entries in words, for the log. Each kind of entry words itself, in its `log_words`."""

from stormdesk.model.entry import Entry
from stormdesk.model.log_context import NOT_IN_FILE, LogContext
from stormdesk.model.operation import Operation
from stormdesk.rules.duties.timers import timer_title


def narrate(entry: Entry, op: Operation) -> str:
    return entry.fact.log_words(LogContext(entry, op, timer_title))


def narrate_action(entries: list[Entry], op: Operation) -> str:
    """One line for all the entries that a command or an import wrote."""
    if not entries:
        return NOT_IN_FILE
    return LogContext(entries[0], op, timer_title).words_of_action(entries)
