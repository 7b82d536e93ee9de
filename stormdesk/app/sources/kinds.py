"""The registry of the kinds of source. A kind's reader is imported only when a source of that kind is used."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from msgspec import Struct

from stormdesk.model.sources.facts import CRS, FOLDER, MAILBOX, WEB

if TYPE_CHECKING:
    from stormdesk.app.sources.reader import Reader


class Option(Struct, frozen=True):
    """A setting that only one kind has. It is text, kept in `SourceSettings.options`."""

    key: str
    label: str
    hint: str = ""


class SourceKind(Struct, frozen=True, kw_only=True):
    """One kind of source, and what its form asks for."""

    title: str  # in the list of kinds
    noun: str  # the usual name of such a source
    reader: str  # "module:Class"
    address_label: str
    address_hint: str = ""
    default_address: str = ""
    schemes: tuple[str, ...] = ("https", "http")  # of its address; none for a path
    path_has: str = ""  # what in a URL's path tells `watch` that it is of this kind, and not just a web address
    options: tuple[Option, ...] = ()
    brings_calls: bool = True
    lists_calls: bool = False  # it is a list of CAD's calls, which can be filtered, and which a call can leave
    has_senders: bool = False
    has_password: bool = False

    @property
    def reader_type(self) -> "type[Reader]":
        reader_type: type[Reader] = resolve_name(self.reader)
        return reader_type


_COORDINATES = Option(CRS, "Coordinate system", "only for State Plane X and Y: its name or EPSG code")

KINDS = {
    FOLDER: SourceKind(
        title="File or folder",
        noun="CAD feed",
        reader="stormdesk.app.sources.folder:FolderReader",
        address_label="File or folder",
        schemes=(),
        options=(_COORDINATES,),
        lists_calls=True,
    ),
    MAILBOX: SourceKind(
        title="Mailbox",
        noun="Mailbox",
        reader="stormdesk.app.sources.mailbox:MailboxReader",
        address_label="Mail server",
        address_hint="imap.example.org, or imap.example.org/Pages for a folder",
        schemes=("imaps", "imap"),
        has_senders=True,
        has_password=True,
    ),
    WEB: SourceKind(
        title="Web address",
        noun="Web feed",
        reader="stormdesk.app.sources.web:WebReader",
        address_label="Web address",
        address_hint="of JSON, GeoJSON, XML, RSS, CSV or an ArcGIS layer",
        options=(_COORDINATES,),
        lists_calls=True,
        has_password=True,
    ),
    "weather": SourceKind(
        title="Weather warnings",
        noun="Weather",
        reader="stormdesk.app.sources.weather:WeatherReader",
        address_label="Service address",
        default_address="https://api.weather.gov",
        path_has="/alerts",
        options=(Option("area", "Counties for weather", "Such as Camden County, MO. Empty finds it from the map."),),
        brings_calls=False,
    ),
}
