"""The registry of reports and exports. The command line, the menus, the dialogs and the demo all follow from it.

Menus and the argument parser read this at launch, so it imports no builder: each is named here by its path under
`stormdesk.reports`, and is imported when its report is written.
"""

from enum import Enum, auto
from importlib import import_module
from typing import Any

from msgspec import Struct


class Option(Enum):
    """A choice that only some forms take. Its value reaches the builder on the `Sheet`."""

    INCIDENT = auto()  # one incident, in place of them all
    SCENE = auto()  # the place that a pre-plan draws its hospital rings around
    ONLY = auto()  # the one person, position or unit whose log is wanted
    COMPARE = auto()  # other operations' files, to set this one beside
    UNIT = auto()  # with ONLY: it is a unit that has a run, which the window offers in a list


class Form(Struct, frozen=True):
    """A report's filled version, or its blank one."""

    builder: str  # a function from a `Sheet` to a `Document`
    takes: tuple[Option, ...] = ()


class Report(Struct, frozen=True, kw_only=True):
    """A printed report. Its layout is forms/NAME.toml, and that of its blank form is forms/NAME-blank.toml."""

    title: str
    filled: Form
    blank: Form | None = None
    shortcut: str = ""  # the key that opens it in the window
    has_prose: bool = False  # it prints what the after-action author wrote, and the demo writes it for Word too
    about: str = ""  # what is on it, for the packet's index
    needs: str = ""  # a function that says what an `Operation` lacks for it; without one, every packet has it

    @property
    def has_blank(self) -> bool:
        return self.blank is not None

    @property
    def of_incident(self) -> bool:
        return Option.INCIDENT in self.filled.takes

    def form(self, *, blank: bool) -> Form | None:
        if blank:
            return self.blank
        return self.filled


class ExportTable(Struct, frozen=True, kw_only=True):
    """A table of data that can be exported."""

    title: str
    builder: str  # a function from an `Edition` to a `Data`
    has_prose: bool = False  # it holds what the after-action author wrote


class Summary(Struct, frozen=True, kw_only=True):
    """An export that is more than one table, and writes each format itself. It is no part of the export of them all."""

    title: str
    writers: dict[str, str]  # by a file's ending, a function from an `Edition`, a `Record` and a `Progress` to bytes


REPORTS = {
    "worksheet": Report(
        title="Storm status worksheet",
        filled=Form("storm.worksheet.build"),
        blank=Form("storm.blank_worksheet.build"),
        shortcut="Ctrl+P",
        about="Every call, with its times, notes and outcome.",
        needs="packet.needs.calls",
    ),
    "handover": Report(
        title="Hand-over sheet",
        filled=Form("storm.handover.build"),
        shortcut="Ctrl+Shift+P",
        about="Where each unit is, and what is still open or due.",
        needs="packet.needs.calls",
    ),
    "run": Report(
        title="Crew's run sheet",
        filled=Form("storm.run_sheet.build", takes=(Option.ONLY, Option.UNIT)),
        about="The stops that each crew has ahead of it.",
        needs="packet.needs.runs",
    ),
    "transport": Report(
        title="Transport worksheet",
        filled=Form("incidents.transport.build", takes=(Option.INCIDENT,)),
        blank=Form("incidents.transport.build_blank"),
        about="Every patient, and each hospital's load.",
        needs="packet.needs.incidents",
    ),
    "notifications": Report(
        title="Notifications",
        filled=Form("incidents.notifications.build", takes=(Option.INCIDENT,)),
        blank=Form("incidents.preplan.build", takes=(Option.SCENE,)),
        about="Who was told of each incident, and when.",
        needs="packet.needs.incidents",
    ),
    "sitrep": Report(
        title="Situation report",
        filled=Form("incidents.sitrep.build", takes=(Option.INCIDENT,)),
        about="Each incident as it stands, laid out after ICS 209.",
        needs="packet.needs.incidents",
    ),
    "ics213rr": Report(
        title="Resource requests (ICS 213RR)",
        filled=Form("ics.requests.build", takes=(Option.INCIDENT,)),
        blank=Form("ics.requests.build_blank"),
        about="A form for each request.",
        needs="packet.needs.requests",
    ),
    "ics214": Report(
        title="Activity logs (ICS 214)",
        filled=Form("ics.activity.build", takes=(Option.ONLY,)),
        blank=Form("ics.activity.build_blank"),
        about="One for each person and each unit.",
        needs="packet.needs.activity",
    ),
    "ics309": Report(
        title="Communications log (ICS 309)",
        filled=Form("ics.communications.build"),
        blank=Form("ics.communications.build_blank"),
        about="What was said, texted and e-mailed.",
        needs="packet.needs.messages",
    ),
    "costs": Report(
        title="Cost summary",
        filled=Form("costs.report.build"),
        about="The hours and costs of units and crews.",
        needs="packet.needs.hours",
    ),
    "aar": Report(
        title="After-action report",
        filled=Form("aar.report.build", takes=(Option.COMPARE,)),
        has_prose=True,
        about="What happened, and what to improve. Read this first.",
        needs="packet.needs.calls_or_incidents",
    ),
}

TABLES = {
    "calls": ExportTable(title="Calls", builder="exports.calls.calls"),
    "assignments": ExportTable(title="Assignments", builder="exports.calls.assignments"),
    "hours": ExportTable(title="Unit hours", builder="exports.hours.hours"),
    "patients": ExportTable(title="Patients", builder="exports.records.patients"),
    "people": ExportTable(title="Public and responder status", builder="exports.people.status"),
    "walkins": ExportTable(title="Walk-ins", builder="exports.people.walk_ins"),
    "inquiries": ExportTable(title="Inquiries", builder="exports.people.inquiries"),
    "counts": ExportTable(title="Incident counts", builder="exports.incidents.counts"),
    "calldown": ExportTable(title="Call-down notifications", builder="exports.incidents.call_down"),
    "beds": ExportTable(title="Hospital reports", builder="exports.incidents.beds"),
    "trips": ExportTable(title="Trips to hospital", builder="exports.incidents.trips"),
    "requests": ExportTable(title="Requests for resources", builder="exports.incidents.requests"),
    "log": ExportTable(title="Log", builder="exports.records.log", has_prose=True),
}
SUMMARIES = {
    "costs": Summary(
        title="Cost summary",
        writers={".csv": "costs.data.as_csv", ".xlsx": "costs.workbook.as_workbook", ".json": "costs.data.as_json"},
    ),
}
ALL = "all"  # the export of every table
EXPORTS = (*TABLES, *SUMMARIES, ALL)


def reports_taking(option: Option) -> str:
    """The names of the reports with a form that takes the option, for help and refusals."""
    names = []
    for name, report in REPORTS.items():
        if any(form and option in form.takes for form in (report.filled, report.blank)):
            names.append(name)
    return " or ".join(names)


def tables_in(export: str) -> dict[str, ExportTable]:
    if export == ALL:
        return TABLES
    if export in SUMMARIES:
        return {}
    return {export: TABLES[export]}


def export_has_prose(export: str) -> bool:
    return any(table.has_prose for table in tables_in(export).values())


def load_builder(path: str) -> Any:
    module, _, function = path.rpartition(".")
    return getattr(import_module(f"stormdesk.reports.{module}"), function)
