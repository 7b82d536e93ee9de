"""What is known of particular systems' exports, where their headers alone would mislead."""

import re
from collections.abc import Callable, Mapping, Sequence

from stormdesk.importers.calls.fields import cad_words, own_words
from stormdesk.importers.tables.columns import ColumnSample
from stormdesk.importers.tables.header_names import squashed

_NEW_WORLD = {"CallId", "CallNumber", "CreateDateTime"}
_SOCRATA = {"sid", "id", "position", "created_at", "created_meta", "updated_at", "updated_meta", "meta"}
_MAP_EDITS = {"createduser": "createddate", "creator": "creationdate"}  # who drew the map's point, and when
_NFIRS_COLUMNS = {"fdid", "expno", "exposure", "exposurenumber", "incino", "mutlaid", "propuse"}


def vendor_columns(columns: Mapping[str, ColumnSample]) -> dict[str, str]:
    """The columns of a Tyler New World export, where "" means that a field has none.

    It numbers a call three ways. Crews go by the incident number, which may come only in a later update. Each agency
    on the call also has its own time of closing, which does not end the call.
    """
    if not columns.keys() >= _NEW_WORLD:
        return {}

    def filled(ending: str) -> str:
        return next((header for header in columns if header.endswith(ending) and columns[header].values), "")

    known = {
        "key": "CallId",
        "id": filled("Incident.Number") or "CallNumber",
        "received": "CreateDateTime",
        "place": filled("CommonName"),
        "closed": "CloseDateTime" if "CloseDateTime" in columns else "",
    }
    for field, ending in (("nature", "CallType"), ("address", "FullAddress")):
        if filled(ending):
            known[field] = filled(ending)
    return known


def bookkeeping_columns(headers: Sequence[str]) -> set[str]:
    """The columns that a data portal adds to say when it stored a row, and under what number."""
    found = {header for header in headers if header.startswith(":")}
    if _SOCRATA.issubset(headers):
        found |= _SOCRATA
    keys = set(map(squashed, headers))
    edit_dates = {date for editor, date in _MAP_EDITS.items() if editor in keys}
    return found | {header for header in headers if squashed(header) in edit_dates}


def type_decoder(header: str, headers: Sequence[str]) -> Callable[[str], str]:
    """What puts the codes under this header into words, if the file shows whose codes they are."""
    if "pulsepoint" in squashed(header):
        return _pulsepoint_type
    is_nfirs = "nfirs" in squashed(header) or any("".join(own_words(other)) in _NFIRS_COLUMNS for other in headers)
    if is_nfirs:
        return _nfirs_type
    return str


def _pulsepoint_type(code: str) -> str:
    return cad_words().pulsepoint.get(code, code)


def _nfirs_type(code: str) -> str:
    if not re.fullmatch(r"[1-9][0-9]{2,3}", code):  # a fourth digit is an agency's own refinement
        return code
    types = cad_words().nfirs
    words = types.get(code[:3]) or types.get(code[:2]) or types[code[0]]
    return f"{words} ({code})"
