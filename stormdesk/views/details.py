"""The text of a detail pane as plain data: paragraphs and tables, made of toned words and links."""

from collections.abc import Iterable

from msgspec import Struct

from stormdesk.views.actions import Action, Jump

SECTION_GAP = 5  # pixels above a heading


class Span(Struct, frozen=True):
    """A run of words in one tone. The tones are listed in `views.rows`."""

    text: str
    tone: str = "text"
    bold: bool = False


class Labeled(Struct, frozen=True):
    """A value after its name. The two are kept on one line."""

    name: str
    text: str


Piece = Span | Labeled | Action | Jump  # an Action or a Jump is shown as a link


class Paragraph(Struct, frozen=True):
    """A paragraph of words and links. One with no pieces is not shown."""

    pieces: tuple[Piece, ...]
    gap: int = 0  # pixels above it
    large: bool = False
    anchor: str = ""  # a name that the pane can scroll to
    spaced: bool = True  # a space is put between each piece and the next

    @property
    def separator(self) -> str:
        return " " if self.spaced else ""


class Grid(Struct, frozen=True):
    """A small table. The last cell of a short row takes the rest of the width."""

    rows: tuple[tuple[Span, ...], ...]


Block = Paragraph | Grid


def dim(text: str) -> Span:
    return Span(text, "dim")


def bold(text: str, tone: str = "text") -> Span:
    return Span(text, tone, bold=True)


def paragraph(*pieces: Piece | None, gap: int = 0, large: bool = False, anchor: str = "") -> Paragraph:
    """A paragraph of those pieces that have something to say."""
    kept = tuple(piece for piece in pieces if piece and _words(piece))
    return Paragraph(kept, gap, large, anchor)


def heading(text: str, tone: str = "text") -> Paragraph:
    return paragraph(bold(text, tone), gap=SECTION_GAP)


def plain_text(blocks: Iterable[Block]) -> str:
    """The words alone, with a line for each paragraph and each row of a table."""
    lines = []
    for block in blocks:
        if isinstance(block, Grid):
            lines += [" ".join(map(_words, row)).strip() for row in block.rows]
        elif block.pieces:
            lines.append(block.separator.join(map(_words, block.pieces)))
    return "\n".join(lines)


def _words(piece: Piece) -> str:
    if isinstance(piece, Span):
        return piece.text
    if isinstance(piece, Labeled):
        if not piece.text:
            return ""
        return f"{piece.name} {piece.text}"
    return piece.label
