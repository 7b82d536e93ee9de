import pytest
from PIL import Image

from stormdesk.app import lifecycle
from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Column, Document, DocumentTable, Passage, TableRow, Text
from stormdesk.reports.pdf.fonts import register_fonts
from stormdesk.reports.pdf.paginate import paginate

FORMS = [("worksheet", False), ("worksheet", True), ("handover", False)]
LETTER, A4 = [612, 792], [595, 842]


def busy(desk, calls=45):
    for n in range(calls):
        desk.do(f"call wires down @ {n + 1}00 Birch Rd ; by the gate")
    return desk


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize(("kind", "blank"), FORMS)
def test_every_page_has_agency_logo_drill_mark_and_number(open_desk, printed, tmp_path, kind, blank, paper):
    desk = busy(open_desk("night", drill=True))
    Image.new("RGBA", (300, 40), "navy").save(tmp_path / "logo.png")
    lifecycle.configure(desk, agency="Elm Hollow Fire", logo=tmp_path / "logo.png")
    pdf = printed(kind, desk, blank=blank, paper=paper)
    assert len(pdf.pages) > 1
    assert set(pdf.pictures) == {1}
    assert pdf.stays_in_margins()
    for number, page in enumerate(pdf.pages, 1):
        assert all(words in page for words in ("Elm Hollow Fire", "DRILL", f"Page {number} of {len(pdf.pages)}"))


@pytest.mark.parametrize(("kind", "blank"), FORMS)
def test_an_empty_real_operation_prints_and_is_not_marked_as_a_drill(printed, kind, blank):
    pdf = printed(kind, blank=blank)
    assert "Page 1 of" in pdf.text
    assert "DRILL" not in pdf.text


def test_a_damaged_logo_does_not_stop_the_report(desk, printed, monkeypatch):
    monkeypatch.setattr(desk.journal, "blob", lambda _: b"\x89PNG\r\n\x1a\ncut short")
    assert printed().pictures == [0]


def test_the_table_header_is_on_every_page(desk, printed):
    pages = printed(desk=busy(desk)).pages
    assert all("Unit Dispatched En route On scene Clear" in page for page in pages)


def test_a_short_row_is_never_cut(desk, printed):
    assert all(page.count("Birch Rd") == page.count("by the gate") for page in printed(desk=busy(desk)).pages)


def test_a_row_longer_than_a_page_starts_at_once_and_says_whose_it_is_overleaf(run, printed):
    run("call tree down @ 3 Ash Way", *(f"note 1 limb {n}" for n in range(70)))
    first, second = printed().pages
    assert "limb 0" in first
    assert "Call 1, continued" in second
    assert "limb 69" in second


def test_no_heading_is_left_at_the_foot_of_a_page(run, printed):
    run("call tree down @ 3 Ash Way")
    for n in range(34):
        run(f"log remark {n}")
        assert all(("Call and address" in page) == ("3 Ash Way" in page) for page in printed().pages)


@pytest.mark.parametrize(
    ("zone", "size"),
    [
        *((zone, LETTER) for zone in ("America/Chicago", "US/Pacific", "Pacific/Honolulu", "EST5EDT")),
        *((zone, LETTER) for zone in ("America/St_Johns", "America/Mexico_City", "America/Puerto_Rico")),
        *((zone, A4) for zone in ("Europe/Dublin", "America/Sao_Paulo", "Australia/Sydney", "UTC")),
    ],
)
def test_the_paper_is_what_is_usual_in_the_zone(open_desk, printed, zone, size):
    assert sorted(printed(desk=open_desk("there", zone=zone)).sizes[0]) == size


def test_the_paper_asked_for_comes_before_the_set_up_and_that_before_the_zone(run, printed):
    run("paper a4")
    assert sorted(printed().sizes[0]) == A4
    assert sorted(printed(paper="Letter").sizes[0]) == LETTER


def test_an_unknown_paper_is_refused(printed):
    with pytest.raises(Refusal, match="letter or a4"):
        printed(paper="foolscap")


@pytest.mark.parametrize("spare_rows", [0, 2])
def test_a_signature_box_never_has_a_page_to_itself(spare_rows):
    register_fonts()
    columns = [Column(("Words",), 1)]
    for count in range(1, 100):
        log = DocumentTable(
            heading="Log", columns=columns, rows=[TableRow([[Text("row")]])] * count, spare_rows=spare_rows
        )
        blocks = [
            Passage(texts=[Text("line")] * 35),
            log,
            DocumentTable(heading="Signed", columns=columns, spare_rows=1),
        ]
        page = {"paper": "letter", "landscape": False, "text_size": 9, "blocks": blocks}
        document = Document(title="", agency="", logo=None, subject=("", ""), footer="", drill=False, **page)
        last = [piece.text for _, line in paginate(document, lambda _: None).pages[-1].lines for piece in line]
        assert "Signed" in last and "Log" in last
        assert spare_rows or last.count("row") >= min(count, 3)
