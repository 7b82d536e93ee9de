import io

import docx
import pytest

from stormdesk.app.reporting.writing import write_report
from stormdesk.model.errors import Stopped
from stormdesk.reports.document import Column, Document, DocumentTable, Item, Listing, NewPage, Passage, TableRow, Text
from stormdesk.reports.kinds import REPORTS
from stormdesk.reports.word.writer import write_word

FORMS = [(kind, blank) for kind, report in REPORTS.items() for blank in (False, True)[: 1 + report.has_blank]]


def words(part):
    return " ".join(part.element.xpath(".//w:t/text()"))


def document(*blocks, text="Title", stamp=""):
    about = {"logo": b"damaged", "drill": False, "paper": "a4", "landscape": False, "text_size": 9}
    return Document(title=text, agency=text, subject=(text, text), footer=text, blocks=blocks, stamp=stamp, **about)


def written(made):
    return docx.Document(io.BytesIO(write_word(made, lambda _: None)))


@pytest.fixture
def word(desk, tmp_path):
    def report(kind, **options):
        write_report(kind, desk, tmp_path / "report.docx", **options)
        return docx.Document(tmp_path / "report.docx")

    return report


@pytest.mark.parametrize(("kind", "blank"), FORMS)
def test_every_report_has_repeating_header_rows_and_page_numbers(crash, run, word, kind, blank):
    run(
        "request 2 buses", "resource R1 confirmed ; by phone"
    )  # Its notes are the one table of a request that can run on.
    file = word(kind, blank=blank)
    assert file.element.xpath(".//w:tbl/w:tr[1]/w:trPr/w:tblHeader")
    assert file.sections[-1].footer.part.element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    used = set(file.element.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val | .//w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in file.styles}
    assert not file.element.xpath(".//w:tc[not(*[last()][self::w:p])]"), "Word refuses a cell with no last paragraph"


def test_headings_are_real_and_every_chart_is_described(crash, run, word):
    run(*(f"call wires down @ 41.5{n}0, -88.000" for n in range(5)))
    file = word("aar")
    styles = {each.text: each.style.name for each in file.paragraphs}
    assert (styles["What happened"], styles["Timeline"]) == ("Heading 1", "Heading 2")
    descriptions = file.element.xpath(".//wp:docPr/@descr")
    assert len(descriptions) == len(file.inline_shapes) >= 2
    assert all(descriptions)


def test_every_word_of_the_awkward_samples_is_written(samples, run, word):
    lines = (samples / "typed" / "printing.txt").read_text(encoding="utf-8").splitlines()
    run(*lines)
    typed = {each for line in lines for each in line.split()[1:]} - {"@", ";"}
    assert typed <= set(words(word("worksheet")).split())


def test_markup_stays_text_and_a_control_character_is_shown_as_its_code():
    text = "</w:t>&amp; \x00\x1b\ud800\uffff 中"
    table = DocumentTable(
        heading=text, columns=[Column((text, text), 1)], rows=[TableRow([[Text(text)]], [Text(text, label=text)])]
    )
    file = written(document(table, Listing(items=[Item([Text(text)])]), text=text))
    wanted = "</w:t>&amp; [U+0000][U+001B][U+D800][U+FFFF] 中"
    assert words(file).count(wanted) == 7
    assert wanted in words(file.sections[0].header.part)


def test_each_part_has_its_title_and_the_stamp():
    passage = Passage(texts=[Text("x")])
    file = written(document(NewPage("MCI 1"), passage, NewPage("MCI 2"), passage, stamp="journal 12ab"))
    assert ["MCI 2" in words(each.header.part) for each in file.sections] == [False, True]
    assert all("journal 12ab" in words(each.footer.part) for each in file.sections)


def test_a_blank_form_has_rows_to_write_in(word):
    assert len(word("worksheet", blank=True).tables[-1].rows) > 15


def test_it_can_be_stopped_between_rows():
    def stop(_):
        raise Stopped("Stopped.")

    with pytest.raises(Stopped):
        write_word(document(DocumentTable(columns=[Column(("a",), 1)], rows=[TableRow([[Text("b")]])])), stop)
