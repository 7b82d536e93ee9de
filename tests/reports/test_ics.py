import pytest

from stormdesk.model.errors import Refusal
from stormdesk.reports.ics.events import events
from stormdesk.reports.ics.messages import ends_of


@pytest.fixture
def night(run, clock, crash):
    run("storm on", "spoc Ames", "aide Bell", "liaison Cole", "unit E1 engine", "unit E2 engine")
    run("call wires down @ 12 Oak St", "correct 1 address 14 Oak St", "assign E1 1", "assign E2 1", "undo")
    clock.advance(minutes=10)
    run("[-5] E1 onscene", "sizeup 1 one line down", "E1 noanswer", "spoc Diaz", "hold 1 for the utility")


def test_each_position_and_unit_has_its_own_log(night, printed):
    names = ("Ames SPOC", "Diaz SPOC", "Bell SPOC's aide", "Cole EOC liaison", "Chief 1 Operator", "E1 Unit (engine)")
    assert printed("ics214").has_in_order(*names)


def test_a_spocs_log_ends_at_the_hand_over(night, printed):
    text = printed("ics214", only="ames").text
    assert "E1 dispatched" in text and "handed over to Diaz" in text and "held" not in text.partition("Notable")[2]


@pytest.mark.parametrize("kind", ["ics214", "ics309"])
def test_corrections_are_applied_and_what_was_undone_is_left_out(night, printed, kind):
    report = printed(kind)
    assert "14 Oak St" in report.text and "12 Oak St" not in report.text and "E2" not in report.text
    assert "1 Jun 14:25" in report.text and "Laid out after" in report.text and report.stays_in_margins()


def test_no_sender_is_invented(desk, night):
    ends = [each for entry in events(desk.op) if (each := ends_of(entry, desk.op))]
    assert ends[-4:] == [("Chief 1", "E1"), ("E1", "Chief 1"), ("", "Chief 1"), ("Chief 1", "E1")]


def test_an_unknown_name_is_refused_with_those_there_are(night, printed):
    with pytest.raises(Refusal, match="Ames, Diaz"):
        printed("ics214", only="E9")


@pytest.mark.parametrize("kind", ["ics214", "ics309"])
@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_a_blank_form_and_an_empty_night_are_one_page(printed, kind, paper):
    assert len(printed(kind, blank=True, paper=paper).pages) == len(printed(kind, paper=paper).pages) == 1
