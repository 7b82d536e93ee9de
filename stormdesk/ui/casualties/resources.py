"""What has been asked for, and the directory of who can supply what."""

from functools import partial

from stormdesk.model.incidents.incident import AWAITED, REQUEST_STATUSES, ResourceRequest
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import spoken
from stormdesk.ui.casualties.page import CasualtyTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, button
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow

_TONES = {"requested": "warn", "arrived": "good", "unavailable": "warn", "cancelled": "dim"}


class RequestsPage(CasualtyTab):
    def __init__(self, session: Session) -> None:
        columns = (
            ListColumn("No.", 2.2),
            ListColumn("Asked", 5.2),
            ListColumn("What", share=1),
            ListColumn("From", share=1),
            ListColumn("Status", share=1.2),
        )
        super().__init__(session, "Requests", columns, "Nothing has been requested. The Directory says who has what.")
        self.lay_out(
            self.action("+ Request", partial(session.ask, "request"), lambda: self.situation, "accent"),
            *(
                self.action(spoken(each).capitalize(), partial(self._move, each), self._chosen)
                for each in REQUEST_STATUSES[1:]
            ),
            None,
        )

    def count(self) -> int:
        return sum(each.status in AWAITED for each in self._requests().values())

    def rows(self) -> dict[str, ListRow]:
        return {key: self._row(each) for key, each in self._requests().items()}

    def _requests(self) -> dict[str, ResourceRequest]:
        return self.situation.incident.requests if self.situation else {}

    def _chosen(self) -> ResourceRequest | None:
        return self._requests().get(self.list.selected)

    def _row(self, request: ResourceRequest) -> ListRow:
        time = self.session.time
        status = Cell(
            joined(f"{spoken(request.status)} {time(request.since)}", request.note), _TONES.get(request.status, "text")
        )
        return ListRow(
            (
                Cell(f"R{request.number}", bold=True),
                Cell(time(request.asked), "dim"),
                Cell(request.what),
                Cell(request.source),
                status,
            )
        )

    def _move(self, status: str) -> None:
        if request := self._chosen():
            self.session.act("resource", request=f"R{request.number}", status=status)


class DirectoryPage(CasualtyTab):
    def __init__(self, session: Session) -> None:
        columns = (
            ListColumn("Contact", share=4),
            ListColumn("Role", share=3),
            ListColumn("Number", share=3),
            ListColumn("Can supply", share=6),
        )
        super().__init__(
            session, "Directory", columns, "The directory is empty. Use Import > Import contacts, or Add a contact."
        )
        hint = Line("Hint")
        hint.say("The search box above finds a name or a resource.")
        request = self.action("Request from…", self._request, lambda: self.situation and self._name(), "accent")
        change = self.action("Change…", self._change, self._name)
        self.lay_out(request, change, button("Add a contact…", partial(session.ask, "contact")), hint)
        self.list.opened.connect(self._request)

    def rows(self) -> dict[str, ListRow]:
        return {
            key: ListRow(
                (
                    Cell(each.name),
                    Cell(each.role, "dim"),
                    Cell(joined(each.phone, each.other_phone), bold=True),
                    Cell(joined(each.resources, each.note)),
                )
            )
            for key, each in sorted(self.session.op.contacts.items())
        }

    def _name(self) -> str:
        return contact.name if (contact := self.session.op.contacts.get(self.list.selected)) else ""

    def _request(self) -> None:
        self.session.ask("request", source=self._name())

    def _change(self) -> None:
        if contact := self.session.op.contacts.get(self.list.selected):
            self.session.ask(
                "contact", name=contact.name, phone=contact.phone, role=contact.role, resources=contact.resources
            )
