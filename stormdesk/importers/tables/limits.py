"""The limits that keep the time and memory spent on any file in bounds. The manual states them."""

from stormdesk.model.errors import Refusal

MOST_BYTES = 200_000_000
MOST_COLUMNS = 2000
LONGEST_CELL = 500_000  # characters
MOST_TAGS = 5_000_000
MOST_OPEN_TAGS = 10_000  # in a web page, where many are never closed
MOST_TABLES = 2000  # in one web page
DEEPEST_NESTING = 40  # of XML elements, or JSON objects
MOST_CELLS_ADDED = 5_000_000  # that the file does not spell out: those that pad a short row, or that a span covers


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise Refusal(f"it is over the limit of {MOST_COLUMNS:,} columns")


def check_cells_added(cells: int) -> None:
    """A small file can describe a vast table that is nearly all blank."""
    if cells > MOST_CELLS_ADDED:
        raise Refusal(f"its rows are so unlike that they leave over {MOST_CELLS_ADDED:,} cells to fill in")
