"""Parting a URL's secrets from what may be written in the journal and shown."""

import re
from urllib.parse import SplitResult, unquote, urlsplit

from stormdesk.app.sources.reader import Access
from stormdesk.model.errors import Refusal

HIDDEN = "***"
# A token can go by any name, so only the values of these parameters are shown.
_PLAIN_PARAMETERS = """
    f format output type where outfields outsr orderbyfields returngeometry resultrecordcount resultoffset layer
    $where $order $limit $select $offset limit order sort service version request typename typenames outputformat
    status area zone point
"""
_LONG_RUN = re.compile(r"[A-Za-z0-9]{16,}")
_LONGEST_WORD = 20
_DASHED_KEY = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-", re.IGNORECASE)


def is_url(text: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+]+://", text) is not None


def parts_of(url: str) -> SplitResult:
    """A refusal never repeats the URL, which may have a password in it."""
    advice = "In a password, write / as %2F, ? as %3F and # as %23."
    try:
        parts = urlsplit(url)
        has_host = parts.hostname and parts.port != 0
    except ValueError:
        raise Refusal(f"That address cannot be read: check its host and port. {advice}") from None
    if not has_host:
        raise Refusal("That address names no host.")
    return parts


def parted(url: str, password: str = "") -> tuple[str, Access]:
    """The URL as it may be shown, and what it takes to reach it."""
    parts = parts_of(url)
    login, _, host = parts.netloc.rpartition("@")
    user, _, password_in_url = login.partition(":")
    password = unquote(password_in_url) or password
    shown_host = host
    if user:
        is_token = parts.scheme.startswith("http") and (not password or _is_token(user))
        shown_host = f"{HIDDEN if is_token else user}@{host}"
        host = f"{user}@{host}"
    whole = parts._replace(netloc=host, fragment="")
    shown = whole._replace(netloc=shown_host, query=_shown_query(parts.query))
    if parts.scheme.startswith("http"):
        shown = shown._replace(path=_shown_path(parts.path))
    return shown.geturl(), Access(whole.geturl(), password)


def server_and_user(url: str) -> tuple[str, str]:
    """The two as a form shows them."""
    scheme, separator, rest = url.partition("://")
    authority, slash, path = rest.partition("/")
    user, _, host = authority.rpartition("@")
    return f"{scheme}{separator}{host}{slash}{path}", unquote(user)


def scrubbed(text: str, access: Access) -> str:
    """The text without any secret that a server or a library may have repeated in it."""
    secrets = {access.password}
    if is_url(access.address):
        shown, _ = parted(access.address, access.password)
        text = text.replace(access.address, shown)
        hidden = set(_pieces(access.address)) - set(_pieces(shown))
        secrets |= {piece for piece in (*hidden, *map(unquote, hidden)) if len(piece) > 3}
    for secret in sorted(filter(None, secrets), key=len, reverse=True):
        text = re.sub(rf"(?<![A-Za-z0-9]){re.escape(secret)}(?![A-Za-z0-9])", HIDDEN, text)
    return text


def _pieces(url: str) -> list[str]:
    return re.split(r"[/?&=@]", url)


def _shown_query(query: str) -> str:
    shown = []
    for parameter in filter(None, query.split("&")):
        name, equals, _ = parameter.partition("=")
        if unquote(name).lower() in _PLAIN_PARAMETERS.split():
            shown.append(parameter)
        elif equals and not _is_token(name):
            shown.append(f"{name}={HIDDEN}")
        else:
            shown.append(HIDDEN)
    return "&".join(shown)


def _shown_path(path: str) -> str:
    if "/rest/services/" in path.lower():
        return path  # ArcGIS puts an organization's public id in the path, and a token only in the query
    return "/".join(HIDDEN if _is_token(segment) else segment for segment in path.split("/"))


def _is_token(text: str) -> bool:
    """Whether it looks more like a key than a name."""
    if _DASHED_KEY.search(text):
        return True
    for run in _LONG_RUN.findall(text):
        if len(run) > 2 * _LONGEST_WORD or not _reads_as_words(run):
            return True
    mixed_pieces = [piece for piece in re.split(r"[-_.]", text) if piece.isalnum() and not _reads_as_words(piece)]
    return sum(len(piece) for piece in mixed_pieces if not piece.isdecimal()) >= 10


def _reads_as_words(run: str) -> bool:
    """Such as activeincidents, ActiveCADCalls or Calls2026."""
    words = re.findall(r"[A-Z]?[a-z]{2,}|[A-Z]{2,}(?![a-z])|\d{1,4}$", run)
    return "".join(words) == run and all(len(word) <= _LONGEST_WORD for word in words)
