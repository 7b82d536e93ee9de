import json
import subprocess
import sys
from enum import StrEnum
from typing import Annotated

import pytest
from msgspec import Struct

from stormdesk.model.calls.facts import CallFact, Matched
from stormdesk.model.kinds import KINDS, registered
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.publicity import Public
from stormdesk.rules.narration import narrate


def printed_by(script):
    """In a process of its own, which has imported nothing else and holds no test's classes."""
    return json.loads(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)


def test_the_merge_code_alone_knows_every_kind():
    known = printed_by(
        "import json, stormdesk.storage.journal.merge\n"
        "from stormdesk.storage.journal.codec import KINDS\n"
        "print(json.dumps(list(KINDS)))"
    )
    assert known == list(KINDS) and {"policy.timers", "policy.call-types"} <= set(known)


def test_no_fact_anywhere_in_the_package_is_left_unregistered():
    unregistered = printed_by(
        "import importlib, json, pathlib, re, stormdesk\n"
        "from stormdesk.model.facts import Fact\n"
        "from stormdesk.model.kinds import KINDS\n"
        "def family(cls): return [cls, *(c for child in cls.__subclasses__() for c in family(child))]\n"
        "bases = '|'.join(cls.__name__ for cls in family(Fact))\n"
        "root = pathlib.Path(stormdesk.__file__).parent\n"
        "for path in root.rglob('*.py'):\n"
        "    if re.search(rf'class \\w+\\((\\w+\\.)?({bases})\\b', path.read_text('utf-8')):\n"
        "        importlib.import_module('.'.join(path.relative_to(root.parent).with_suffix('').parts))\n"
        "leaves = [cls for cls in family(Fact) if cls.kind or not cls.__subclasses__()]\n"
        "print(json.dumps([cls.__name__ for cls in leaves if KINDS.get(cls.kind) is not cls]))"
    )
    assert unregistered == ["Unknown"]


def test_a_whole_declaration_is_registered():
    class Tarped(CallFact, frozen=True):
        kind = "call.tarped"
        by: Annotated[str, Public.NAME]

        def log_words(self, log):
            return "Tarped"

    assert registered([CallFact, Tarped]) == {"call.tarped": Tarped}


def test_a_kind_cannot_borrow_anothers_words():
    class Rematched(Matched, frozen=True):
        kind = "call.rematched"

    with pytest.raises(TypeError, match=r"Rematched has no wording for the log\. Add `def log_words"):
        registered([Rematched])


def test_a_kind_needs_a_name_of_its_own():
    class Nameless(Matched, frozen=True):
        def log_words(self, log):
            return "Nameless"

    class Namesake(CallFact, frozen=True):
        kind = Matched.kind

        def log_words(self, log):
            return "Namesake"

    with pytest.raises(TypeError, match=r"Nameless has no name in the file\. Add `kind ="):
        registered([Nameless])
    with pytest.raises(TypeError, match=r'Namesake and Matched are both "call\.matched"'):
        registered([Matched, Namesake])


def test_every_field_needs_a_decision_even_with_a_default_or_within_a_record():
    class Witness(Struct):
        phone: str = ""

    class Seen(CallFact, frozen=True):
        kind = "call.seen"
        by: str = ""

        def log_words(self, log):
            return "Seen"

    class Witnessed(CallFact, frozen=True):
        kind = "call.witnessed"
        witnesses: Annotated[tuple[Witness, ...], Public.NESTED]

        def log_words(self, log):
            return "Witnessed"

    with pytest.raises(TypeError, match=r"Seen\.by does not say what is public of it. Write `by: Annotated"):
        registered([Seen])
    with pytest.raises(TypeError, match=r"Witness\.phone does not say"):
        registered([Witnessed])


def test_a_mark_cannot_be_declared_without_its_wording():
    # Before Python 3.12, an error in making a member is the cause of a RuntimeError.
    with pytest.raises((TypeError, RuntimeError)) as raised:

        class LaterMarks(StrEnum):
            __new__ = MarkKind._new_member_
            TARPED = "tarped"

    assert 'The mark "tarped" has no wording' in str(raised.value.__cause__ or raised.value)


def test_a_dismissed_duty_is_not_logged_as_done(desk, run, clock):
    run("call tree down @ 1 Oak St")
    clock.advance(hours=5)
    run("waive stack-age ; county has it")
    words = narrate(desk.op.ledger.entries[-1], desk.op)
    assert words.startswith("Dismissed, not done (county has it): ")
