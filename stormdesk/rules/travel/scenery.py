"""What a map shows besides its roads, so that a person can tell where they are: water, railways and towns."""

from msgspec import Struct

from stormdesk.model.region.places import Point

WATER = "water"  # an area; each part is a closed ring, and a ring inside another is an island
SHORE = "shore"  # the edge of water whose extent is not known
RIVER = "river"
STREAM = "stream"  # also a canal or a named ditch
RAILWAY = "railway"
BOUNDARY = "boundary"  # a county line
TOWN = "town"  # one part, of one point
VILLAGE = "village"  # the same, for a hamlet or a neighborhood, which is named only when the map is close
HOSPITAL = "hospital"  # one point. It is never drawn, and is kept so that Set-up can offer it with no network.


class Feature(Struct, frozen=True):
    """One thing of the scenery. A kind that this release does not know is kept, and is not drawn."""

    kind: str
    name: str
    parts: tuple[tuple[Point, ...], ...]
    tags: tuple[tuple[str, str], ...] = ()  # what else the map says of it
