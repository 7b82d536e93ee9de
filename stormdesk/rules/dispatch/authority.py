"""Who may cancel a call or take units from it."""

import re

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.policy.dispatch import Asker
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.dispatch.natures.lookup import natures_of
from stormdesk.rules.triage.phrase_lists import PhraseLists

POLICE = "police"
_LONGEST_REASON = 500
# The words before and after a proof, such as a passcode, which say that it was not given.
_DENIALS_BEFORE = ("wrong", "bad", "incorrect", "improper", "invalid", "give", "know", "forgot")
_DENIALS_AFTER = ("not", "wrong", "incorrect", "invalid", "unknown", "refused")


class Objection(Struct, frozen=True):
    """A reason why the procedure is against an action."""

    words: str
    absolute: bool = False  # no reason overrides it


class Asking(Struct, frozen=True):
    """The party who wants a call canceled."""

    key: str
    asker: Asker

    @property
    def name(self) -> str:
        return _name_of(self.key)


def _name_of(asker_key: str) -> str:
    return asker_key.replace("-", " ")


def asker_in(text: str, procedure: CallProcedure) -> Asking | None:
    """Who asks: the party that opens the words, or is named after "by" or "per". A mere mention is not a request."""
    words = key_of(text[:_LONGEST_REASON])
    crews = Asker(names=tuple(assignment.unit for assignment in fire_units(procedure)), officer=True)
    by_position: dict[int, Asking] = {}
    for key, asker in (*procedure.policy.canceling.askers.items(), ("responding unit", crews)):
        names = "|".join(re.escape(key_of(name)) for name in (_name_of(key), *asker.names))
        if asker.officer:
            match = re.search(_officer_pattern(names, procedure), words)
        else:
            match = re.search(_outsider_pattern(names), words)
        if match:
            by_position.setdefault(match.start(), Asking(key, asker))
    if not by_position:
        return None
    return by_position[min(by_position)]


def _outsider_pattern(names: str) -> str:
    return rf"(?:^|(?<!not )\b(?:by|per) )(?:the )?(?:{names})\b"


def _officer_pattern(names: str, procedure: CallProcedure) -> str:
    """An officer's word ends a response, so "hit by truck" and "per chief of police" must not pass for one."""
    police_units = [re.escape(unit.key) for unit in procedure.op.units.values() if unit.type == POLICE]
    police = "|".join((POLICE, "pd", *police_units))
    not_of_the_police = rf"(?! (?:of |from )?(?:the )?(?:{police})\b)"
    opening = rf"^(?:the )?(?:{names})\s*(?:$|[;,:]|\d|cancel|says|said)"
    per_or_by = r"(?:(?<!not )\bper|(?:^|[;,:.(-] ?|(?<!not )\b(?:cancel\w*|released|ordered|requested|reduced) )by)"
    return rf"{opening}|{per_or_by} (?:the )?(?:{names})\b{not_of_the_police}"


def as_asked(key: str, asker: Asker) -> str:
    """The reason to type when this party asks to cancel."""
    if asker.must_give:
        return f"by {_name_of(key)}, {asker.must_give} given"
    return f"by {_name_of(key)}"


def fire_units(procedure: CallProcedure) -> list[Assignment]:
    """Every unit that has been on the call, apart from police and ambulances."""
    return [assignment for assignment in procedure.sent if procedure.unit(assignment).type not in (POLICE, "ambulance")]


def objection_to_reducing(procedure: CallProcedure) -> Objection | None:
    """A crash with injury is protected until a fire officer reduces it, even if it is joined to another call."""
    if procedure.marks.last(MarkKind.REDUCED, MarkKind.RELEASED) or not procedure.policy.canceling.protects:
        return None
    repeats = procedure.op.reports(procedure.call)[1:]
    procedures = [procedure, *(CallProcedure(repeat, procedure.op, procedure.policy) for repeat in repeats)]
    if not any(map(_is_protected, procedures)):
        return None
    number = procedure.call.number
    return Objection(
        f"Call {number} is a crash with injury or entrapment: only a fire officer can reduce its response. "
        f"When one does, write: reduce {number} OFFICER",
        absolute=True,
    )


def _is_protected(procedure: CallProcedure) -> bool:
    protections = {nature.protected for nature in procedure.natures}
    if "always" in protections:
        return True
    if "if injured" not in protections:
        return False
    if CallFinding.ENTRAPMENT in procedure.account.findings:
        return True
    return bool(natures_of(procedure.policy).injury.first(procedure.call.nature, *procedure.said))


def objection_to_withholding(procedure: CallProcedure) -> Objection | None:
    """To holding a call, or ranking it down, before a fire unit is on it. Police alone are not a response."""
    call = procedure.call
    if not call.open or call.covered:
        return None
    if any(assignment.working or assignment.onscene for assignment in fire_units(procedure)):
        return None
    return objection_to_reducing(procedure)


def objection_to_canceling(procedure: CallProcedure, reason: str) -> Objection | None:
    rules = procedure.policy.canceling
    number = procedure.call.number
    asking = asker_in(reason, procedure)
    if asking and asking.asker.officer:
        return None
    protection = objection_to_reducing(procedure)
    if protection:
        return protection
    if not rules.restricted:
        return None

    allowed = [key for key in procedure.nature.canceled_by if key in rules.askers]
    if asking and asking.key in allowed:
        return _objection_without_proof(asking.asker, reason, procedure)
    if asking:
        return Objection(
            f"The {asking.name} may not cancel a call of this nature. "
            f"If command does, write: cancel {number} per command"
        )
    for key in allowed:
        if key in rules.only_outsider:
            example = f"cancel {number} {as_asked(key, rules.askers[key])}"
            return Objection(f"Only the {_name_of(key)} or command may cancel call {number}. Write: {example}")
    if procedure.call.working:
        return Objection(f"Only command releases units. Write: cancel {number} per command, or say who asks")
    return None


def _objection_without_proof(asker: Asker, reason: str, procedure: CallProcedure) -> Objection | None:
    """Some parties may cancel only if they give a proof, such as a passcode."""
    proof = asker.must_give
    if not proof:
        return None
    denials = [f"{word} {proof}" for word in _DENIALS_BEFORE] + [f"{proof} {word}" for word in _DENIALS_AFTER]
    phrases = PhraseLists({"wrong": denials, "given": [proof]}, procedure.policy.triage)
    if phrases.first(reason) == "given":
        return None
    return Objection(f'It takes the right {proof}. If that was given, add "{proof} given" to the reason')


def objection_to_taking_off(procedure: CallProcedure, unit_key: str) -> Objection | None:
    """To taking a unit off the call without command's word."""
    call = procedure.call
    assignment = next((working for working in call.working if key_of(working.unit) == unit_key), None)
    if assignment is None:
        return None
    if procedure.unit(assignment).type != POLICE:
        protection = objection_to_reducing(procedure)
        if protection:
            return protection
    if not (procedure.policy.canceling.restricted and procedure.command_since):
        return None
    command_declared = any(mark.ref == COMMAND for mark in procedure.marks.of(MarkKind.MILESTONE))
    if len(call.working) == 1 and not command_declared:
        return None  # a unit alone at a call is its own command
    return Objection(
        f"Only command releases units from call {call.number}. If it has, write: takeup {call.number} {assignment.unit}"
    )
