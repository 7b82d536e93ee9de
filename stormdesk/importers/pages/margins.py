"""Telling a page from what is around it: a forwarder's words and headers, quoting, a signature and a disclaimer."""

import re
import textwrap
from itertools import pairwise

from msgspec import Struct

from stormdesk.importers.looks import names_a_street
from stormdesk.importers.pages.mail import address_in
from stormdesk.importers.pages.vocabulary import field_of, phrases

_MOST_SECTIONS = 12
_LONGEST_SIGNATURE = 8  # lines
_FULL_LINE = 55  # characters
_LONGEST_NAME = 7  # words
_POSTAL = re.compile(r"\d{1,6} [\w .'-]{3,40}, [\w .'-]{2,30},? [A-Z]{2},? \d{5}(?:-\d{4})?")
_CONTACT = re.compile(  # a street, a post office box, a town with its ZIP code, a phone, a web site or a mailbox
    r"(?i)\s*(?:(?:address|phone|cell|mobile|tel|fax|office|non-emergency|e-?mail|web)\W+)?"
    r"(?:\d+ \w|p\.? ?o\.? box|[\w .]{2,30},? [a-z]{2},? \d{5}|\(?\d{3}\W{1,2}\d{3}|www\.|https?:|\S+@\S+)"
)
_OFFICE_PHONE = re.compile(r"(?i)(?:office|business)\W+\d{3}\W{1,2}\d{3}\W\d{4}")
_QUOTING = re.compile(r"(?:[ ]{0,3}> ?)+")
_FORWARDING = re.compile(
    r"[-_ ]*(?:begin )?(?:forwarded|original) (?:message|mail)(?: from .{0,99}?)?[-_: ]*|On .{6,200} wrote:",
    re.IGNORECASE,
)
_HEADER = re.compile(
    r"\*?(from|frm|sent|date|to|cc|reply-to|subject|subj|importance):\*?(?:[ \t]+|$|(?<=frm:)|(?<=subj:))(.*)",
    re.IGNORECASE,
)
_REPLY_MARKS = re.compile(r"^(?:(?:re|fwd?):\s*|\[ext(?:ernal)?\]:?\s*)+", re.IGNORECASE)
_SIGN_OFF = re.compile(r"--|(?:thanks|thank you|regards|best regards|sincerely|respectfully)[,.!]?", re.IGNORECASE)
_PAGER_PREFIX = re.compile(r"^.{0,30}?(?:POCSAG\d*|FLEX):[\s\S]{0,120}?(?:Alpha:|ALN\b)[ |]*", re.M | re.I)
_PAGER_CONTROLS = re.compile(r"<(?:NUL|EOT|ETX|STX|DEL|CR)>")


class Section(Struct):
    """One message of a chain that was forwarded or answered."""

    body: str = ""
    subject: str = ""
    sender: str = ""
    date: str = ""  # as its header writes it
    margin: str = ""  # words that are kept, but give no field


def sections_of(text: str) -> list[Section]:
    """The newest message comes first."""
    sections = [Section()]
    bodies: list[list[str]] = [[]]
    lines, depths = _unquoted(text.split("\n"))
    place = deepest = 0
    while place < len(lines):
        headers = _headers_at(lines, place)
        is_a_mark = bool(_FORWARDING.fullmatch(lines[place].strip()))
        is_deeper = depths[place] > deepest
        deepest = max(deepest, depths[place])
        has_begun = any(line.strip() for line in bodies[-1]) or (headers and sections[-1].sender)
        if (headers or is_a_mark or is_deeper) and has_begun and len(sections) < _MOST_SECTIONS:
            sections.append(Section())
            bodies.append([])
        if headers:
            _take_headers(sections[-1], headers)
        elif not is_a_mark:
            bodies[-1].append(lines[place])
        place += len(headers) or 1
    for section, body in zip(sections, bodies, strict=True):
        _take_body(section, body)
    for outer, inner in pairwise(sections):
        inner.subject = inner.subject or outer.subject
    return sections


def without_signature(margin: str) -> str:
    """The words around a page, less an agency's name, postal address and office phone, which triage could misread."""
    lines = margin.split("\n")
    postal = [place for place, line in enumerate(lines) if _POSTAL.fullmatch(line.strip())]
    names = [place - 1 for place in postal if place and _names_an_agency(lines[place - 1])]
    phones = [place for place, line in enumerate(lines) if _OFFICE_PHONE.fullmatch(line.strip())]
    return "\n".join(line for place, line in enumerate(lines) if place not in postal + names + phones)


def _unquoted(lines: list[str]) -> tuple[list[str], list[int]]:
    """The lines without their marks of quoting, and how many each had."""
    marks = [_QUOTING.match(line) for line in lines]
    bare = [line[mark.end() :] if mark else line for line, mark in zip(lines, marks, strict=True)]
    return bare, [mark[0].count(">") if mark else 0 for mark in marks]


