"""What is public of each kind of entry, field by field. A kind or a field that is not named here is left out."""

from typing import Any

from msgspec import Struct

from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
    Held,
    InFeed,
    Joined,
    Matched,
    Noted,
    Parted,
    Ranked,
    Restacked,
    Staged,
    Taken,
)
from stormdesk.model.calls.priority import Verdict
from stormdesk.model.district.facts import (
    ChannelSet,
    CompaniesNormal,
    DispatchResumed,
    FallbackSet,
    PostFilled,
    StormDeclared,
)
from stormdesk.model.facts import Fact, Unknown
from stormdesk.model.incidents.facts import (
    Activated,
    Announced,
    Assessed,
    Contacted,
    Counted,
    Detailed,
    IncidentOpened,
    PatientAmended,
    PatientArrived,
    PatientFound,
    PatientReleased,
    PatientSent,
    Requested,
    RequestMoved,
    Retriaged,
    RingOpened,
    ScenePlaced,
)
from stormdesk.model.journal_facts import ClockShifted, DutyAnswered, Logged, Retimed, Undone
from stormdesk.model.marks.facts import CallMarked, DistrictMarked, MaydayMarked, UnitMarked
from stormdesk.model.policy.amendments import CallTypesSet, OwnType, Timer, TimersSet
from stormdesk.model.policy.facts import Configured, DispatchingSet, FeedSet, MappingSaved, Opened, PolicySet, Taught
from stormdesk.model.region.boxes import Area, Box
from stormdesk.model.region.facts import (
    BoxesListed,
    ContactListed,
    DoorSet,
    HospitalCorrected,
    HospitalsListed,
    PlaceSaved,
    Polled,
    RoadClosed,
    RoadReopened,
    RoadsLoaded,
    WalkedIn,
)
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.review.facts import ActionChanged, ActionOpened, FindingJudged, Rated, Stated
from stormdesk.model.units.facts import UnitElsewhere, UnitEquipped, UnitHeard, UnitListed, UnitRemoved, UnitService
from stormdesk.views.redaction import fields
from stormdesk.views.redaction.fields import Rule
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.natures import public_policy
from stormdesk.views.redaction.wording import withheld


def _keep(value: Any, record: Any, known: Known) -> Any:
    return value


def _nested(value: Any, record: Any, known: Known) -> Any:
    return tuple(public(each, known) for each in value) if isinstance(value, tuple) else public(value, known)


def _only(kept: str = "", **rules: Rule) -> dict[str, Rule]:
    """`kept` names the ids, numbers and fixed choices, which pass as they are."""
    return dict.fromkeys(kept.split(), _keep) | rules


NAME, LABEL, PHRASE = fields.name, fields.label, fields.phrase
WITHHOLD = fields.of_text(withheld)
_MARK = _only(what=fields.mark_what, text=fields.mark_text, unit=fields.mark_unit, ref=fields.mark_ref)
_COVERS = _only(covers=fields.mark_covers)

