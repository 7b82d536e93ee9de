"""The reports there are. Each builder is given by name, so that a menu of them imports none."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Report:
    title: str
    build: str
    build_blank: str = ""
    of_incident: bool = False
    has_prose: bool = False  # it prints what the after-action author wrote

    @property
    def has_blank(self) -> bool:
        return bool(self.build_blank)


REPORTS = {
    "worksheet": Report("Storm status worksheet", "storm.worksheet.build", "storm.blank_worksheet.build"),
    "handover": Report("Hand-over sheet", "storm.handover.build"),
    "transport": Report(
        "Transport worksheet", "incidents.transport.build", "incidents.transport.build_blank", of_incident=True
    ),
    "notifications": Report(
        "Notifications", "incidents.notifications.build", "incidents.preplan.build", of_incident=True
    ),
    "sitrep": Report("Situation report", "incidents.sitrep.build", of_incident=True),
    "ics214": Report("Activity logs (ICS 214)", "ics.activity.build", "ics.activity.build_blank"),
    "ics309": Report("Communications log (ICS 309)", "ics.communications.build", "ics.communications.build_blank"),
    "aar": Report("After-action report", "aar.report.build", has_prose=True),
}
