import csv
from collections import Counter

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage

TRIAGE = Triage(load_policy().policy.triage)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_every_typed_description_is_ranked_as_listed(samples):
    listed = {row["description"]: row["priority"] for row in rows(samples / "typed" / "triage.csv")}
    assert {text: TRIAGE.rank(text).priority for text in listed} == listed


def test_the_wind_storms_medical_calls_are_high_and_its_wires_medium(samples):
    verdicts = (TRIAGE.rank(row["category"]) for row in rows(samples / "calls" / "san-mateo-windstorm.csv"))
    counts = Counter((verdict.call_type, verdict.priority) for verdict in verdicts)
    assert counts["medical", Priority.HIGH] == 146
    assert counts["wires-down", Priority.MEDIUM] == 118


def test_every_ems_call_type_is_high(samples):
    natures = [row["call_type"] for row in rows(samples / "calls" / "call-types.csv")]
    assert {TRIAGE.rank(nature).priority for nature in natures if nature.startswith("EMS:")} == {Priority.HIGH}


def test_neris_medical_types_are_high_and_no_fire_or_rescue_is_low(samples):
    for row in rows(samples / "neris" / "type_incident.csv"):
        code = "||".join((row["value_1"], row["value_2"], row["value_3"]))
        if row["value_1"] == "MEDICAL":
            assert TRIAGE.rank(code).priority is Priority.HIGH, code
        elif row["value_1"] in ("FIRE", "RESCUE"):
            assert Priority.LOW not in (TRIAGE.rank(code).priority, TRIAGE.rank(row["description_3"]).priority), code
