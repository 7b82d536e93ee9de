"""Importing addresses and roads. One file may hold both, and is then one action."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from msgspec import Struct

from stormdesk.app.jobs.process import Progress, in_a_process
from stormdesk.commands.calls.placing import addresses_loaded, placements_with
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.addresses.files import AddressFile, Choices, read_addresses
from stormdesk.importers.gis.shapefiles import SIDE_FILES
from stormdesk.importers.reading import Skipped
from stormdesk.importers.roads.counties import county_name
from stormdesk.importers.roads.files import NO_ROADS, naming_the_cause
from stormdesk.importers.roads.joining import joined
from stormdesk.importers.summary import ImportSummary
from stormdesk.model.entry import IMPORT, Draft
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import counted, some
from stormdesk.model.phrases import joined as with_dots
from stormdesk.model.policy.facts import MappingSaved
from stormdesk.model.policy.setup import Setup
from stormdesk.model.region.facts import RoadsLoaded
from stormdesk.rules.travel.router import decode_roads
from stormdesk.system.collector import collector_paused

_LARGE_BYTES = 1_000_000  # A larger file is read in another process, which gives its memory back.


class RoadsChange(Struct, frozen=True):
    """What a file's roads do to those that are loaded."""

    blob: bytes = b""  # the map afterward; empty if it stays as it is
    remark: str = ""
    is_declined: bool = False  # the file has roads, but the loaded ones are kept

    @property
    def sentence(self) -> str:
        return f"Roads: {self.remark}" if self.blob else self.remark


@dataclass(kw_only=True)
class AddressSummary(ImportSummary):
    """What an import of addresses did. `skipped` has only the first few rows for each reason."""

    name: str
    points: int
    ranges: int
    left_out: dict[str, int] = field(default_factory=dict)  # how many rows, by reason
    held: str = ""  # what the file gave, in words

    def headline(self) -> str:
        state = "unchanged" if self.unchanged else "loaded"
        return with_dots(f"{self.held} {state}", not_taken_words(sum(self.left_out.values())))

    def not_taken(self) -> list[str]:
        return [
            _left_out_sentence(reason, count, [row.line for row in self.skipped if row.cause == reason])
            for reason, count in self.left_out.items()
        ]


def not_taken_words(rows: int) -> str:
    return f"{counted(rows, 'row')} NOT taken" if rows else ""


def left_out_sentences(file: AddressFile) -> list[str]:
    return [_left_out_sentence(reason, rows.count, rows.lines) for reason, rows in file.left_out.items()]


def _left_out_sentence(reason: str, count: int, lines: list[int]) -> str:
    sentence = f"{counted(count, 'row')} not taken: {reason}"
    if not lines:
        return f"{sentence}."
    more = " and others" if count > len(lines) else ""
    noun = "line" if count == 1 else "lines"
    return f"{sentence} ({noun} {', '.join(map(str, lines))}{more})."


def choices_in(setup: Setup) -> Choices:
    """What the operation knows before a person says anything."""
    remembered = {layout: saved.mapping for layout, saved in setup.mappings.items()}
    return Choices(remembered=remembered, in_america=setup.zone.key.startswith(("America/", "US/", "Pacific/Honolulu")))


def read_file(
    path: Path, kind: str, choices: Choices, progress: Progress, only_a_sample: bool = False, apart: bool = True
) -> AddressFile:
    """`kind` is "addresses" or "roads": what the file was offered as. `apart` allows another process."""
    with naming_the_cause(f"Cannot read {kind} from {path.name}"):
        work = partial(_read_or_say_why, path, choices, only_a_sample)
        is_large = path.is_dir() or path.suffix.lower() in SIDE_FILES or path.stat().st_size > _LARGE_BYTES
        file = in_a_process(work, progress) if is_large and apart else work(progress)
        if isinstance(file, str):
            raise Refusal(file)
        if kind == "roads" and not file.roads:
            raise Refusal(_why_no_roads(file))
        return file


def _read_or_say_why(path: Path, choices: Choices, only_a_sample: bool, progress: Progress) -> AddressFile | str:
    """A refusal is returned, since one that was raised in another process would have the work done again in this."""
    try:
        with naming_the_cause(""), collector_paused():
            return read_addresses(path, choices, progress, only_a_sample=only_a_sample)
    except Stopped:
        raise
    except Refusal as refusal:
        return str(refusal).removeprefix(": ")


def _why_no_roads(file: AddressFile) -> str:
    if not file.layers:
        return NO_ROADS
    if not any(layer.examples for layer in file.layers):
        return file.trouble
    words = "it is not OpenStreetMap PBF or XML, OSMnx GraphML, or a TIGER EDGES file"
    if not file.trouble:
        return f"{words}. It has addresses, so import it as addresses"
    return words


def refuse_if_useless(path: Path, file: AddressFile, change: RoadsChange) -> None:
    if file.trouble and not change.blob:
        raise Refusal(f"Cannot read addresses from {path.name}: {file.trouble}.")


