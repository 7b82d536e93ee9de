"""What makes a policy faulty beyond its shape: a name that nothing has, or a blank that nothing fills."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from string import Template

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.casualty.calldown import WORDS_BLANKS
from stormdesk.rules.duties.registry import RULES, blanks_of
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL

_RESERVED_STEPS = (LISTEN, ROLL)


def first_fault(policy: Policy) -> str:
    """Its key, and the cause."""
    return next(_faults(policy), "")


def _faults(policy: Policy) -> Iterator[str]:
    for name, duty in policy.duties.items():
        yield from _of_duty(name, duty, policy)
    for key, nature in policy.natures.items():
        yield from _of_nature(f"natures.{key}", nature, policy)
    yield from _of_responses(policy)
    for key in ("first_words", "update_words", "stand_down_words"):
        yield from _blanks(f"incident.{key}", getattr(policy.incident, key), WORDS_BLANKS)
    for key, party in policy.notifications.items():
        yield from _blanks(f"notifications.{key}.script", party.script, blanks_of("notify"))
    for key, step in policy.mayday.items():
        if key in _RESERVED_STEPS or key != key.casefold() or len(key.split()) != 1:
            yield f"mayday.{key}: a step's key is one lower-case word, and not {' or '.join(_RESERVED_STEPS)}."
        yield from _names(f"mayday.{key}.needs", step.needs, policy.need_keys, "need")
        for part in ("words", "script"):
            yield from _blanks(f"mayday.{key}.{part}", getattr(step, part), blanks_of("mayday"))
    yield from _names("review.rules", policy.review.rules, RULES, "duty")
    for key, rule in policy.review.rules.items():
        yield from _names(f"review.rules.{key}.capability", [rule.capability], policy.review.capabilities, "capability")
    yield from _blanks("radio.hail", policy.radio.hail, {"called", "caller"})
    yield from _names("cancelling.only_outsider", policy.canceling.only_outsider, policy.canceling.askers, "asker")


def _of_duty(name: str, duty: DutyPolicy, policy: Policy) -> Iterator[str]:
    where = f"duties.{name}"
    if name not in RULES:
        yield f"{where} is not a duty. The duties are: {', '.join(RULES)}."
        return
    if unknown := set(duty.minutes_by_priority) - set(Priority):
        yield f"{where}.minutes_by_priority: {min(unknown)} is not a priority."
    if name == "time-check" and duty.minutes < 1:
        yield f"{where}.minutes: time checks are at least 1 minute apart."
    if name == "mayday" and not duty.on:
        yield f"{where}.on: Mayday cannot be switched off. To drop a step, set mayday.STEP.on = false."
    if name == "mayday" and (duty.expires or not duty.life_safety):
        yield f"{where}.{'expires' if duty.expires else 'life_safety'}: a Mayday stays in view until it is met."
    texts = {"words": duty.words, "script": duty.script}
    for key, case in duty.cases.items():
        texts |= {f"cases.{key}.words": case.words, f"cases.{key}.script": case.script}
    for key, text in texts.items():
        yield from _blanks(f"{where}.{key}", text, blanks_of(name))
    yield from _names(f"{where}.cases", duty.cases, RULES[name].cases, "case of this duty")
    yield from _blanks(f"{where}.group_words", duty.group_words, {"count", "subjects", *RULES[name].blanks})
    yield from _names(f"{where}.questions", duty.questions, policy.questions, "question")
    yield from _names(f"{where}.except_types", duty.except_types, policy.units.types, "unit type")
    kinds = (policy.triage.types, "call type") if name == "dual-tones" else (policy.units.types, "unit type")
    yield from _names(f"{where}.types", duty.types, *kinds)


def _of_nature(where: str, nature: Nature, policy: Policy) -> Iterator[str]:
    for key, names, known, noun in (
        ("response", [nature.response], policy.responses.types, "response"),
        ("plus", nature.plus, policy.need_keys, "need"),
        ("notify", nature.notify, policy.notifications, "party to notify"),
        ("questions", nature.questions, policy.questions, "question"),
        ("working", [nature.working], policy.natures, "nature"),
        ("if_high", [nature.if_high], policy.natures, "nature"),
        ("if_unsure", [nature.if_unsure], policy.natures, "nature"),
        ("if_found", nature.if_found.values(), policy.natures, "nature"),
        ("becomes", nature.becomes, policy.natures, "nature"),
        ("call_types", nature.call_types, policy.triage.types, "call type"),
        ("ranks_as", [nature.ranks_as], policy.triage.types, "call type"),
        ("cancelled_by", nature.canceled_by, policy.canceling.askers, "asker"),
    ):
        yield from _names(f"{where}.{key}", filter(None, names), known, noun)
    if group := policy.triage.unknown_group(chain(nature.phrases, nature.allows, *nature.becomes.values())):
        yield f"{where}: a phrase uses {group}, which is not a group."


def _of_responses(policy: Policy) -> Iterator[str]:
    rules = policy.responses
    yield from _names("responses.working", filter(None, [rules.working]), rules.types, "response")
    yield from _names("responses.alarms", rules.alarms, ["2", "3", "4", "5", "6"], "alarm")
    yield from _names("responses.companies", rules.companies, policy.units.types, "unit type")
    yield from _names("responses.never_held", rules.never_held, policy.triage.types, "call type")
    for key, need in rules.needs.items():
        yield from _names(f"responses.needs.{key}.types", need.types, policy.units.types, "unit type")
    yield from _names("responses.unlisted", rules.unlisted, policy.need_keys, "need")
    for table in ("types", "alarms", "additions"):
        for key, response in getattr(rules, table).items():
            yield from _names(f"responses.{table}.{key}.needs", response.needs, policy.need_keys, "need")
            yield from _names(
                f"responses.{table}.{key}.notify", response.notify, policy.notifications, "party to notify"
            )


def _names(where: str, names: Iterable[str], known: Collection[str], noun: str) -> Iterator[str]:
    for name in names:
        if name not in known:
            choices = f"Use one of: {', '.join(known)}." if known else "There are none."
            yield f'{where}: "{name}" is not {"an" if noun[0] in "aeio" else "a"} {noun}. {choices}'


def _blanks(where: str, words: str, blanks: Collection[str]) -> Iterator[str]:
    if unknown := set(Template(words).get_identifiers()) - set(blanks):
        yield f"{where}: ${min(unknown)} is not known. Use ${', $'.join(sorted(blanks))}."
