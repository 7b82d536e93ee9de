import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.rules.triage.ranking import Triage

HIGH, MEDIUM, LOW, UNTRIAGED = Priority.HIGH, Priority.MEDIUM, Priority.LOW, Priority.UNTRIAGED
POLICY = load_policy().policy.triage
TRIAGE = Triage(POLICY)


def priority(nature, *notes, cad="", triage=TRIAGE):
    return triage.rank(nature, notes, cad).priority


@pytest.fixture
def agency(tmp_path):
    def extended(text):
        path = tmp_path / "ours.toml"
        path.write_text(text, encoding="utf-8")
        return Triage(load_policy(str(path)).policy.triage)

    return extended


@pytest.mark.parametrize(
    ("nature", "reason"),
    [
        ("MVC", "vehicle accident"),
        ("AFA at the hospital", 'fire alarm: "hospital"'),
        ("limb down, driver pinned", 'life threat: "driver pinned"'),
        ("siezure", 'medical (read "siezure" as "seizure")'),
        ("tre down", 'tree down (guessed from "tre")'),
        ("lockout, zorbing", 'lock out, but unsure about "zorbing"'),
        ("QX9", 'no rule matches "QX9"'),
        (" ", "no call type given"),
    ],
)
def test_the_reason_names_the_rule_and_the_words(nature, reason):
    assert TRIAGE.rank(nature).reason == reason


@pytest.mark.parametrize(
    "note",
    ["no smoke", "nobody trapped", "smoke: none", "no smoke or flames", "injuries none", "Smoke: no Flames: no"],
)
def test_a_denied_threat_does_not_raise_a_call(note):
    assert priority("fire alarm", note) is LOW


@pytest.mark.parametrize(
    "note",
    [
        "not breathing",
        "no pulse",
        "Breathing: no",
        "cannot get out",
        "nobody can get out",
        "unknown if anyone is trapped",
        "not sure if anyone is trapped",
        "no power and on oxygen",
        "no power or oxygen",
        "no smoke, one trapped",
        "no fire house full of smoke",
        "Injuries: no Trapped: yes",
    ],
)
def test_a_no_that_is_bad_news_or_about_something_else_hides_nothing(note):
    assert priority("public assist", note) is HIGH


@pytest.mark.parametrize("nature", ["fire alarm", "wires down", "tree down", "gas leak", "smoke investigation"])
@pytest.mark.parametrize(
    "note", ["Burns Rd", "Smoke Tree Ln", "in School Lane", "Fire Tower Rd", "Blaze Pizza", "Mrs Hurt", "Pain Clinic"]
)
def test_a_name_does_not_raise_a_call(nature, note):
    assert priority(nature, note) is priority(f"{nature}; {note}") is priority(nature)


@pytest.mark.parametrize("note", ["man hurt Elm St", "trapped Burns Rd", "driver stranded highway 9"])
def test_a_threat_beside_a_street_is_still_read(note):
    assert priority("tree down", note) is HIGH


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("10D4", HIGH),
        ("EMS: 06-C-01", HIGH),
        ("17A2 public assist", HIGH),
        ("52B1", LOW),
        ("52-B-1C", MEDIUM),
        ("52B01X", HIGH),
        ("55B2", MEDIUM),
        ("55E1", HIGH),
        ("53Ω2", MEDIUM),
        ("99D1", UNTRIAGED),
    ],
)
def test_a_dispatch_code_is_read_by_protocol_level_and_suffix(code, expected):
    assert priority(code) is expected


def test_a_code_in_a_note_counts_but_a_flat_number_does_not():
    assert priority("lockout", "recoded 31D02") is HIGH
    assert priority("lockout", "unit 12B3") is LOW


@pytest.mark.parametrize("nature", ["public assist, grandmother", "fire alarm, door is warm", "lockout qzxv"])
def test_a_low_type_with_unexplained_words_is_not_low(nature):
    assert priority(nature) is UNTRIAGED


def test_a_person_mentioned_at_a_hazard_needs_a_look_unless_a_bystander():
    assert priority("wires down", "a boy went over to them") is UNTRIAGED
    assert priority("wires down", "male caller will meet the crew") is MEDIUM


def test_a_call_type_never_hides_a_phrase_that_makes_it_high():
    assert priority("cable on school bus") is HIGH


def test_a_lesser_note_does_not_place_an_unknown_nature():
    assert priority("QX9", "wires down") is UNTRIAGED
    assert priority("QX9", "occupied car") is HIGH


def test_a_raised_call_stays_on_its_utilitys_list():
    assert TRIAGE.rank("wires down", ["driver unconscious"]).call_type == "wires-down"


def test_a_later_note_is_read_for_the_calls_type():
    assert TRIAGE.read_note("CO alarm", "kids are drowsy").priority is HIGH
    assert TRIAGE.read_note("lockout", "someone is shouting").priority is UNTRIAGED
    assert TRIAGE.read_note("wires down", "utility is on its way") is None


def test_a_taught_nature_is_honored_until_a_note_shows_a_threat():
    taught = Triage(POLICY, {"qx9": LOW, "lift assist": MEDIUM})
    assert taught.rank(" QX9 ").reason == 'taught for "QX9"'
    assert priority("Lift Assist", triage=taught) is MEDIUM
    assert priority("QX9; rear door", triage=taught) is LOW
    assert priority("QX9", "child trapped", triage=taught) is HIGH
    assert priority("QX9; EMS", triage=taught) is HIGH


def test_a_mapped_cad_priority_is_used_but_never_lowers_a_life_threat(agency):
    ours = agency('[triage.cad_priorities]\nP1 = "high"\nP4 = "low"')
    assert ours.rank("fire alarm", (), "p1").reason == "CAD priority p1"
    assert priority("QX9", cad="P4", triage=ours) is LOW
    assert priority("wires down", cad="P9", triage=ours) is MEDIUM
    assert priority("cardiac arrest", cad="P4", triage=ours) is HIGH
    assert priority("QX9", "not breathing", cad="P4", triage=ours) is HIGH
    assert priority("QX9 baby", cad="P4", triage=ours) is UNTRIAGED


def test_an_agency_adds_words_without_losing_the_shipped_ones(agency):
    ours = agency("""
        [triage]
        codes.QX9 = "wires-down"
        abbreviations.PIW = "person in water"
        dispatch_codes.53A5 = "lift assist"
        threats.ours = ["signal 13"]
        harmless.ours = ["Blaze Mountain"]
        groups."person ours" = ["wrangler"]
        types.vehicle-fire.priority = "high"
        types.levee = { priority = "medium", phrases = ["levee + seepage"] }
    """)
    for nature in ("PIW", "53A5", "lockout, signal 13", "tree on wrangler", "tree on man", "car fire"):
        assert priority(nature, triage=ours) is HIGH, nature
    for nature in ("qx9", "seepage at the levee", "tree down, Blaze Mountain"):
        assert priority(nature, triage=ours) is MEDIUM, nature


@pytest.mark.parametrize(
    ("line", "cause"), [('codes.X = "wire-down"', "wire-down"), ('threats.ours = ["{persn} lost"]', "persn")]
)
def test_a_rule_that_could_never_fire_is_refused(agency, line, cause):
    with pytest.raises(Refusal, match=cause):
        agency(f"[triage]\n{line}")
