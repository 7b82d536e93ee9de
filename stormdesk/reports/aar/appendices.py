"""Moving long tables out of the reader's way."""

from string import ascii_uppercase

from msgspec.structs import replace

from stormdesk.reports.document import Block, Chapter, DocumentTable, NewPage, Passage, quiet


class Appendices:
    """The long tables of the chapters so far, each under its letter."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._count = 0

    def take_from(self, chapter: list[Block]) -> list[Block]:
        """The chapter without its long tables, and with a line that says where they are."""
        title = next((block.heading for block in chapter if isinstance(block, Chapter)), "")
        kept: list[Block] = []
        moved = []
        for block in chapter:
            if isinstance(block, DocumentTable) and block.long:
                if kept and isinstance(kept[-1], NewPage):  # the table's own page break goes with it
                    self.blocks.append(kept.pop())
                moved.append(self._add(block, block.heading or title))
            else:
                kept.append(block)
        if all(isinstance(block, Chapter | NewPage) for block in kept):
            return []
        if moved:
            kept.append(Passage(texts=[quiet(f"See also {'; '.join(moved)}.")]))
        return kept

    def _add(self, table: DocumentTable, title: str) -> str:
        """Gives the appendix's heading."""
        rounds, place = divmod(self._count, len(ascii_uppercase))
        self._count += 1
        heading = f"Appendix {ascii_uppercase[place] * (rounds + 1)}: {title}"
        self.blocks += [Chapter(heading), replace(table, heading="")]
        return heading
