"""Lines as a chief types them. Each file in lines/ sets up a board, and then gives lines with what they mean."""

from pathlib import Path

import pytest

from stormdesk.model.errors import Refusal

NOTHING = "nothing"  # it may be asked about, refused or kept as a note, but it changes no status


def cases():
    for path in sorted(Path(__file__).with_name("lines").glob("*.txt")):
        rows = [row for row in path.read_text(encoding="utf-8").splitlines() if row and not row.startswith("# ")]
        board = tuple(line for row in rows if row.startswith("> ") for line in row[2:].split(" | "))
        for row in rows:
            if not row.startswith("> "):
                typed, means = row.split(" => ")
                yield pytest.param(board, typed, means, id=f"{path.stem}: {typed}")


@pytest.mark.parametrize(("board", "typed", "means"), list(cases()))
def test_a_line_means_what_a_chief_would_mean(board, typed, means, board_of, meaning):
    desk = board_of(board)
    read = meaning(desk, typed)
    if means != NOTHING:
        assert read.casefold() == means.casefold()
        if read[0] not in "?!":
            assert desk.preview(typed).message
    elif read[0] not in "?!" and not all(part.startswith(("note ", "news ")) for part in read.split(" | ")):
        with pytest.raises(Refusal):
            desk.preview(typed)
