"""Offering the hospitals that OpenStreetMap has near the district. Only those that a person confirms are listed."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.jobs.process import Progress
from stormdesk.channels.openstreetmap import hospitals_around
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.hospitals.mapped import MAP_SOURCE, MappedSite, mapped_sites
from stormdesk.importers.hospitals.matching import match_ids
from stormdesk.importers.roads.files import naming_the_cause, roads_in
from stormdesk.importers.roads.osm import OsmScenery, Thing, hospital_of
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.facts import HOSPITALS, HospitalCorrected, HospitalsListed
from stormdesk.model.region.home import meters_away
from stormdesk.model.region.hospital import Hospital, Standing
from stormdesk.model.region.places import Point, meters_between
from stormdesk.model.region.region import hospital_corrections
from stormdesk.rules.travel.scenery import HOSPITAL, Feature

_ROWS = 100_000  # It counts as the longest of lists, so it only fills the gaps in any other.


class Offer(Struct, frozen=True):
    """A mapped site, under the id of the listed hospital that it is, if it is one."""

    site: MappedSite
    known: Hospital | None = None

    @property
    def hospital(self) -> Hospital:
        return self.site.hospital

    @property
    def is_likely(self) -> bool:
        """Whether the map gives it an emergency department, and no list or person has yet settled it."""
        return self.site.has_emergency and not (self._is_kept_out or self._is_in_use)

    @property
    def evidence(self) -> str:
        if self.known and self._is_kept_out:
            return f"Kept out now: {self.known.why}"
        if self._is_in_use:
            return "On your list"
        if self.site.has_emergency:
            return "Mapped with an emergency department"
        if self.site.doubt:
            return f"In doubt: {self.site.doubt.rpartition(': ')[2]}"
        return "No word of an emergency department"

    @property
    def _is_in_use(self) -> bool:
        return self.known is not None and self.known.receives and not self.known.is_presumed

    @property
    def _is_kept_out(self) -> bool:
        return self.known is not None and not (self.known.receives or self.known.is_unproven)


def hospitals_online(point: Point, meters: float, progress: Progress) -> list[Feature]:
    things = (Thing(tags, [(0, place)]) for tags, place in hospitals_around(point, meters, progress))
    return list(filter(None, map(hospital_of, things)))


def hospitals_in_file(path: Path, progress: Progress) -> list[Feature]:
    """The file need have no roads."""
    scenery = OsmScenery()
    with naming_the_cause(f"Cannot read {path.name}"):
        roads_in(path, progress, scenery.take)
    return scenery.features()


def offers_near(point: Point, meters: float, features: Iterable[Feature], known: Mapping[str, Hospital]) -> list[Offer]:
    """Nearest first. Features that are not hospitals are passed over."""
    hospitals = (feature for feature in features if feature.kind == HOSPITAL and feature.parts)
    sites = mapped_sites(feature for feature in hospitals if meters_between(point, feature.parts[0][0]) <= meters)
    known_ids = match_ids([site.hospital for site in sites], known.values())
    offers = []
    for site in sorted(sites, key=lambda site: meters_away(site.hospital, point)):
        hospital = replace(site.hospital, id=known_ids.get(site.hospital.id, site.hospital.id))
        offers.append(Offer(replace(site, hospital=hospital), known.get(hospital.id)))
    return offers


def confirm_offers(ctx: Context, offers: Sequence[Offer]) -> Outcome:
    """Lists the sites, with a person's word that each receives casualties."""
    if not offers:
        raise Refusal("No hospital is checked. Click each one that takes emergency patients.")
    # Another list may have been imported since they were offered.
    mapped = [offer.hospital for offer in offers]
    known_ids = match_ids([site for site in mapped if site.id not in ctx.op.hospitals], ctx.op.hospitals.values())
    sites = tuple(replace(site, id=known_ids.get(site.id, site.id)) for site in mapped)
    facts: list[Fact] = [HospitalsListed(MAP_SOURCE, _ROWS, sites)]
    removed = {fact.hospital.id for fact in hospital_corrections(ctx.op.about(HOSPITALS)) if fact.removed}
    for site in sites:
        confirmed = Hospital(id=site.id)
        if confirmed.id in removed and confirmed.id not in ctx.op.hospitals:
            confirmed = site  # No list brings back what a person has removed.
        facts.append(HospitalCorrected(replace(confirmed, standing=Standing.RECEIVING)))
    message = f"{counted(len(offers), 'hospital')} confirmed"
    return ctx.outcome(joined(message, "check their phones, trauma levels and capacities under Hospitals"), *facts)