def roads_change(loaded: bytes, file: AddressFile, replace: bool) -> RoadsChange:
    """Neighboring counties join. Other roads that are loaded may well be better, and stay unless `replace` is set."""
    if not file.roads:
        return RoadsChange()
    new = decode_roads(file.roads)
    if not loaded or loaded == file.roads:
        return RoadsChange(file.roads, f"{new.summary}. {new.credit}".strip())
    try:
        old = decode_roads(loaded)
    except Refusal:
        return RoadsChange(file.roads, f"{new.summary}. {new.credit}".strip())
    both = joined(old, new)
    if both:
        counties = some([county_name(part.county).partition(",")[0] for part in both.parts])
        blob = both.encode()
        return RoadsChange(blob, f"{decode_roads(blob).summary}, in {counties}. {both.credit}")
    apart = " No road joins this county to those that are loaded." if old.parts and new.parts else ""
    if not replace:
        remark = f"The loaded roads are kept.{apart} Import it as roads to use its roads in their place."
        return RoadsChange(remark=remark, is_declined=True)
    remark = f"{new.summary}. {new.credit}".strip()
    if new.parts and not old.parts:
        remark += ". Unlike the map that it replaces, it has no one-way streets or speed limits."
    elif apart:
        remark += f".{apart} It replaces them."
    return RoadsChange(file.roads, remark)


def import_file(desk: Desk, file: AddressFile, change: RoadsChange, name: str = "") -> AddressSummary:
    """Stores the addresses under `name`, in place of any that had that name, and the roads if they change."""
    name = " ".join(name.split()) or file.name
    earlier = desk.op.roads.addresses.get(name)
    is_same = earlier is not None and desk.journal.blob(earlier.blob) == file.book
    roads = None
    if change.blob and change.blob != desk.board.router.blob:
        roads = decode_roads(change.blob)

    def commit(ctx: Context) -> Outcome:
        facts = _mappings_to_remember(file, ctx.op.setup)
        if roads:
            facts.append(RoadsLoaded(desk.journal.put_blob(change.blob), roads.summary))
        drafts = [Draft(fact, ctx.now) for fact in facts]
        if file.book and not is_same:
            loaded = addresses_loaded(ctx, name, desk.journal.put_blob(file.book), file.book, file.summary, roads=roads)
            return Outcome(loaded.message, (*drafts, *loaded.drafts))
        if roads:
            drafts += ctx.outcome("", *placements_with(ctx, roads=roads)).drafts
        return Outcome("", tuple(drafts))

    waiting = _unplaced(desk)
    desk.write(commit, IMPORT)
    remarks = list(file.remarks)
    if earlier and file.book and not is_same:
        remarks.append(f"They replace the earlier {name} ({earlier.summary}).")
    if change.remark:
        remarks.append(change.sentence)
    if waiting > _unplaced(desk):
        remarks.append(f"{counted(waiting - _unplaced(desk), 'call')} placed on the map.")
    return _summary(file, name, remarks, is_same, is_new=earlier is None)


def _unplaced(desk: Desk) -> int:
    return sum(call.point is None for call in desk.op.calls.values())


def _mappings_to_remember(file: AddressFile, setup: Setup) -> list[Fact]:
    chosen = {layer.layout: MappingSaved(layer.layout, layer.chosen) for layer in file.layers if layer.chosen}
    return [saved for layout, saved in chosen.items() if saved != setup.mappings.get(layout)]


def _summary(file: AddressFile, name: str, remarks: list[str], is_same: bool, is_new: bool) -> AddressSummary:
    count = file.points + file.ranges
    read = [layer for layer in file.layers if not layer.trouble]
    return AddressSummary(
        kind="addresses",
        rows=file.rows,
        added=count if is_new else 0,
        updated=0 if is_new or is_same else count,
        unchanged=count if is_same else 0,
        skipped=[Skipped(line, reason) for reason, rows in file.left_out.items() for line in rows.lines],
        warnings=file.warnings,
        mapping=read[0].mapping if read else {},
        remarks=remarks,
        name=name,
        points=file.points,
        ranges=file.ranges,
        left_out={reason: rows.count for reason, rows in file.left_out.items()},
        held=file.summary if count else "No addresses",
    )


def import_road_file(desk: Desk, file: AddressFile, change: RoadsChange) -> ImportSummary:
    """The same import, summed up as one of roads."""
    count = len(decode_roads(file.roads).lines)
    added = 0 if change.blob == desk.board.router.blob else count
    summary = import_file(desk, file, change)
    remarks = [remark for remark in summary.remarks if remark != change.sentence]
    if file.book:
        remarks.insert(0, f"Addresses: {summary.held}.")
    return ImportSummary(
        kind="roads", rows=count, added=added, updated=0, unchanged=count - added, remarks=[change.remark, *remarks]
    )
