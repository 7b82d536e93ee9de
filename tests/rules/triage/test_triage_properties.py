import random
import re
import string

from hypothesis import given, settings
from hypothesis import strategies as st

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage

POLICY = load_policy().policy.triage
TRIAGE = Triage(POLICY)
RISING = [Priority.LOW, Priority.MEDIUM, Priority.UNTRIAGED, Priority.HIGH]

LISTS = [*POLICY.groups.values(), *(each.phrases + each.nature_only for each in POLICY.types.values())]
PHRASES = sorted({phrase for phrases in LISTS for phrase in phrases if not re.search("[{+]", phrase)})
pieces = st.one_of(
    st.sampled_from(PHRASES),
    st.sampled_from(sorted(POLICY.abbreviations) + sorted(POLICY.codes)),
    st.sampled_from(["no", "not", "none", "or", "and", "on", "in", "Rd", "at", ",", ";", ":", "-", "52B1", "10 D 4"]),
    st.sampled_from(["fire alarm", "public assist", "wires down", "lockout"]),
    st.text(string.ascii_lowercase, min_size=1, max_size=9),
)
texts = st.lists(pieces, max_size=8).map(" ".join)
threats = st.sampled_from(["person trapped", "not breathing", "occupied car", "cannot get out", "house on fire"])
many = settings(max_examples=400)


@many
@given(st.text() | texts, st.lists(st.text() | texts, max_size=2), st.text(max_size=3))
def test_any_text_gives_a_verdict_with_a_short_reason(nature, notes, cad_priority):
    verdict = TRIAGE.rank(nature, notes, cad_priority)
    assert 0 < len(verdict.reason) < 160
    assert verdict.call_type in ("", *POLICY.types)


@many
@given(texts, texts, threats)
def test_a_threat_makes_any_call_high(nature, other, threat):
    assert TRIAGE.rank(nature, [other, threat]).priority is Priority.HIGH
    assert TRIAGE.rank(f"{nature}; {threat}").priority is Priority.HIGH
    assert TRIAGE.read_note(nature, f"{other}. {threat}. {other}").priority is Priority.HIGH


@many
@given(texts, st.lists(texts, max_size=2), texts)
def test_another_note_never_lowers_a_call(nature, notes, note):
    before, after = TRIAGE.rank(nature, notes), TRIAGE.rank(nature, [*notes, note])
    assert RISING.index(after.priority) >= RISING.index(before.priority)


@many
@given(texts, texts, st.sampled_from([str.upper, str.lower, str.title]), st.sampled_from([" ", "   ", "\t", "\xa0"]))
def test_case_and_spacing_do_not_matter(nature, note, case, space):
    def rewritten(text):
        return space + case(text).replace(" ", space) + space

    assert TRIAGE.rank(rewritten(nature), [rewritten(note)]).priority is TRIAGE.rank(nature, [note]).priority


def test_a_threat_is_found_after_100_kb_of_junk():
    letters = random.Random(1)
    junk = " ".join("".join(letters.choices("qxzjv", k=9)) for _ in range(10_000))
    assert TRIAGE.rank("wires down", [junk]).priority is Priority.MEDIUM
    assert TRIAGE.rank("wires down", [f"{junk}. Child trapped"]).priority is Priority.HIGH
