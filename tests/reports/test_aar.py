import json
from datetime import UTC, datetime

import msgspec
import pypdfium2
import pytest

from stormdesk.app import drill as demo
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.desk import Desk
from stormdesk.importers.tables.files import read_table
from stormdesk.model.entry import Author
from stormdesk.model.errors import Refusal
from stormdesk.model.review.facts import ActionChanged, ActionOpened, FindingJudged, FindingState, Rated, Stated
from stormdesk.reports import sheet
from stormdesk.reports.aar import report
from stormdesk.reports.document import Figure
from stormdesk.reports.layout import load_layout
from stormdesk.reports.pdf.writer import write_pdf
from stormdesk.rules.review.night import Night

NOT_IN_THE_DRILL = ("towns", "close_map", "comparison", "recurring")  # test_storm.py has them


def author(desk, *facts):
    desk.write(lambda ctx: ctx.outcome("", *facts))


def judged(desk, key, state, text=""):
    draft = next(each for each in Night(desk.board).drafts if each.key == key)
    evidence = tuple(each.text for each in draft.evidence)
    author(desk, FindingJudged(key, state, text or draft.text, draft.good, draft.capability, evidence))


def built(desk, **options):
    return report.build(
        sheet.Sheet(desk.board, desk.clock(), load_layout("aar"), "letter", None, lambda _: None, **options)
    )


@pytest.fixture
def slow_night(run, clock):
    run("unit E1", "call house fire @ 2 Ash Way")
    clock.advance(minutes=9)
    run("assign E1 1")


@pytest.fixture
def drill(tmp_path):
    """The drill with its planted failures, which give the report something for every section."""
    start = datetime(2026, 6, 19, 3, 50, tzinfo=UTC)
    path = tmp_path / "drill.stormdesk"
    demo.Drill(path, "America/Chicago", start, float("inf"), Author("Car 1", "Chief 1"), clean=False)
    with Desk(path) as desk:
        author(desk, ActionOpened("a", 1, "Service the generator"))
        yield desk


@pytest.fixture
def imported(samples, open_desk):
    def load(name, **options):
        desk = open_desk("import", zone="America/Los_Angeles")
        source = Source("calls", read_table(samples / "calls" / name))
        import_calls(desk, source, source.calls(desk.op.setup, desk.clock()), **options)
        return desk

    return load


def test_an_empty_operation_prints_and_has_no_empty_sections(printed):
    pdf = printed("aar")
    assert pdf.has_in_order("Summary", "No calls or incidents are recorded", "Overview", "Dates Not recorded")
    assert not any(each in pdf.text for each in ("Timeline", "Response", "Analysis", "Participants"))


def test_san_franciscos_response_times_are_printed(imported, printed):
    pdf = printed("aar", desk=imported("san-francisco-units.csv"))
    assert pdf.has_in_order("917 110 254", "1,948 48 122", "1,568 243 842", "879 399 1,107")
    assert pdf.stays_in_margins()


@pytest.mark.parametrize("history", [False, True])
def test_a_storm_with_no_unit_times_claims_nothing_about_them(imported, printed, history):
    pdf = printed("aar", desk=imported("san-mateo-windstorm.csv", history=history))
    assert pdf.has_in_order("508 calls were received", "waited for a unit is not recorded", "Calls received", "362 of")
    assert not any(each in pdf.text for each in ("Stack depth", "Response times", "still open", "Median", "Hours"))
    opening = " ".join(pdf.pages[:2])
    for words in ("The worst of it ran", "El Camino Real", "cannot show how long", "To consider", "record cannot show"):
        assert words in opening


def test_a_finding_is_a_draft_until_the_author_accepts_it(slow_night, desk, printed):
    assert printed("aar").has_in_order("1 draft finding", "most needs attention", "[Draft]", "Rule:", "Call 1")
    judged(desk, "high-waiting", FindingState.ACCEPTED)
    assert "draft" not in printed("aar").text.lower()


def test_a_dismissed_finding_is_left_out(slow_night, desk, printed):
    judged(desk, "high-waiting", FindingState.DISMISSED, "Words that were dismissed")
    assert not any(each in printed("aar").text for each in ("dismissed", "most needs attention"))


def test_a_finding_says_when_the_record_has_changed_under_it(slow_night, desk, run, clock, printed):
    judged(desk, "high-waiting", FindingState.EDITED, "We were slow.")
    assert "has changed" not in printed("aar").text
    run("call house fire @ 90 Quarry Rd", "unit E2")
    clock.advance(minutes=20)
    run("assign E2 2")
    assert printed("aar").has_in_order("We were slow.", "The record has changed")


