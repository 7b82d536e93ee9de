"""The units that a source had on a call and now leaves out, where nothing says that it always names them all."""

from collections.abc import Sequence

from msgspec.structs import replace

from stormdesk.importers.calls.responses import UNLISTED
from stormdesk.importers.updates import wording
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import InFeed, Paged, Staged
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import some
from stormdesk.model.records import CallRecord, ResponseRecord


class DroppedUnits:
    """A whole export of a call's only feed releases them. Anything less sure is a question."""

    def __init__(self, record: CallRecord, call: Call, entries: Sequence[Entry], *, is_an_update: bool) -> None:
        """An update, like a page, may tell of only some of the call's units."""
        self._record = record
        self._call = call
        self._is_weighed = call.open and not (record.is_over or record.lists_all_units)
        self._released: list[Assignment] = []
        self._doubted: list[Assignment] = []
        named = {key_of(response.unit) for response in record.responses}
        left_out = [each for each in call.working if each.from_cad and key_of(each.unit) not in named]
        is_whole = not (record.page or is_an_update)
        if not (self._is_weighed and left_out and (is_whole or self._restates_the_list(entries))):
            return
        listed = self._listed_before(entries)
        feeds = {entry.fact.feed for entry in entries if isinstance(entry.fact, InFeed)}
        for assignment in left_out:
            if listed.isdisjoint(assignment.ids):
                continue
            if is_whole and len(feeds) <= 1 and not assignment.by_person:
                self._released.append(assignment)
            else:
                self._doubted.append(assignment)

    def _restates_the_list(self, entries: Sequence[Entry]) -> bool:
        """As against sending another unit, or telling how far one has got."""
        record = self._record
        if not self._keeps_one_of_the_first(entries):
            return False
        if not record.page:
            return True
        tells_of_a_step = any(each.status or each.enroute or each.onscene or each.cleared for each in record.responses)
        return record.follows and not (tells_of_a_step or wording.heading_tells_of_a_unit(record.page))

    def _keeps_one_of_the_first(self, entries: Sequence[Entry]) -> bool:
        """A unit that was added later may have pages of its own, which never listed the others."""
        steps = [entry for entry in entries if isinstance(entry.fact, Staged) and entry.via]
        first_action = min(steps, key=logical_order).action_id
        facts = (entry.fact for entry in steps if entry.action_id == first_action)
        first = {key_of(fact.unit) for fact in facts if isinstance(fact, Staged)}
        return any(key_of(response.unit) in first for response in self._record.responses)

    def _listed_before(self, entries: Sequence[Entry]) -> set[str]:
        """The ids of the assignments that this kind of source told of. A feed that lags must not undo a page."""
        paged = {entry.action_id for entry in entries if isinstance(entry.fact, Paged)}
        if self._record.page:
            own = [entry for entry in entries if entry.action_id in paged]
        else:
            own = [entry for entry in entries if entry.via == FEED and entry.action_id not in paged]
        return {entry.fact.assignment for entry in own if isinstance(entry.fact, Staged)}

    def record(self) -> CallRecord:
        """The record, with the units that it releases as cleared."""
        cleared = (ResponseRecord(unit=assignment.unit, status="cleared") for assignment in self._released)
        return replace(self._record, responses=(*self._record.responses, *cleared))

    def questions(self) -> list[str]:
        questions = []
        if self._doubted:
            units = some([assignment.unit for assignment in self._doubted])
            questions.append(f"dispatch no longer lists {units}, and does not say why")
        returned = [response.unit for response in self._record.responses if self._has_returned(response)]
        if returned:
            questions.append(f"CAD had dropped {some(returned)} from it, and now lists the same response again")
        return questions

    def _has_returned(self, response: ResponseRecord) -> bool:
        """A response that has ended here is not begun again by its old times."""
        if not self._is_weighed or self._record.page or response.is_over or not response.dispatched:
            return False
        own = [each for each in self._call.assignments if key_of(each.unit) == key_of(response.unit)]
        return bool(own) and own[-1].ending == UNLISTED and own[-1].dispatched == response.dispatched
