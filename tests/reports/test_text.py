import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.reports.document import Text
from stormdesk.reports.pdf.fonts import REGULAR, printable
from stormdesk.reports.pdf.lines import piece_width, set_cell

READERS = {"pdfium": lambda pdf: pdf.text, "pdftotext": lambda pdf: pdf.extracted()}
both_readers = pytest.mark.parametrize("read", READERS.values(), ids=READERS)
both_papers = pytest.mark.parametrize("paper", ["letter", "a4"])


def long_note(length):
    stems = ("limb", "transformer", "on", "driveway", "re-energized", "a", "neighbor's")
    return " ".join(f"{stems[n % len(stems)]}{n}" for n in range(length))[:length].strip()


@both_readers
@both_papers
def test_every_word_of_the_awkward_samples_is_printed(samples, open_desk, printed, read, paper):
    desk = open_desk("drill", drill=True)
    lines = (samples / "typed" / "printing.txt").read_text(encoding="utf-8").splitlines()
    for line in lines:
        desk.do(line)
    typed = {word for line in lines for word in line.split()[1:]} - {"@", ";"}
    assert typed - set(read(printed(desk=desk, paper=paper)).split()) == set()


@both_readers
@both_papers
@pytest.mark.parametrize("length", [5_000, 30_000])
def test_every_word_of_a_long_note_is_printed_in_order(open_desk, printed, read, paper, length):
    desk, words = open_desk("drill", drill=True), long_note(length).split()
    desk.do("call tree down @ 3 Ash Way")
    for start in range(0, len(words), 600):
        desk.do(f"note 1 {' '.join(words[start : start + 600])}")
    wanted = set(words)
    assert [word for word in read(printed(desk=desk, paper=paper)).split() if word in wanted] == words


@pytest.mark.parametrize("kind", ["worksheet", "handover"])
@pytest.mark.parametrize("text", ["<north wall>", "<i loose", "R&D &amp; &#65;", r"(a\b) 50%s {x}", "</para>"])
def test_what_looks_like_markup_is_printed_as_typed(run, printed, kind, text):
    run(f"agency {text}", f"call wires down ; {text}", f"log {text}")
    run(f"correct 1 nature {text}", f"correct 1 address {text}")
    assert printed(kind).pages[0].count(text) >= 5


@both_readers
def test_accented_greek_and_cyrillic_letters_are_printed(run, printed, read):
    run("call lock out @ 4 Đường Huệ ; Żółć Ελένη Жанна Jose\u0301")
    assert {"Đường", "Huệ", "Żółć", "Ελένη", "Жанна", "José"} <= set(read(printed()).split())


def test_a_character_the_font_lacks_is_shown_as_its_code(run, printed):
    run("agency 中 Fire", "call lock out @ 4 Ash Way ; gate 中 is \U0001f525 hot")
    assert printed().has_in_order("[U+4E2D] Fire", "gate [U+4E2D] is [U+1F525] hot")


def test_every_font_is_embedded(run, printed):
    run("call lock out @ 4 Ash Way")
    fonts = re.findall(rb"/BaseFont /(\S+)", printed().path.read_bytes())
    assert fonts
    assert all(b"+SourceSansPro" in font for font in fonts)


@pytest.mark.parametrize("kind", ["worksheet", "handover"])
def test_an_unbroken_word_wraps_inside_the_page_and_loses_no_letter(run, printed, kind):
    run(f"call {'Q' * 150} @ {'Z' * 150} ; {'X' * 900}", f"agency {'W' * 150}", f"name {'W' * 150}")
    pdf = printed(kind)
    assert pdf.stays_in_margins()
    assert pdf.text.count("X") == 900
    assert pdf.text.count("Z") >= 150


def test_a_word_a_little_too_wide_is_made_smaller_and_not_broken():
    ((piece,),) = set_cell([Text("investigation")], 0, 42, 9)
    assert piece.text == "investigation"
    assert piece.size < 9


def test_a_word_much_too_wide_is_broken_after_a_slash():
    lines = set_cell([Text("DIZZY/FAINTING/WEAKNESS")], 0, 50, 9)
    assert [line[0].text for line in lines] == ["DIZZY/", "FAINTING/", "WEAKNESS"]


def test_a_new_line_in_a_note_is_kept():
    assert [line[0].text for line in set_cell([Text("one\r\ntwo\tthree")], 0, 200, 9)] == ["one", "two three"]


@given(st.text(), st.floats(20, 300))
def test_any_text_is_set_whole_and_within_its_width(text, width):
    pieces = [piece for line in set_cell([Text(text)], 0, width, 9) for piece in line]
    assert all(piece_width(piece) <= width + 0.01 for piece in pieces)
    wanted = "".join(printable(word, REGULAR) for word in text.split())
    assert "".join(piece.text for piece in pieces).replace(" ", "") == wanted
