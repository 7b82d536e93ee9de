"""The public copy of a fact, made a field at a time as each field's `Public` decision says."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import fields as struct_fields

from stormdesk.model.publicity import Public, decisions_of
from stormdesk.views.redaction import fields
from stormdesk.views.redaction.known import Known

Record = TypeVar("Record", bound=Struct)
Rule = Callable[[Any, Any, Known], Any]  # given a field's value and the record that it is in


def public(record: Record, known: Known) -> Record:
    """The public copy of a fact, or of a record within one."""
    record_type = type(record)
    values = {field: rule(getattr(record, field), record, known) for field, rule in _rules_for(record_type).items()}
    return record_type(**values)


@cache
def _rules_for(record_type: type[Struct]) -> dict[str, Rule]:
    """The rule for each field. An omitted field that has a default needs none, since leaving it out gives that."""
    optional = {field.name for field in struct_fields(record_type) if not field.required}
    rules = {}
    for field, decision in decisions_of(record_type).items():
        if decision is not Public.OMITTED or field not in optional:
            rules[field] = RULES[decision]
    return rules


def _as_is(value: Any, record: Struct, known: Known) -> Any:
    return value


def _emptied(value: Any, record: Struct, known: Known) -> Any:
    return type(value)()


def _nested(value: Struct, record: Struct, known: Known) -> Struct:
    return public(value, known)


def _one_or_each(rule: Rule) -> Rule:
    """The rule, made to work on a tuple of values as well as on one."""

    def apply(value: Any, record: Struct, known: Known) -> Any:
        if isinstance(value, tuple):
            return tuple(rule(item, record, known) for item in value)
        return rule(value, record, known)

    return apply


RULES: dict[Public, Rule] = {
    Public.AS_IS: _as_is,
    Public.WITHHELD: _one_or_each(fields.withhold),
    Public.OMITTED: _emptied,
    Public.NAME: _one_or_each(fields.name),
    Public.LABEL: _one_or_each(fields.label),
    Public.PHRASE: _one_or_each(fields.phrase),
    Public.PROSE: _one_or_each(fields.prose),
    Public.ROUNDED: fields.rounded,
    Public.NESTED: _one_or_each(_nested),
    Public.AREA_ADDRESSES: fields.area_addresses,
    Public.BOX_ADDRESSES: fields.box_addresses,
    Public.CAD_ID: fields.cad_id,
    Public.CALL_ADDRESS: fields.call_address,
    Public.CALL_DETAIL: fields.call_detail,
    Public.CALL_NATURE: fields.call_nature,
    Public.CALL_NOTE: fields.call_note,
    Public.CALL_POINT: fields.call_point,
    Public.PLACED_POINT: fields.placed_point,
    Public.CALL_TYPE_NAME: fields.call_type_name,
    Public.DECIDED_BY: fields.decided_by,
    Public.HOLD_REASON: fields.hold_reason,
    Public.INCIDENT_DETAIL: fields.incident_detail,
    Public.INCIDENT_NATURE: fields.incident_nature,
    Public.LANDMARK: fields.landmark,
    Public.MARK_COVERS: fields.mark_covers,
    Public.MARK_KIND: fields.mark_kind,
    Public.MARK_REF: fields.mark_ref,
    Public.MARK_TEXT: fields.mark_text,
    Public.MARK_UNIT: fields.mark_unit,
    Public.OVERRIDE: fields.override,
    Public.PARTY: fields.party,
    Public.PATIENT_DETAIL: fields.patient_detail,
    Public.POLICY: fields.policy,
    Public.RANK_REASON: fields.rank_reason,
    Public.ROAD_NAME: fields.road_name,
    Public.SCENE: fields.scene,
    Public.SETTING: fields.setting,
    Public.VEHICLE: fields.vehicle,
}
