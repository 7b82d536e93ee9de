"""What is public of each kind of entry, field by field. A kind or a field that is not named here is left out."""

from typing import Any

from msgspec import Struct

from stormdesk.model import facts
from stormdesk.model.calls.priority import Verdict
from stormdesk.model.incidents import facts as casualty
from stormdesk.model.marks import facts as dispatch
from stormdesk.model.policy.amendments import CallTypesSet, OwnType, Timer, TimersSet
from stormdesk.model.region.boxes import Area, Box
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.review import facts as review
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
    Area: _only("outline", name=LABEL, addresses=lambda _, area, known: known.places.within(area)),
    Box: _only("number outline high_hazard extra cards", addresses=lambda _, box, known: known.places.boxed(box)),
    Timer: _only("name on minutes tries"),
    # One with no rules of its own may be a call's very words, as what is taught is.
    OwnType: _only(
        "priority like units utility",
        name=lambda name, own, known: (NAME if own.has_rules else WITHHOLD)(name, own, known),
    ),
    TimersSet: _only(timers=_nested),
    CallTypesSet: _only(types=_nested, removed=lambda names, *_: tuple(map(withheld, names))),
    facts.Unknown: _only("name"),
    facts.Undone: _only("action"),
    facts.Retimed: _only("entry to"),
    facts.ClockShifted: _only("writer through seconds"),
    facts.Opened: _only("operation zone drill setup_only", name=NAME),
    facts.Configured: _only("setting", value=fields.setting),
    facts.PolicySet: _only(policy=lambda policy, _, __: public_policy(policy)),
    facts.Taught: _only("priority", nature=WITHHOLD),
    facts.MappingSaved: _only("layout", mapping=lambda *_: {}),
    facts.FeedSet: _only("close_gone", path=WITHHOLD),
    facts.StormDeclared: _only(),
    facts.DispatchResumed: _only(),
    facts.CompaniesNormal: _only(),
    facts.PostFilled: _only("post", name=NAME, relieves=NAME),
    facts.ChannelSet: _only(channel=LABEL),
    facts.Logged: _only(text=WITHHOLD),
    facts.DutyAnswered: _only("key until", words=WITHHOLD, dismissed=WITHHOLD),
    facts.UnitListed: _only(unit=NAME, type=LABEL, station=LABEL, point=fields.rounded),
    facts.UnitRemoved: _only(unit=NAME),
    facts.UnitService: _only("in_service", unit=NAME, reason=WITHHOLD),
    facts.UnitHeard: _only(unit=NAME),
    facts.UnitElsewhere: _only("call stage", unit=NAME, nature=WITHHOLD, address=WITHHOLD),
    facts.Taken: _only(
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
    facts.Corrected: _only("call field", value=fields.corrected),
    facts.Noted: _only("call note", text=fields.note),
    facts.Ranked: _only("call by_person", verdict=_nested),
    facts.Flagged: _only("call suggests raised", why=WITHHOLD),
    facts.Staged: _only("call assignment stage", unit=NAME, why=PHRASE),
    facts.Held: _only("call", reason=fields.hold),
    facts.Covered: _only("call"),
    facts.Restacked: _only("call", why=WITHHOLD),
    facts.Closed: _only("call history timed gone"),
    facts.Cancelled: _only("call", reason=WITHHOLD),
    facts.InFeed: _only("call present finished"),
    facts.Joined: _only("call other since reopens"),
    facts.Parted: _only("call other"),
    facts.Matched: _only("call other"),
    dispatch.DispatchingSet: _only("dispatches"),
    dispatch.CallMarked: _only("call") | _MARK | _COVERS,
    dispatch.UnitMarked: _MARK | _COVERS | {"unit": NAME},
    dispatch.MaydayMarked: _only("mayday") | _MARK,
    dispatch.DistrictMarked: _MARK | _COVERS,
    dispatch.UnitEquipped: _only(unit=NAME, equipment=fields.labels),
    dispatch.FallbackSet: _only("level spared", areas=_nested),
    dispatch.BoxesListed: _only("removed", boxes=_nested),
    casualty.HospitalsListed: _only("source rows", hospitals=_nested),
    casualty.HospitalCorrected: _only("cleared removed", hospital=_nested),
    casualty.ContactListed: _only("removed", contact=_nested),
    casualty.RoadsLoaded: _only("blob summary"),
    casualty.PlaceSaved: _only(name=PHRASE, point=fields.rounded),
    casualty.RoadClosed: _only("closure number", point=fields.rounded, name=fields.road),
    casualty.RoadReopened: _only("closure", name=fields.road),
    casualty.Polled: _only("hospital beds", source=PHRASE),
    casualty.DoorSet: _only("hospital status", source=PHRASE),
    casualty.WalkedIn: _only("hospital category count incident"),
    casualty.IncidentOpened: _only(
        "incident number call", nature=fields.incident_nature, judge=PHRASE, place=fields.scene, point=fields.rounded
    ),
    casualty.Assessed: _only("incident victims major"),
    casualty.Detailed: _only("incident field", value=fields.detail),
    casualty.ScenePlaced: _only("incident call", place=fields.scene, point=fields.rounded),
    casualty.Activated: _only("incident what on", by=PHRASE),
    casualty.Counted: _only("incident group counts"),
    casualty.RingOpened: _only("incident ring"),
    casualty.Requested: _only("incident request number", what=PHRASE, source=PHRASE),
    casualty.RequestMoved: _only("incident request status", note=PHRASE),
    casualty.Announced: _only("incident notice news about", text=WITHHOLD),
    casualty.Contacted: _only(
        "incident result notice ring",
        party=fields.party,
        name=NAME,
    ),
    casualty.PatientFound: _only("incident patient number category child burn"),
    casualty.Retriaged: _only("incident patient category"),
    casualty.PatientAmended: _only("incident patient field", value=fields.amended),
    casualty.PatientSent: _only("incident patient hospital minutes", vehicle=fields.vehicle, override=WITHHOLD),
    casualty.PatientArrived: _only("incident patient hospital"),
    casualty.PatientReleased: _only("incident patient", reason=WITHHOLD),
    # Evidence is the product's wording of the private record, and `public.board` puts the public wording in its place.
    review.FindingJudged: _only("key state good capability moment", text=fields.prose),
    review.Rated: _only("capability rating", comment=fields.prose),
    review.Stated: _only("field", text=fields.prose),
    review.ActionOpened: _only("action number", text=fields.prose, origin=NAME),
    review.ActionChanged: _only("action field", value=fields.prose),
}


def public(record: Struct, known: Known) -> Any:
    """A fact, or a record within one. What cannot be made from the decisions alone is only a nameless entry."""
    kind, rules = type(record), DECISIONS.get(type(record))
    required = kind.__struct_fields__[: len(kind.__struct_fields__) - len(kind.__struct_defaults__)]
    if isinstance(record, facts.Fact) and (rules is None or not rules.keys() >= set(required)):
        return facts.Unknown(record.kind)
    return kind(**{field: rule(getattr(record, field), record, known) for field, rule in (rules or {}).items()})