def _headers_at(lines: list[str], start: int) -> list[tuple[str, str]]:
    """The mail headers that begin at a line, if any. A page's own "Date:" or "From:" is not one."""
    headers: list[tuple[str, str]] = []
    for line in lines[start : start + 8]:
        found = _HEADER.fullmatch(line.strip())
        if not found or found[1].lower() in dict(headers):
            break
        headers.append((found[1].lower(), found[2].strip()))
        is_the_pages_own = headers[-1][0] == "date" and "sent" in dict(headers)
        if is_the_pages_own:
            headers.pop()
            break
    values = dict(headers)
    has_subject = "subject" in values or "subj" in values
    has_sender = "@" in values.get("from", values.get("frm", ""))
    if has_sender or (has_subject and (start == 0 or "from" in values)):
        return headers
    return []


def _take_headers(section: Section, headers: list[tuple[str, str]]) -> None:
    for name, value in headers:
        if name in ("from", "frm"):
            section.sender = address_in(value.replace("[mailto:", "<").replace("]", ">"))
        elif name in ("sent", "date"):
            section.date = value
        elif name in ("subject", "subj"):
            section.subject = _REPLY_MARKS.sub("", value)


def _take_body(section: Section, lines: list[str]) -> None:
    kept = textwrap.dedent("\n".join(_without_boilerplate(lines))).strip("\n").split("\n")
    signed = next((place for place in range(1, len(kept)) if _starts_a_signature(kept, place)), len(kept))
    headed = _end_of_letterhead(kept[:signed])
    body = _PAGER_CONTROLS.sub("", "\n".join(kept[headed:signed]).replace("<LF>", "\n"))
    margin = [*kept[:headed], *_PAGER_PREFIX.findall(body), *kept[signed:]]
    section.body = _PAGER_PREFIX.sub("", body).strip("\n")
    section.margin = "\n".join(margin).strip("- \n")


def _starts_a_signature(lines: list[str], place: int) -> bool:
    """It starts with a sign-off, or is an agency's name with nothing under it but how to reach the agency."""
    if _SIGN_OFF.fullmatch(lines[place].strip()):
        return True
    if len(lines) - place > _LONGEST_SIGNATURE or not _names_an_agency(lines[place]):
        return False
    below = [line for line in lines[place + 1 :] if line.strip()]
    label = re.search(r"([A-Za-z ]{1,30}):$", lines[place - 1][-40:].rstrip())
    is_a_value = label is not None and field_of(label[1]) in ("address", "place")
    return all(map(_CONTACT.match, below)) and not is_a_value


def _end_of_letterhead(lines: list[str]) -> int:
    """How many lines at the top give the agency's own address. There is none unless another address follows."""
    if not lines or not _names_an_agency(lines[0]):
        return 0
    end = next((place for place, line in enumerate(lines[1:], 1) if not _CONTACT.match(line)), len(lines))
    if end in (1, len(lines)):
        return 0
    is_set_apart = not lines[end].strip() or re.search(r"[A-Z]{2},? \d{5}|\d{3}-\d{4}", "".join(lines[1:end]))
    has_another = any(names_a_street(line) and re.search(r"\d |:", line) for line in lines[end:])
    if is_set_apart and has_another:
        return end
    return 0


def _names_an_agency(line: str) -> bool:
    name = re.split(r",| [|•-] ", line, maxsplit=1)[0]
    is_a_name = len(name.split()) <= _LONGEST_NAME and not re.search(r"[:;/|=]|\d{4}|^\s*\d+ ", name.replace("911", ""))
    return is_a_name and bool(phrases("agencies").search(name)) and not names_a_street(name.replace("911", ""))


def _is_small_print(line: str) -> bool:
    """Whether it speaks of the mail itself. One with a label or a delimiter may hold a part of the page as well."""
    return bool(phrases("small_print").search(line)) and not re.search(r"[:;|]|\d+ [A-Z]", line)


def _is_a_headed_disclaimer(line: str) -> bool:
    """As in "Public records notice: This e-mail may be disclosed"."""
    heading, _, words = line.partition(":")
    is_of_the_mail = phrases("boilerplate").match(words.lstrip()) and phrases("small_print").search(line)
    return bool(is_of_the_mail) and not (field_of(heading) or re.search(r"[\d;|]", heading))


def _without_boilerplate(lines: list[str]) -> list[str]:
    """A disclaimer goes on for as long as its lines are full, and are not those of a page."""
    kept: list[str] = []
    is_boilerplate = False
    for above, line in pairwise(["", *lines]):
        is_wrapped = len(above) >= _FULL_LINE and (not above.endswith(".") or len(line) >= _FULL_LINE)
        is_small_print = not above.strip() and any(kept) and _is_small_print(line)
        if is_small_print or _is_a_headed_disclaimer(line) or phrases("boilerplate").match(line.lstrip(" *_-")):
            is_boilerplate = True
        elif not is_wrapped or not line.strip() or re.search(r"\w:|[;|].*[;|]|\d+ [A-Z]{2}", line):
            is_boilerplate = False
        if not is_boilerplate:
            kept.append(line)
    return kept
