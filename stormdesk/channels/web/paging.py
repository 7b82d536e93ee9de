"""Finding out whether an answer is one page of a longer list, and where its next page is."""

import json
import re
from collections.abc import Iterator
from typing import Any

import httpx
from lxml import etree
from msgspec import Struct

from stormdesk.channels.web.client import Reply

_NEXT_KEY = re.compile(r"(?:odata)?next(?:page|records)?(?:link|url|uri|href)?")
_TOKEN_KEY = re.compile(r"next(?:page)?(?:token|cursor|offset|key)|continuationtoken")
_MORE_KEY = re.compile(r"has(?:more|next)(?:pages?|results|items|records)?|more(?:results|records)|(?:is)?truncated")
_PAGES_KEY = re.compile(r"(?:total|num|numberof)?pages|pagecount|lastpage")
_PAGE_KEY = re.compile(r"(?:current)?page(?:number)?")
_TOTAL_KEY = re.compile(r"total(?:count|records|results|items|elements|rows|features)?|numbermatched|odatacount")
_PAGE_SIZE_KEY = re.compile(r"(?:items)?perpage|pagesize|limit|size|numberreturned")
_LINK = re.compile(r"https?://|/|\./|[\w./-]*\?")
_NOT_ROWS = ("links", "fields", "columns", "errors", "warnings", "messages")
_WRAPPER_DEPTH = 3

_NEXT_WORDS = re.compile(r"\W*next(?: page)?\W*", re.IGNORECASE)
_PAGE_IN_A_PATH = re.compile(r"(?:/page)?[/_-]?\d*(?:\.html?)?/?$")
_PAGED_BY_A_FORM = re.compile(r"__doPostBack\(.*Page\$")


class Paging(Struct, frozen=True):
    """What one answer says of the rest of its list."""

    link: str = ""  # to the next page
    has_more: bool = False  # it says that there is more, with or without a link
    is_empty: bool = False  # it is known to have no rows


def paging_of(reply: Reply) -> Paging:
    start = reply.body.lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
    paging = Paging()
    if start in (b"{", b"["):
        paging = _in_json(reply.body)
    elif start == b"<":
        paging = _in_markup(reply)
    if reply.next_link:
        return Paging(reply.next_link, True, paging.is_empty)
    return paging


def _in_json(body: bytes) -> Paging:
    try:
        document = json.loads(body.decode("utf-8-sig", "replace"), strict=False)
    except (ValueError, RecursionError):
        return Paging()  # Whoever reads it as a table will say what is wrong with it.
    if not isinstance(document, dict):
        return Paging(is_empty=not document)
    said = list(_said_around_the_rows(document, _WRAPPER_DEPTH))
    rows = sum(len(value) for key, value in said if isinstance(value, list) and key not in _NOT_ROWS)
    flags = [value for value in _under(_MORE_KEY, said) if isinstance(value, bool)]
    if flags and not any(flags):
        return Paging(is_empty=not rows)
    nexts = [*_under(_NEXT_KEY, said), *_links_named_next(said)]
    link = next(filter(None, map(_link_in, nexts)), "")
    has_more = any(flags) or any(nexts) or any(_under(_TOKEN_KEY, said))
    if not nexts:
        has_more = has_more or _counts_more(said, rows)
    return Paging(link, has_more, is_empty=not rows)


def _said_around_the_rows(wrapper: dict[str, Any], depth: int) -> Iterator[tuple[str, Any]]:
    """Its keys and values, with those of the objects within it. Nothing within a list is looked at."""
    for key, value in wrapper.items():
        yield re.sub(r"[\W_]", "", key.lower()), value
        if isinstance(value, dict) and depth > 1:
            yield from _said_around_the_rows(value, depth - 1)


def _under(name: re.Pattern[str], said: list[tuple[str, Any]]) -> list[Any]:
    return [value for key, value in said if name.fullmatch(key)]


def _links_named_next(said: list[tuple[str, Any]]) -> list[Any]:
    links = []
    for key, value in said:
        if key == "links" and isinstance(value, list):
            links += value
    return [link for link in links if isinstance(link, dict) and link.get("rel") == "next"]


def _link_in(value: Any) -> str:
    if isinstance(value, dict):
        value = value.get("href") or value.get("url") or value.get("uri")
    if isinstance(value, str) and _LINK.match(value):
        return value
    return ""


def _counts_more(said: list[tuple[str, Any]], rows: int) -> bool:
    """A total counts only beside a page that is full, since it may be such as the day's total of calls."""
    if _number(_PAGES_KEY, said) > max(_number(_PAGE_KEY, said), 1):
        return True
    return 0 < _number(_PAGE_SIZE_KEY, said) <= rows < _number(_TOTAL_KEY, said)


def _number(name: re.Pattern[str], said: list[tuple[str, Any]]) -> int:
    texts = (str(value) for value in _under(name, said) if isinstance(value, int | str))
    return next((int(text) for text in texts if re.fullmatch(r"[0-9]{1,12}", text)), 0)


def _in_markup(reply: Reply) -> Paging:
    if not re.search(rb"next|Page\$", reply.body, re.IGNORECASE):
        return Paging()
    is_html = reply.media_type == "text/html" or b"<html" in reply.body[:1000].lower()
    parser: Any = etree.XMLParser(resolve_entities=False, no_network=True, recover=True)
    if is_html and not reply.body.startswith((b"<?xml", b"<feed", b"<rss")):
        parser = etree.HTMLParser(no_network=True)
    try:
        root = etree.fromstring(reply.body, parser)
    except etree.LxmlError:
        return Paging()
    if root is None:
        return Paging()
    if _name(root) == "html":
        return _in_web_page(root, httpx.URL(reply.url))
    return _in_xml(root)


def _name(element: Any) -> str:
    return re.sub(r"^.*[}:]|[\W_]", "", str(element.tag).lower())


def _in_xml(root: Any) -> Paging:
    wrappers = [root, *(child for child in root if _name(child) in ("channel", "links", "paging", "pagination"))]
    for element in (child for wrapper in wrappers for child in wrapper):
        if element.get("rel") == "next" and element.get("href"):
            return Paging(element.get("href"), True)
        said = element.get("href") or (element.text or "").strip()
        if _NEXT_KEY.fullmatch(_name(element)) and said:
            return Paging(_link_in(said), True)
    return Paging()


def _in_web_page(root: Any, url: httpx.URL) -> Paging:
    """Only a link to more of the same page counts, since a site may also call its next article "Next"."""
    for anchor in root.iter("{*}a"):
        href = anchor.get("href", "").partition("#")[0].strip()
        if _PAGED_BY_A_FORM.search(href):
            return Paging(has_more=True)
        is_next = anchor.get("rel") == "next" or _NEXT_WORDS.fullmatch("".join(anchor.itertext())[:40])
        if is_next and href and _is_more_of(url, href):
            return Paging(href, True)
    return Paging()


def _is_more_of(url: httpx.URL, href: str) -> bool:
    try:
        target = url.join(href)
    except httpx.InvalidURL:
        return False
    paths = {_PAGE_IN_A_PATH.sub("", each.path[-200:], count=1) for each in (url, target)}
    return target.host == url.host and target != url and len(paths) == 1
