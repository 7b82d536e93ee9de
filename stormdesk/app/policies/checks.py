"""The faults that a policy can have beyond its shape: a name that nothing has, or a blank that nothing fills."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from string import Template

from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.policy.dispatch import RadioPolicy
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.policy.radio import ACTIONS, MEANINGS
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.casualty.calldown import WORDS_BLANKS
from stormdesk.rules.duties.registry import RULES, blanks_of
from stormdesk.rules.duties.units.mayday import LISTEN, ROLL
from stormdesk.system.radio_words import shipped_radio_words

_RESERVED_STEPS = (LISTEN, ROLL)
_ALARM_KEYS = ("2", "3", "4", "5", "6")


def first_fault(policy: Policy) -> str:
    """The key at fault and the cause, in words. Empty if the policy is sound."""
    return next(_faults(policy), "")


def _faults(policy: Policy) -> Iterator[str]:
    for name, duty in policy.duties.items():
        if name in RULES:
            yield from _duty_setting_faults(name, duty)
            yield from _duty_wording_faults(name, duty)
            yield from _duty_list_faults(name, duty, policy)
        else:
            yield f"duties.{name} is not a duty. The duties are: {', '.join(RULES)}."
    for key, nature in policy.natures.items():
        yield from _nature_faults(f"natures.{key}", nature, policy)
    yield from _response_faults(policy)
    for key in ("first_words", "update_words", "stand_down_words"):
        yield from _unknown_blanks(f"incident.{key}", getattr(policy.incident, key), WORDS_BLANKS)
    for key, party in policy.notifications.items():
        yield from _unknown_blanks(f"notifications.{key}.script", party.script, blanks_of("notify"))
    yield from _mayday_step_faults(policy)
    yield from _review_faults(policy)
    yield from _unknown_blanks("radio.hail", policy.radio.hail, {"called", "caller"})
    yield from _radio_word_faults(policy.radio)
    canceling = policy.canceling
    yield from _unknown_names("canceling.only_outsider", canceling.only_outsider, canceling.askers, "an asker")


def _duty_setting_faults(name: str, duty: DutyPolicy) -> Iterator[str]:
    where = f"duties.{name}"
    unknown = set(duty.minutes_by_priority) - set(Priority)
    if unknown:
        yield f"{where}.minutes_by_priority: {min(unknown)} is not a priority."
    if name == "time-check" and duty.minutes < 1:
        yield f"{where}.minutes: time checks are at least 1 minute apart."
    if name == "mayday":
        if not duty.on:
            yield f"{where}.on: Mayday cannot be switched off. To drop a step, set mayday.STEP.on = false."
        if duty.expires:
            yield f"{where}.expires: a Mayday stays in view until it is met."
        if not duty.life_safety:
            yield f"{where}.life_safety: a Mayday stays in view until it is met."


def _duty_wording_faults(name: str, duty: DutyPolicy) -> Iterator[str]:
    where = f"duties.{name}"
    rule = RULES[name]
    texts = {"words": duty.words, "script": duty.script}
    for key, case in duty.cases.items():
        texts |= {f"cases.{key}.words": case.words, f"cases.{key}.script": case.script}
    for key, text in texts.items():
        yield from _unknown_blanks(f"{where}.{key}", text, blanks_of(name))
    yield from _unknown_names(f"{where}.cases", duty.cases, rule.cases, "a case of this duty")
    yield from _unknown_blanks(f"{where}.group_words", duty.group_words, {"count", "subjects", *rule.blanks})


def _duty_list_faults(name: str, duty: DutyPolicy, policy: Policy) -> Iterator[str]:
    where = f"duties.{name}"
    yield from _unknown_names(f"{where}.questions", duty.questions, policy.questions, "a question")
    yield from _unknown_names(f"{where}.except_types", duty.except_types, policy.units.types, "a unit type")
    if RULES[name].types_are_call_types:
        yield from _unknown_names(f"{where}.types", duty.types, policy.triage.types, "a call type")
    else:
        yield from _unknown_names(f"{where}.types", duty.types, policy.units.types, "a unit type")


def _nature_faults(where: str, nature: Nature, policy: Policy) -> Iterator[str]:
    for key, names, known, noun in (
        ("response", [nature.response], policy.responses.types, "a response"),
        ("plus", nature.plus, policy.need_keys, "a need"),
        ("notify", nature.notify, policy.notifications, "a party to notify"),
        ("questions", nature.questions, policy.questions, "a question"),
        ("working", [nature.working], policy.natures, "a nature"),
        ("if_high", [nature.if_high], policy.natures, "a nature"),
        ("if_unsure", [nature.if_unsure], policy.natures, "a nature"),
        ("if_found", nature.if_found.values(), policy.natures, "a nature"),
        ("becomes", nature.becomes, policy.natures, "a nature"),
        ("call_types", nature.call_types, policy.triage.types, "a call type"),
        ("ranks_as", [nature.ranks_as], policy.triage.types, "a call type"),
        ("canceled_by", nature.canceled_by, policy.canceling.askers, "an asker"),
    ):
        yield from _unknown_names(f"{where}.{key}", filter(None, names), known, noun)
    group = policy.triage.unknown_group(chain(nature.phrases, nature.allows, *nature.becomes.values()))
    if group:
        yield f"{where}: a phrase uses {group}, which is not a group."


def _response_faults(policy: Policy) -> Iterator[str]:
    responses = policy.responses
    if responses.working:
        yield from _unknown_names("responses.working", [responses.working], responses.types, "a response")
    yield from _unknown_names("responses.alarms", responses.alarms, _ALARM_KEYS, "an alarm")
    yield from _unknown_names("responses.companies", responses.companies, policy.units.types, "a unit type")
    yield from _unknown_names("responses.never_held", responses.never_held, policy.triage.types, "a call type")
    for key, need in responses.needs.items():
        yield from _unknown_names(f"responses.needs.{key}.types", need.types, policy.units.types, "a unit type")
    yield from _unknown_names("responses.unlisted", responses.unlisted, policy.need_keys, "a need")
    for table in ("types", "alarms", "additions"):
        for key, response in getattr(responses, table).items():
            where = f"responses.{table}.{key}"
            yield from _unknown_names(f"{where}.needs", response.needs, policy.need_keys, "a need")
            yield from _unknown_names(f"{where}.notify", response.notify, policy.notifications, "a party to notify")


def _mayday_step_faults(policy: Policy) -> Iterator[str]:
    for key, step in policy.mayday.items():
        where = f"mayday.{key}"
        if key in _RESERVED_STEPS or key != key.casefold() or len(key.split()) != 1:
            yield f"{where}: a step's key is one lower-case word, and not {' or '.join(_RESERVED_STEPS)}."
        yield from _unknown_names(f"{where}.needs", step.needs, policy.need_keys, "a need")
        yield from _unknown_blanks(f"{where}.words", step.words, blanks_of("mayday"))
        yield from _unknown_blanks(f"{where}.script", step.script, blanks_of("mayday"))


def _radio_word_faults(radio: RadioPolicy) -> Iterator[str]:
    yield from _unknown_names("radio.words", radio.words, MEANINGS, "a meaning")
    action_of: dict[str, str] = {}
    for meaning, phrases in radio.words.items():
        for phrase in phrases:
            where = f'radio.words.{meaning}: "{phrase}"'
            if phrase.strip().isdigit() or not any(map(str.isalnum, phrase)):
                yield f"{where} needs a letter, or a hyphen as in 10-8. A plain number is a call's."
            if meaning in ACTIONS and action_of.setdefault(key_of(phrase), meaning) != meaning:
                yield f"{where} is also under {action_of[key_of(phrase)]}, and a phrase can say only one action."
    if radio.ignored:
        shipped = set(chain(*shipped_radio_words().values()))
        for phrase in radio.ignored:
            if key_of(phrase) not in shipped:
                yield f'radio.ignored: "{phrase}" is not a shipped phrase, so there is nothing to ignore.'


def _review_faults(policy: Policy) -> Iterator[str]:
    review = policy.review
    yield from _unknown_names("review.rules", review.rules, RULES, "a duty")
    for key, rule in review.rules.items():
        where = f"review.rules.{key}.capability"
        yield from _unknown_names(where, [rule.capability], review.capabilities, "a capability")


def _unknown_names(where: str, names: Iterable[str], known: Collection[str], noun: str) -> Iterator[str]:
    for name in names:
        if name not in known:
            choices = f"Use one of: {', '.join(known)}." if known else "There are none."
            yield f'{where}: "{name}" is not {noun}. {choices}'


def _unknown_blanks(where: str, words: str, blanks: Collection[str]) -> Iterator[str]:
    unknown = set(Template(words).get_identifiers()) - set(blanks)
    if unknown:
        yield f"{where}: ${min(unknown)} is not known. Use ${', $'.join(sorted(blanks))}."
