"""Moving long tables out of the reader's way."""

from string import ascii_uppercase

from msgspec.structs import replace

from stormdesk.reports.document import Block, Chapter, DocumentTable, Figure, NewPage, Passage, quiet


class Appendices:
    """The long tables of the chapters so far, each under its letter."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._count = 0

    def take_from(self, chapter: list[Block]) -> list[Block]:
        """The chapter without its long tables, and with a line that says where they are."""
        title = next((block.heading for block in chapter if isinstance(block, Chapter)), "")
        contents = [block for block in chapter if not isinstance(block, Chapter | NewPage)]
        if contents and all(map(_is_long, contents)):  # Nothing would be left, so the chapter moves whole.
            heading = Chapter(self._next_heading(title))
            self.blocks += [heading if isinstance(block, Chapter) else block for block in chapter]
            return []

        kept: list[Block] = []
        moved = []
        for block in chapter:
            if isinstance(block, DocumentTable) and block.long:
                if kept and isinstance(kept[-1], NewPage):  # the table's own page break goes with it
                    self.blocks.append(kept.pop())
                moved.append(self._next_heading(block.heading or title))
                self.blocks += [Chapter(moved[-1]), replace(block, heading="")]
            else:
                kept.append(block)
        if moved:
            _end_with(kept, f"See also {'; '.join(moved)}.")
        return kept

    def _next_heading(self, title: str) -> str:
        rounds, place = divmod(self._count, len(ascii_uppercase))
        self._count += 1
        return f"Appendix {ascii_uppercase[place] * (rounds + 1)}: {title}"


def _end_with(blocks: list[Block], words: str) -> None:
    """In the last caption if there is one, so that the words are not left alone at the top of a page."""
    last = blocks[-1]
    if isinstance(last, DocumentTable | Figure):
        blocks[-1] = replace(last, caption=f"{last.caption} {words}".strip())
    else:
        blocks.append(Passage(texts=[quiet(words)]))


def _is_long(block: Block) -> bool:
    return isinstance(block, DocumentTable) and block.long