DECISIONS: dict[type[Struct], dict[str, Rule]] = {
    Verdict: _only("priority call_type", reason=fields.reason),
    Hospital: _only(
        "id trauma child_trauma children_only burns helipad beds standing ring immediate delayed minor state",
        name=NAME,
        town=NAME,
        point=fields.landmark,
        why=WITHHOLD,
    ),
    Contact: _only(name=NAME, role=NAME, resources=PHRASE),
    Area: _only("outline", name=LABEL, addresses=lambda _, area, known: known.places.area_addresses(area)),
    Box: _only(
        "number outline high_hazard extra cards", addresses=lambda _, box, known: known.places.box_addresses(box)
    ),
    Timer: _only("name on minutes tries"),
    # One with no rules of its own may be a call's very words, as what is taught is.
    OwnType: _only(
        "priority like units utility",
        name=lambda name, own, known: (NAME if own.has_rules else WITHHOLD)(name, own, known),
    ),
    TimersSet: _only(timers=_nested),
    CallTypesSet: _only(types=_nested, removed=lambda names, *_: tuple(map(withheld, names))),
    Unknown: _only("name"),
    Undone: _only("action"),
    Retimed: _only("entry to"),
    ClockShifted: _only("writer through seconds"),
    Opened: _only("operation zone drill setup_only", name=NAME),
    Configured: _only("setting", value=fields.setting),
    PolicySet: _only(policy=lambda policy, _, __: public_policy(policy)),
    Taught: _only("priority", nature=WITHHOLD),
    MappingSaved: _only("layout", mapping=lambda *_: {}),
    FeedSet: _only("close_gone", path=WITHHOLD),
    StormDeclared: _only(),
    DispatchResumed: _only(),
    CompaniesNormal: _only(),
    PostFilled: _only("post", name=NAME, relieves=NAME),
    ChannelSet: _only(channel=LABEL),
    Logged: _only(text=WITHHOLD),
    DutyAnswered: _only("key until", words=WITHHOLD, dismissed=WITHHOLD),
    UnitListed: _only(unit=NAME, type=LABEL, station=LABEL, point=fields.rounded),
    UnitRemoved: _only(unit=NAME),
    UnitService: _only("in_service", unit=NAME, reason=WITHHOLD),
    UnitHeard: _only(unit=NAME),
    UnitElsewhere: _only("call stage", unit=NAME, nature=WITHHOLD, address=WITHHOLD),
    Taken: _only(
        "call number",
        verdict=_nested,
        nature=fields.nature,
        address=fields.address,
        point=fields.point,
        caller=WITHHOLD,
        phone=WITHHOLD,
        cad_id=fields.cad_id,
        cad_priority=PHRASE,
        place=lambda *_: "",
    ),
    Corrected: _only("call field", value=fields.corrected),
    Noted: _only("call note", text=fields.note),
    Ranked: _only("call by_person", verdict=_nested),
    Flagged: _only("call suggests raised", why=WITHHOLD),
    Staged: _only("call assignment stage", unit=NAME, why=PHRASE),
    Held: _only("call", reason=fields.hold),
    Covered: _only("call"),
    Restacked: _only("call", why=WITHHOLD),
    Closed: _only("call history timed gone"),
    Canceled: _only("call", reason=WITHHOLD),
    InFeed: _only("call present finished"),
    Joined: _only("call other since reopens"),
    Parted: _only("call other"),
    Matched: _only("call other"),
    DispatchingSet: _only("dispatches"),
    CallMarked: _only("call") | _MARK | _COVERS,
    UnitMarked: _MARK | _COVERS | {"unit": NAME},
    MaydayMarked: _only("mayday") | _MARK,
    DistrictMarked: _MARK | _COVERS,
    UnitEquipped: _only(unit=NAME, equipment=fields.labels),
    FallbackSet: _only("level spared", areas=_nested),
    BoxesListed: _only("removed", boxes=_nested),
    HospitalsListed: _only("source rows", hospitals=_nested),
    HospitalCorrected: _only("cleared removed", hospital=_nested),
    ContactListed: _only("removed", contact=_nested),
    RoadsLoaded: _only("blob summary"),
    PlaceSaved: _only(name=PHRASE, point=fields.rounded),
    RoadClosed: _only("closure number", point=fields.rounded, name=fields.road),
    RoadReopened: _only("closure", name=fields.road),
    Polled: _only("hospital beds", source=PHRASE),
    DoorSet: _only("hospital status", source=PHRASE),
    WalkedIn: _only("hospital category count incident"),
    IncidentOpened: _only(
        "incident number call", nature=fields.incident_nature, judge=PHRASE, place=fields.scene, point=fields.rounded
    ),
    Assessed: _only("incident victims major"),
    Detailed: _only("incident field", value=fields.detail),
    ScenePlaced: _only("incident call", place=fields.scene, point=fields.rounded),
    Activated: _only("incident what on", by=PHRASE),
    Counted: _only("incident group counts"),
    RingOpened: _only("incident ring"),
    Requested: _only("incident request number", what=PHRASE, source=PHRASE),
    RequestMoved: _only("incident request status", note=PHRASE),
    Announced: _only("incident notice news about", text=WITHHOLD),
    Contacted: _only(
        "incident result notice ring",
        party=fields.party,
        name=NAME,
    ),
    PatientFound: _only("incident patient number category child burn"),
    Retriaged: _only("incident patient category"),
    PatientAmended: _only("incident patient field", value=fields.amended),
    PatientSent: _only("incident patient hospital minutes", vehicle=fields.vehicle, override=WITHHOLD),
    PatientArrived: _only("incident patient hospital"),
    PatientReleased: _only("incident patient", reason=WITHHOLD),
    # Evidence is the product's wording of the private record, and `public.board` puts the public wording in its place.
    FindingJudged: _only("key state good capability moment", text=fields.prose),
    Rated: _only("capability rating", comment=fields.prose),
    Stated: _only("field", text=fields.prose),
    ActionOpened: _only("action number", text=fields.prose, origin=NAME),
    ActionChanged: _only("action field", value=fields.prose),
}


def public(record: Struct, known: Known) -> Any:
    """A fact, or a record within one. What cannot be made from the decisions alone is only a nameless entry."""
    kind, rules = type(record), DECISIONS.get(type(record))
    required = kind.__struct_fields__[: len(kind.__struct_fields__) - len(kind.__struct_defaults__)]
    if isinstance(record, Fact) and (rules is None or not rules.keys() >= set(required)):
        return Unknown(record.kind)
    return kind(**{field: rule(getattr(record, field), record, known) for field, rule in (rules or {}).items()})
