"""More bad news never means less help, over the whole vocabulary of each preset.

A seeded share of the pairs is tried. STORMDESK_EVERY_PAIR=1 tries them all, which takes some minutes.
"""

import os
import random
import re
from collections import Counter
from typing import NamedTuple

import pytest
from msgspec.structs import replace

from stormdesk.model.calls.call import Note
from stormdesk.model.calls.facts import Ranked
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.vocabulary import group_of
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.call_procedure import CallProcedure, work_of
from stormdesk.rules.dispatch.needs import missing, need_of

EVERY_PAIR = bool(os.environ.get("STORMDESK_EVERY_PAIR"))
SHARE = 400  # pairs on each preset
RISING = [Priority.LOW, Priority.MEDIUM, Priority.UNTRIAGED, Priority.HIGH]
BUILT_IN = {"{number}": ["3"], "{hundreds}": ["150"], "{unknown}": ["qzx"], "{name}": ["qzx"]}


class Vocabulary:
    """A policy's phrases as words that a caller might say."""

    def __init__(self, policy, chance):
        self.policy, self._chance = policy, chance
        self._groups = dict(BUILT_IN)
        for key, phrases in policy.triage.groups.items():
            self._groups.setdefault(group_of(key), []).extend(phrases)

    def said(self, phrase):
        words = re.sub(r"\{[^{}]*\}", lambda group: self.said(self._chance.choice(self._groups[group[0]])), phrase)
        return words.replace(" + ", " ").replace("*", "")

    def every(self, phrases):
        """A phrase that is only a group stands for each of that group's."""
        return [self.said(each) for phrase in phrases for each in self._groups.get(phrase, [phrase])]

    def codes(self):
        triage = self.policy.triage
        protocols = (code for code in triage.dispatch_codes if code[0].isdigit())
        numbered = [re.sub(r"^(\d+)(?:\+(\w))?$", r"\1B1\2", code) for code in protocols]
        numbered += [f"{code}9" for code in numbered if code[-1].isalpha() and "B1" not in code]
        names = [name for nature in self.policy.natures.values() for name in (nature.name, *nature.codes)]
        return [*triage.codes, *numbered, *names]

    def natures(self):
        """One list for each call type, and one for the words that name the policy's natures."""
        lists = [(*each.phrases, *each.nature_only) for each in self.policy.triage.types.values()]
        lists.append([phrase for nature in self.policy.natures.values() for phrase in nature.phrases])
        return [self.every(phrases) for phrases in lists if phrases]

    def threats(self):
        """One list for each kind of threat."""
        triage = self.policy.triage
        lists = [each.phrases for each in triage.types.values() if each.priority is not Priority.LOW]
        return [self.every(phrases) for phrases in (*lists, *triage.threats.values()) if phrases]

    def pairs(self):
        """Each code with each kind of threat, each phrase with some threat, and each threat with some nature."""
        codes, natures, threats, pick = self.codes(), self.natures(), self.threats(), self._chance.choice
        pairs = [(code, pick(kind)) for code in codes for kind in threats]
        pairs += [(pick(kind), pick(other)) for kind in natures for other in threats]
        pairs += [(nature, pick(pick(threats))) for kind in natures for nature in kind]
        pairs += [(pick(pick([codes, *natures])), threat) for kind in threats for threat in kind]
        return pairs if EVERY_PAIR else self._chance.sample(pairs, SHARE)


class Help(NamedTuple):
    """All that a call is given."""

    priority: Priority
    needs: Counter
    others: set


class Taker:
    """Takes calls as the desk does, without the cost of saving each."""

    def __init__(self, desk):
        self._op, self._triage = desk.op, desk.board.triage
        self._blank = desk.op.calls[desk.do("call @ 1 Oak St").call]

    def take(self, nature, *notes):
        return self._ranked(self._noted(replace(self._blank, nature=nature), notes), self._triage.rank(nature, notes))

    def note(self, call, text):
        for fact in retriage.on_note(call, text, self._triage):
            if isinstance(fact, Ranked):
                call = self._ranked(call, fact.verdict)
        return self._noted(call, [text])

    def help_for(self, call):
        scene = CallProcedure(call, self._op)
        others = {*scene.notify, *scene.questions, *scene.cautions, *scene.findings} - {CallFinding.EXTINGUISHED}
        if call.call_type:
            others |= {work_of(units) for units in scene.suitable_units}
        return Help(call.priority, Counter(want.need for want in missing(scene)), others)

    def _noted(self, call, texts):
        return replace(call, notes=(*call.notes, *(Note(text, call.received, text) for text in texts)))

    def _ranked(self, call, verdict):
        call_type = verdict.call_type or call.call_type
        return replace(call, priority=verdict.priority, reason=verdict.reason, call_type=call_type)


def lost(before, after, policy):
    """A need for any of several unit types is kept by a need for one of them."""
    spare = after.needs - before.needs
    dropped = before.needs - after.needs
    for need in list(dropped):
        suits = set(need_of(need, policy).types)
        dropped[need] -= sum(n for other, n in spare.items() if suits.intersection(need_of(other, policy).types))
    lowered = [after.priority] if RISING.index(after.priority) < RISING.index(before.priority) else []
    return [*lowered, *(+dropped), *(before.others - after.others)]


@pytest.mark.parametrize("preset", ["storm", "regional", "box-alarm"])
def test_a_threat_never_lowers_a_rank_or_drops_help(open_desk, preset):
    desk = open_desk(policy=preset)
    taker, policy = Taker(desk), desk.op.policy
    losses = []
    for nature, threat in Vocabulary(policy, random.Random(11)).pairs():
        call = taker.take(nature)
        before = taker.help_for(call)
        ways = {
            "nature": taker.take(f"{nature}, {threat}"),
            "note": taker.take(nature, threat),
            "later note": taker.note(call, threat),
        }
        for way, worse in ways.items():
            if gone := lost(before, taker.help_for(worse), policy):
                losses.append(f"{nature} + {threat} ({way}) lost {gone}")
    assert not losses, "\n".join(losses)
