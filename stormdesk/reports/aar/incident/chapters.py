"""The chapters that follow the summary when there was a casualty incident."""

from stormdesk.reports.aar.incident import charts, hospitals, parties, patients, vehicles
from stormdesk.reports.aar.incident.parts import for_each_incident
from stormdesk.reports.aar.parts import Chapters

INCIDENT_CHAPTERS: Chapters = {
    "casualties": [
        for_each_incident(charts.growth, patients.counts, charts.moved, patients.clearing, patients.groups),
    ],
    "distribution": [hospitals.loads, for_each_incident(hospitals.obstacles, hospitals.departures)],
    "call_down": [for_each_incident(parties.tiers, parties.each_party)],
    "resources": [for_each_incident(vehicles.requests, vehicles.vehicles, vehicles.trips)],
}
