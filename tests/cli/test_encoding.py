import io
import os
import subprocess
import sys

import pytest

from stormdesk.cli import encoding
from stormdesk.cli.encoding import CodePages, codec_of, decoded, input_encodings

AMERICAN = CodePages("cp1252", "cp437")
NAMES = "José|JOSÉ|Peña|MUÑOZ|García|González|Ramón|Raúl|Müller|Zoë|Björn|Côte St|François|Émile|Hélène|Malmö|Bogotá"
TYPESET = [
    "can’t breathe",
    "O’Brien",
    "says “help” twice",
    "wires – arcing",
    "tree—wires",
    "102°",
    "12\xa0Oak St",
    "so…",
]


def program(*arguments, typed=b"", chosen=""):
    command = [sys.executable, "-m", "stormdesk", *map(str, arguments)]
    return subprocess.run(command, input=typed, capture_output=True, env=os.environ | {"STORMDESK_ENCODING": chosen})


@pytest.mark.parametrize("pages", [AMERICAN, CodePages("cp1252", "cp850"), CodePages()])
def test_a_name_is_read_rightly_from_the_console_or_from_an_editors_file(pages):
    for name in NAMES.split("|"):
        line = f"log caller is {name} at the door"
        for sent in ("utf-8", "cp1252", pages.console or "cp437"):
            assert decoded(line.encode(sent), input_encodings("", pages)) == line, sent


@pytest.mark.parametrize("pages", [AMERICAN, CodePages()])
@pytest.mark.parametrize("line", TYPESET)
def test_an_editors_punctuation_is_not_taken_for_the_consoles_letters(line, pages):
    assert decoded(line.encode("cp1252"), input_encodings("", pages)) == line


@pytest.mark.parametrize("sent", ["cp1251", "cp866"])
def test_the_computers_own_code_pages_are_the_ones_tried(sent):
    line = "log пожар на улице Мира"
    assert decoded(line.encode(sent), input_encodings("", CodePages("cp1251", "cp866"))) == line


def test_a_named_encoding_settles_what_reads_well_either_way():
    assert decoded("Straße".encode("cp850"), input_encodings("cp850", AMERICAN)) == "Straße"


def test_a_code_page_is_known_by_its_number():
    assert [codec_of(number) for number in (437, 65001, 99999)] == ["cp437", "utf-8", ""]


def test_what_a_code_page_lacks_is_written_plainly_or_by_number(monkeypatch):
    monkeypatch.setenv("STORMDESK_ENCODING", "cp437")
    for name in ("stderr", "stdout"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(written := io.BytesIO()))
    encoding.set_up_output()
    print("José – Dvořák… 王", end="", flush=True)
    assert written.getvalue().decode("cp437") == "José - Dvorák... \\u738b"


def test_a_name_piped_from_a_console_is_logged_as_it_was_typed(desk):
    assert program("do", desk.path, typed="call tree down @ 5 San José Rd\r\n".encode("cp437")).returncode == 0
    desk.catch_up()
    assert [call.address for call in desk.op.calls.values()] == ["5 San José Rd"]


def test_an_encoding_that_does_not_exist_is_named_and_nothing_is_done(desk):
    done = program("do", desk.path, typed=b"call tree down @ 1 Elm St\n", chosen="dos")
    desk.catch_up()
    assert done.returncode == 1 and b"STORMDESK_ENCODING is 'dos'" in done.stderr and not desk.op.calls


def test_the_program_answers_in_the_encoding_that_its_reader_uses(desk):
    desk.do("call tree down @ 5 San José Rd")
    for chosen in ("cp437", "utf-8"):
        assert "5 San José Rd" in program("show", "calls", desk.path, chosen=chosen).stdout.decode(chosen)
