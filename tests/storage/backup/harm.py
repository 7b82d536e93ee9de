"""Real harm to real files."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager, suppress

import pytest

from stormdesk.cli.main import main

PAGE = 4096
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file be removed")


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.execute("PRAGMA secure_delete = ON")
        return db.execute(statement).fetchall()


def hashes(path):
    return {name for [name] in sql(path, "SELECT hash FROM entries")}


def overwrite(path, at, data):
    with path.open("r+b") as file:
        file.seek(at)
        file.write(data)


def page_of(path, words):
    return path.read_bytes().rindex(words) // PAGE * PAGE


def _index_page(path):
    return (sql(path, "SELECT rootpage FROM sqlite_master WHERE name LIKE '%autoindex_entries%'")[0][0] - 1) * PAGE


HARMS = {
    "altered": lambda path: overwrite(path, path.read_bytes().rindex(b"early 20."), b"EARLY"),
    "missing": lambda path: sql(path, "DELETE FROM entries WHERE CAST(body AS TEXT) LIKE '%early 20.%'"),
    "no opening": lambda path: sql(path, "DELETE FROM entries WHERE position = 1"),
    "page": lambda path: overwrite(path, page_of(path, b"early 20."), b"\xa5" * PAGE),
    "page's list": lambda path: overwrite(path, page_of(path, b"late 20."), bytes(24)),
    "index": lambda path: overwrite(path, _index_page(path), b"\xa5" * PAGE),
    "header": lambda path: overwrite(path, 0, bytes(100)),
    "first pages": lambda path: overwrite(path, 0, bytes(PAGE * 3)),
    "truncated": lambda path: os.truncate(path, path.stat().st_size - PAGE - 100),
    "emptied": lambda path: os.truncate(path, 0),
}


def remark(desk, word, count=40):
    for n in range(count):
        desk.do(f"log {word} {n}.")


@pytest.fixture
def stormdesk(capsys, monkeypatch, tmp_path):
    def run(*arguments, typed=""):
        (lines := tmp_path / "typed.txt").write_text(typed)
        with lines.open() as stdin:
            monkeypatch.setattr(sys, "stdin", stdin)
            return main([str(each) for each in arguments]), "".join(capsys.readouterr())

    return run


@contextmanager
def locked(path, how="EXCLUSIVE"):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.execute(f"BEGIN {how}")
        yield


@pytest.fixture
def small_disk(tmp_path):
    (folder := tmp_path / "stick").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("a small disk cannot be mounted here")
    yield folder
    subprocess.run(["umount", "-l", folder], check=True)


def fill(folder):
    with suppress(OSError), (folder / "filler").open("wb", buffering=0) as file:
        while True:
            file.write(bytes(PAGE))
