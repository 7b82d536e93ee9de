"""What a later page does to a call's units. To be named on it is not always to be sent."""

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from stormdesk.importers.updates import wording
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import STILL_WORKED, Paged
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import some
from stormdesk.model.records import CallRecord, ResponseRecord


class PagedUnits:
    """A page's units, weighed against those that its call has. `call` is None for a call that is new."""

    def __init__(
        self, record: CallRecord, call: Call | None, pages: Sequence[Paged], key: Callable[[str], str], *, late: bool
    ) -> None:
        """`key` gives the roster's key for a unit as CAD spells it."""
        self._record = record
        self._call = call
        self._late = late
        earlier = [] if late else [page.text for page in pages]
        self._taken_off = set(map(key, wording.units_taken_off(record.page, earlier)))
        self._once_off = {key(unit) for page in pages for unit in wording.units_taken_off(page.text)}
        self._working = {key_of(assignment.unit): assignment for assignment in (call.working if call else ())}
        self._calls_off = bool(self._taken_off) or wording.heading_calls_something_off(record.page)

    def record(self) -> CallRecord:
        """The record without the units that it does not send, and with those that it takes off as cleared."""
        if self._record.is_over:
            return self._record
        responses = [response for response in self._record.responses if self._stands(response)]
        timed = {key_of(response.unit) for response in responses if response.cleared}
        for key, assignment in self._working.items():
            if key in self._taken_off and key not in timed and not (assignment.by_person or self._late):
                responses.append(ResponseRecord(unit=assignment.unit, status="cleared"))
        return replace(self._record, responses=tuple(responses))

    def question(self) -> str:
        """What a person must settle, if anything."""
        if self._record.is_over or self._late or not (self._call and self._call.open):
            return ""
        ours = [each.unit for key, each in self._working.items() if key in self._taken_off and each.by_person]
        if ours:
            return f"dispatch has taken {some(ours)} off it, {STILL_WORKED}"
        if self._calls_off:
            if self._working and not self._taken_off:
                return "a page cancels some of its response, and does not say which unit"
            return ""
        unsent = [response.unit for response in self._record.responses if not self._stands(response)]
        if unsent and not self._working:
            return f"an update lists {some(unsent)}, and does not say that any unit was sent"
        return ""

    def _stands(self, response: ResponseRecord) -> bool:
        key = key_of(response.unit)
        if response.cleared:
            return True
        if key in self._taken_off or (self._late and key in self._once_off):
            return False
        if key in self._working or response.dispatched or response.enroute or response.onscene:
            return True
        if self._calls_off:
            return False
        if self._call is None or self._late or not self._record.follows:
            return True
        if key in self._once_off or any(key_of(each.unit) == key and each.ended for each in self._call.assignments):
            return False  # some systems list every unit that was ever on the call
        # A bare list may add to a response, but it takes more to take a call off the stack.
        return not self._call.waiting or wording.says_units_were_sent(self._record.page)
