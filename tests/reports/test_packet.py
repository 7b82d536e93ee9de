"""The night's packet."""

import zipfile
from pathlib import Path

import pytest

from stormdesk.app.reporting.packet import write_packet
from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.reports.kinds import REPORTS, Form, Report
from stormdesk.storage.journal.digest import confirm
from tests.reports.conftest import Printed


def names_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def words_in(path):
    if path.suffix == ".pdf":
        return Printed(path).text
    if path.suffix in (".docx", ".xlsx"):
        with zipfile.ZipFile(path) as file:
            return " ".join(file.read(name).decode() for name in file.namelist() if name.endswith(".xml"))
    return path.read_text(encoding="utf-8")


def test_the_index_names_every_file_what_was_left_out_and_the_digest(desk, run, tmp_path):
    run("unit E1 engine", "call wires down @ 12 Oak St", "assign E1 1")
    fractions = []
    packet = write_packet(desk, out := tmp_path / "new" / "packet", progress=fractions.append)
    index = Printed(out / "index.pdf")
    assert names_in(out) == sorted(packet.names)
    assert {"worksheet.pdf", "ics309.pdf", "aar.docx", "data.xlsx", "tables/calls.csv"} <= set(packet.names)
    assert not {"run.pdf", "sitrep.pdf", "ics213rr.pdf", "tables/patients.csv"} & set(packet.names)
    assert index.has_in_order(*packet.names[1:], "Left out", "Situation report No multiple-victim", "Patients")
    digest = packet.stamp.split()[-1]
    assert confirm(desk.journal, digest) and digest in index.text and digest in Printed(out / "aar.pdf").text
    assert [round(each, 9) for each in fractions] == sorted(round(each, 9) for each in fractions)


def test_an_empty_night_has_no_report(desk, tmp_path):
    names = write_packet(desk, tmp_path / "packet").names
    assert [name for name in names if name.endswith(".pdf")] == ["index.pdf"]


def test_a_report_that_is_added_to_the_registry_comes_in_by_itself(desk, tmp_path, monkeypatch):
    monkeypatch.setitem(REPORTS, "ics309", Report(title="Another", filled=Form("ics.communications.build")))
    assert "ics309.pdf" in write_packet(desk, tmp_path / "packet").names


def test_nothing_private_is_in_the_public_folder(desk, run, crash, tmp_path):
    run("call chest pain @ 61 Zqfox Way ; zqnote", "correct 1 caller Zqcaller", "identify T7 Zqann Lee, 34")
    run("request a bed for Zqann", "inquiry Zqann Lee ; Zqbrother ; 555-0142", "reached ; Zqnurse")
    write_packet(desk, out := tmp_path / "packet", with_public=True)
    assert "Zqfox" in words_in(out / "worksheet.pdf") and "public/" in words_in(out / "index.pdf")
    assert "ics213rr.pdf" in names_in(out / "public")
    for name in names_in(out / "public"):
        assert "zq" not in words_in(out / "public" / name).lower(), name


@pytest.mark.parametrize("when", [0, 0.5, 1])
@pytest.mark.parametrize("existed", [False, True])
def test_a_stopped_packet_leaves_the_folder_as_it_was(desk, tmp_path, when, existed):
    def stop(fraction):
        if fraction >= when:
            raise Stopped

    out = tmp_path / "packet"
    if existed:
        out.mkdir()
    with pytest.raises(Stopped):
        write_packet(desk, out, progress=stop)
    assert out.exists() == existed and not list(out.glob("*"))


def test_a_report_that_fails_leaves_no_packet(desk, run, override, tmp_path):
    run("call wires down @ 12 Oak St")
    override("ics214", "text_size = 40")
    with pytest.raises(Refusal, match=r"ics214\.toml"):
        write_packet(desk, tmp_path / "packet")
    assert not (tmp_path / "packet").exists()


def test_no_file_is_replaced_even_one_that_appears_meanwhile(desk, tmp_path):
    out = tmp_path / "packet"
    with pytest.raises(Refusal, match="has appeared"):
        write_packet(desk, out, progress=lambda _: (out / "index.pdf").write_text("mine"))
    with pytest.raises(Refusal, match="has files in it"):
        write_packet(desk, out)
    with pytest.raises(Refusal, match="is a file"):
        write_packet(desk, out / "index.pdf")
    assert [path.name for path in out.iterdir()] == ["index.pdf"] and (out / "index.pdf").read_text() == "mine"


def test_the_command_line_can_write_the_public_version_alone(desk, run, tmp_path, capsys, monkeypatch):
    run("call chest pain @ 61 Zqfox Way")
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    assert main(["packet", str(desk.path), "-o", ".", "--public"]) == 0
    assert "Public version" in capsys.readouterr().out
    assert not Path("public").exists() and "Zqfox" not in words_in(Path("tables/calls.csv"))