def test_only_the_author_gives_a_rating(slow_night, desk, printed):
    assert "Performed" not in printed("aar").text
    author(desk, Rated("dispatch", "M", "Too few radios"))
    assert printed("aar").has_in_order("major challenges (M)", "Responder safety Not rated", "Too few radios")


def test_the_improvement_plan_has_each_action_with_owner_and_date(desk, printed):
    changes = (ActionChanged("a", *each) for each in {"owner": "Ames", "due": "2026-05-01"}.items())
    author(desk, ActionOpened("a", 4, "Buy radios", "Ice storm"), *changes)
    pdf = printed("aar")
    assert all(each in pdf.text for each in ("Buy radios", "Carried from Ice storm", "Ames", "1 May", "Overdue"))


def test_long_and_awkward_words_stay_text_and_on_the_page(slow_night, desk, run, printed):
    run(f"agency {'W' * 150}", f"name {'W' * 150}")
    author(desk, Stated("scope", "<b &amp; " + "Q" * 5000), Stated("author", "many names " * 200))
    author(desk, FindingJudged("own 1", FindingState.OWN, "Z" * 6000), Rated("safety", "P", "long " * 2000))
    pdf = printed("aar")
    assert pdf.stays_in_margins()
    assert ("<b &amp;" in pdf.text, pdf.text.count("Q"), pdf.text.count("Z")) == (True, 5000, 12000)


def test_the_public_map_has_no_medical_calls(desk, run):
    run("call chest pain @ 41.500, -88.000", "call wires down @ 41.510, -88.010", "call tree @ 41.520, -88.020")
    (shown,), (alone,) = (
        [each for each in built(desk, public=public).blocks if isinstance(each, Figure) and "Where" in each.heading]
        for public in (False, True)
    )
    assert "3 of 3 calls" in shown.caption
    assert "2 of 3 calls" in alone.caption


def test_a_call_placed_in_another_state_does_not_shrink_the_map(run, printed):
    run(*(f"call lock out @ 41.5{n}0, -88.000" for n in range(8)), "call lock out @ 30.000, -100.000")
    assert printed("aar").has_in_order("8 of 9 calls", "1 far from the rest")


def test_the_stamp_is_whole_at_the_foot_of_every_page(slow_night, desk):

    stamp = "Times are America/Argentina/Buenos_Aires · " + "journal 0123456789abcdef " * 4
    data = write_pdf(msgspec.structs.replace(built(desk), stamp=stamp), lambda _: None)
    with pypdfium2.PdfDocument(data) as pdf:
        assert all(stamp.strip() in page.get_textpage().get_text_bounded(0, 24, 612, 44) for page in pdf)


def test_an_agency_can_rename_or_drop_any_part(slow_night, override, printed):
    override("aar", 'sections.cover.on = false\nsections.response.on = false\nsections.worst.heading = "Fix first"')
    pdf = printed("aar")
    assert "Fix first" in pdf.pages[0]
    assert "Unit workload" not in pdf.text


def test_columns_for_a_chart_are_refused(override, printed):
    override("aar", "sections.map.columns.x.blank = true")
    with pytest.raises(Refusal, match="not a table"):
        printed("aar")


def test_the_drill_fills_every_section_and_column(drill, override, printed, monkeypatch):
    make_row, sections = sheet.make_row, load_layout("aar").sections

    def checked(section, fields, item, name):
        assert {name for name, column in section.columns.items() if not column.blank} <= set(fields)
        return make_row(section, fields, item, name)

    monkeypatch.setattr(sheet, "make_row", checked)
    every_column = [f"sections.{name}.order = {json.dumps(list(each.columns))}" for name, each in sections.items()]
    in_place = [f"sections.{name}.appendix_over = 1000" for name in sections]
    override("aar", "\n".join(every_column + in_place))
    pdf = printed("aar", desk=drill)
    headings = {name: each.heading for name, each in sections.items() if each.heading}
    assert pdf.has_in_order(*(heading for name, heading in headings.items() if name not in NOT_IN_THE_DRILL))
    assert pdf.stays_in_margins()


def test_no_heading_ends_a_page_wherever_the_pages_break(drill, override, printed):
    headings = (*filter(None, (each.heading for each in load_layout("aar").sections.values())), "Strengths", "rated.")
    for size in (7, 9, 10, 11, 12, 14):
        override("aar", f"text_size = {size}")
        pages = printed("aar", desk=drill).pages
        assert not any(page.partition(" Laid out after HSEEP")[0].endswith(headings) for page in pages)
