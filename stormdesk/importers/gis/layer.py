"""A layer: rows that are read one at a time, each with its cells and perhaps a shape."""

from collections.abc import Callable, Iterator, Sequence

from msgspec import Struct

from stormdesk.importers.gis.shapes import Shape


class LayerRow(Struct, gc=False):
    """One row of a layer."""

    line: int  # in a text file; otherwise its place among the features, from 1
    cells: Sequence[str]  # one for each header
    shape: Shape = ()
    fault: str = ""  # why it could not be read


class Layer(Struct, frozen=True):
    """A table that may be too large to hold."""

    name: str
    headers: Sequence[str]
    # It reads from the start each time, and is given a function to tell the fraction done.
    rows: Callable[[Callable[[float], None]], Iterator[LayerRow]]
    system: str = ""  # the coordinate system that the file states, as a code or a definition
    warnings: tuple[str, ...] = ()
