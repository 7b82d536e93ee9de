"""An operation as it would stand with entries that have not been written. The real one is left as it is."""

from functools import cached_property
from typing import Any

from stormdesk.model.entry import Entry
from stormdesk.model.layers import Layer, layered, layered_copy
from stormdesk.model.ledger import Ledger
from stormdesk.model.operation import Operation
from stormdesk.model.recording import RecordingDict


class _RecordingLayer(RecordingDict[Any, Any], Layer[Any, Any]):
    """One of a supposed operation's tables."""


class _SupposedLedger(Ledger):
    """A ledger with more entries of this station's, each of which has seen every entry before it.

    Such entries cannot clash or overrule an undo, so the real ledger's causes and foundations hold for them too.
    """

    def __init__(self, real: Ledger) -> None:
        state = {name: layered(value) for name, value in vars(real).items() if name != "entries"}
        vars(self).update(state, highest=real.highest.copy(), _real=real, _supposed=[])
        self._real: Ledger
        self._supposed: list[Entry]

    @cached_property
    def entries(self) -> list[Entry]:  # type: ignore[override]
        """They are listed only when asked for, because that costs as much as the journal is long."""
        return self._real.entries + self._supposed

    @property
    def last(self) -> Entry:
        return self._supposed[-1] if self._supposed else self._real.last

    @property
    def highest_clock(self) -> int:
        return self._supposed[-1].clock if self._supposed else self._real.highest_clock

    def _note_arrival(self, entry: Entry) -> None:
        self._supposed.append(entry)
        vars(self).pop("entries", None)

    def _settle_undos(self, added: list[Entry]) -> list[Entry]:
        return []


def supposing(real: Operation) -> Operation:
    """A copy to `add` entries to. It costs only as much as they touch, and holds until the real operation changes."""
    op = object.__new__(Operation)
    state = vars(op)
    for name, value in vars(real).items():
        if isinstance(value, RecordingDict):
            state[name] = _RecordingLayer(value)
        else:
            state[name] = layered(value)
    state.update(ledger=_SupposedLedger(real.ledger), ownership=layered_copy(real.ownership))
    op.forget_written()
    return op
