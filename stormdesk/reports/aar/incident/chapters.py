"""The chapters that follow the summary when there was a casualty incident."""

from stormdesk.reports.aar import coordination
from stormdesk.reports.aar.parts import Chapters

INCIDENT_CHAPTERS: Chapters = {
    "casualties": [coordination.hospitals],
}
