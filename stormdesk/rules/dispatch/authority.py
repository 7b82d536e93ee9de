"""Who may cancel a call or take units from it."""

import re
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.policy.dispatch import Asker
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.dispatch.natures import natures_of
from stormdesk.rules.triage.phrase_lists import PhraseLists

POLICE = "police"


class Objection(NamedTuple):
    """Why the procedure is against something."""

    words: str
    absolute: bool = False  # no reason overrides it


class Asking(NamedTuple):
    """Who wants a call canceled."""

    key: str
    asker: Asker


def asker_in(text: str, scene: CallProcedure) -> Asking | None:
    """Who asks: named first in the words, or after "by" or "per". A mere mention is not a request."""
    words = key_of(text[:500])
    found = []
    crews = tuple(each.unit for each in fire_units(scene))
    for key, asker in (*scene.policy.canceling.askers.items(), ("responding unit", Asker(names=crews, officer=True))):
        names = "|".join(re.escape(key_of(name)) for name in (key.replace("-", " "), *asker.names))
        if said := re.search(_as_officer(names, scene) if asker.officer else _as_outsider(names), words):
            found.append((said.start(), Asking(key, asker)))
    return min(found, key=lambda each: each[0])[1] if found else None


def _as_outsider(names: str) -> str:
    return rf"(?:^|(?<!not )\b(?:by|per) )(?:the )?(?:{names})\b"


def _as_officer(names: str, scene: CallProcedure) -> str:
    """An officer's word ends a response, so "hit by truck" and "per chief of police" must not pass for one."""
    police = (re.escape(unit.key) for unit in scene.op.units.values() if unit.type == POLICE)
    not_police = rf"(?! (?:of |from )?(?:the )?(?:{'|'.join((POLICE, 'pd', *police))})\b)"
    cited = r"(?:(?<!not )\bper|(?:^|[;,:.(-] ?|(?<!not )\b(?:cancel\w*|released|ordered|requested|reduced) )by)"
    return rf"^(?:the )?(?:{names})\s*(?:$|[;,:]|\d|cancel|says|said)|{cited} (?:the )?(?:{names})\b{not_police}"


def fire_units(scene: CallProcedure) -> list[Assignment]:
    """All that have been on the call, apart from police and ambulances."""
    return [each for each in scene.sent if scene.unit(each).type not in (POLICE, "ambulance")]


def _is_protected(scene: CallProcedure) -> bool:
    kinds = {each.protected for each in scene.natures}
    if "always" in kinds or "if injured" not in kinds:
        return "always" in kinds
    if CallFinding.ENTRAPMENT in scene.account.findings:
        return True
    return bool(natures_of(scene.policy).injury.first(scene.call.nature, *scene.said))


def protection(scene: CallProcedure) -> Objection | None:
    """It lifts once a fire officer has reduced the response, and not when the crash is joined to another call."""
    if scene.marks.last(MarkKind.REDUCED, MarkKind.RELEASED) or not scene.policy.canceling.protects:
        return None
    repeats = (CallProcedure(each, scene.op, scene.policy) for each in scene.op.reports(scene.call)[1:])
    if not any(map(_is_protected, (scene, *repeats))):
        return None
    number = scene.call.number
    words = f"Call {number} is a crash with injury or entrapment: only a fire officer can reduce its response"
    return Objection(f"{words}. When one does, write: reduce {number} OFFICER", absolute=True)


def to_withhold(scene: CallProcedure) -> Objection | None:
    """Holding a call, or ranking it down, withholds fire unless fire is on it. Police alone are not a response."""
    served = scene.call.covered or any(each.working or each.onscene for each in fire_units(scene))
    return protection(scene) if scene.call.open and not served else None


def to_cancel(scene: CallProcedure, reason: str) -> Objection | None:
    rules, number, asking = scene.policy.canceling, scene.call.number, asker_in(reason, scene)
    if asking and asking.asker.officer:
        return None
    if (protected := protection(scene)) or not rules.restricted:
        return protected
    allowed = [key for key in scene.nature.canceled_by if key in rules.askers]
    if asking and asking.key not in allowed:
        who = asking.key.replace("-", " ")
        return Objection(
            f"The {who} may not cancel a call of this nature. If command does, write: cancel {number} per command"
        )
    if asking:
        return _lacking(asking.asker, reason, scene)
    if only := [key for key in allowed if key in rules.only_outsider]:
        who = only[0].replace("-", " ")
        example = f"cancel {number} {as_asked(only[0], rules.askers[only[0]])}"
        return Objection(f"Only the {who} or command may cancel call {number}. Write: {example}")
    if scene.call.working:
        return Objection(f"Only command releases units. Write: cancel {number} per command, or say who asks")
    return None


def as_asked(key: str, asker: Asker) -> str:
    """The reason to give when this one asks to cancel."""
    by = f"by {key.replace('-', ' ')}"
    return f"{by}, {asker.must_give} given" if asker.must_give else by


def _lacking(asker: Asker, reason: str, scene: CallProcedure) -> Objection | None:
    proof = asker.must_give
    wrong = [
        f"{word} {proof}" for word in ("wrong", "bad", "incorrect", "improper", "invalid", "give", "know", "forgot")
    ]
    wrong += [f"{proof} {word}" for word in ("not", "wrong", "incorrect", "invalid", "unknown", "refused")]
    phrases = PhraseLists({"wrong": wrong, "given": [proof]}, scene.policy.triage)
    if proof and phrases.first(reason) != "given":
        return Objection(f'It takes the right {proof}. If that was given, add "{proof} given" to the reason')
    return None


def to_take_off(scene: CallProcedure, unit_key: str) -> Objection | None:
    """A unit alone at a call is its own command."""
    assignment = next((each for each in scene.call.working if key_of(each.unit) == unit_key), None)
    if assignment is None:
        return None
    if scene.unit(assignment).type != POLICE and (protected := protection(scene)):
        return protected
    declared = any(mark.ref == COMMAND for mark in scene.marks.of(MarkKind.MILESTONE))
    if scene.policy.canceling.restricted and scene.command_since and (declared or len(scene.call.working) > 1):
        number = scene.call.number
        return Objection(
            f"Only command releases units from call {number}. If it has, write: takeup {number} {assignment.unit}"
        )
    return None
