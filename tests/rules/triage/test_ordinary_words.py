"""A name or an everyday thing in a note does not unrank a call, and a threat beside it still counts."""

import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage

HEADING = "GRAY CLIFFS, TOLVILLE\nE22\n"


@pytest.fixture(scope="module")
def triage():
    return Triage(load_policy().policy.triage)


@pytest.mark.parametrize(
    ("nature", "note"),
    [
        ("WIRES DOWN", "ARCING IN A PECAN ORCHARD"),
        ("WIRES DOWN", "next to a Buick and a Subaru"),
        ("WIRES DOWN", "the line is wrapping around a cottonwood"),
        ("FIRE ALARM", "COLD STORAGE ZONE 2"),
        ("FIRE ALARM", f"{HEADING}It is a general alarm"),
    ],
)
def test_ordinary_words_leave_the_rank_alone(triage, nature, note):
    assert triage.rank(nature, [note]).priority is triage.rank(nature).priority


@pytest.mark.parametrize(
    "note", ["man traped in the Buick", "worker unconcious in cold storage", "UNRESPONSVE\nhe is in the lobby"]
)
def test_a_misspelled_threat_among_them_is_high(triage, note):
    assert triage.rank("FIRE ALARM", [note]).priority is Priority.HIGH


def test_a_strange_word_under_a_heading_still_goes_to_a_person(triage):
    assert triage.rank("FIRE ALARM", [f"{HEADING}It is a conflagrant mess"]).priority is not Priority.LOW
