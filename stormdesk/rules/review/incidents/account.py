"""All that the report says of one incident."""

import re
from datetime import datetime
from itertools import pairwise

from stormdesk.model.incidents.incident import Patient
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import MISSING, TRAPPED
from stormdesk.model.phrases import counted
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.inbound import coming
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.messages.privacy import without_any_name, without_full_names
from stormdesk.rules.review.incidents import obstacles, scene, telling, transport


class IncidentAccount:
    """One incident's figures, for the report's sentences, tables and findings alike."""

    def __init__(self, situation: Situation, op: Operation, end: datetime) -> None:
        self.op = op
        self.end = end  # of the record
        self.incident = incident = situation.incident
        self.sizes = scene.sizes(incident)
        self.clearings = scene.clearings(incident, op)
        self.children = scene.group_of(incident, "child")
        self.burns = scene.group_of(incident, "burn")
        self.responders = scene.group_of(incident, "responder")
        self.tellings = telling.tellings(situation, op)
        self._warned = {news.hospital for news in coming(situation, op) if news.told}
        self.trips = transport.own_trips(situation)
        self.vehicles = transport.vehicles(incident, self.trips, op)
        self.departures = transport.departures(incident)
        self.obstacles = obstacles.obstacles(incident, self.trips, op)

    @property
    def nature(self) -> str:
        return self.nameless(self.incident.nature)

    @property
    def wound_up(self) -> datetime:
        """Its stand-down, or else its last entry. A storm may go on long after, and says nothing of its waits."""
        return self.incident.stood_down or self.incident.changed

    @property
    def unreached_hospitals(self) -> list[tuple[str, list[Patient]]]:
        """The name and the patients of each that was sent some, and that the record shows no word with."""
        moved = list(filter(scene.was_moved, self.incident.patients.values()))
        found = []
        for each in self.tellings:
            hospital = each.party.hospital
            patients = [patient for patient in moved if patient.hospital == hospital]
            if hospital and patients and not (each.told or each.answered or hospital in self._warned):
                found.append((each.name, patients))
        return found

    def nameless(self, typed: str) -> str:
        """The name of a thing or a place, without the full name of any patient or relative that is on record."""
        return without_full_names(typed, self.op)

    def remark(self, typed: str) -> str:
        """A reason or a note, without even one word of such a name. "The driver" is nobody's name."""
        hospitals = [self.op.hospital_name(trip.hospital) for trip in self.trips]
        common_nouns = re.findall(r"\b(?:[Tt]he|an?) ([a-z]+)", typed)
        return without_any_name(typed, self.op, spared=" ".join([*hospitals, *common_nouns]))

    def ever(self, state: str) -> int:
        """The most who have been trapped, or missing, counting those since freed or found."""
        if state == TRAPPED:
            return max((size.trapped + size.freed for size in self.sizes), default=0)
        return max((size.missing + size.found for size in self.sizes), default=0)

    def last_reached(self, state: str) -> datetime | None:
        """When the last of the trapped was freed, or the last of the missing found. None if any still is."""
        cleared = None
        for before, size in pairwise(self.sizes):
            if getattr(before, state) and not getattr(size, state):
                cleared = size.at
        return None if self.incident.unreached.now(state) else cleared

    @property
    def left_behind(self) -> list[str]:
        """The living whom the record does not show leaving the scene, as phrases such as "2 people trapped"."""
        unreached = self.incident.unreached
        free = {category: found.remaining - found.trapped for category, found in self.clearings.items()}
        free.pop(Category.DECEASED, None)
        living = {category: count for category, count in free.items() if count}
        phrases = []
        if living:
            phrases.append(f"{counted(sum(living.values()), 'patient')} at the scene ({by_category(living)})")
        for state in (TRAPPED, MISSING):
            if unreached.now(state):
                phrases.append(f"{people(unreached.now(state))} {state}")
            if unreached.responders.get(state):
                phrases.append(f"{counted(unreached.responders[state], 'responder')} {state}")
        return phrases


def people(number: int) -> str:
    return "1 person" if number == 1 else f"{number:,} people"
