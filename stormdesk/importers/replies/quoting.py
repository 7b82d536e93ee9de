"""Telling what the sender of a reply wrote from what their mail program quoted."""

import re

from stormdesk.importers.tables.markup.html_text import BLOCK_TAGS, UNSEEN_TAGS, unwrapped
from stormdesk.importers.tables.markup.parsing import Attributes, Listener, parse_html
from stormdesk.model.errors import Refusal

_MOST_LINES = 2000
_QUOTED = re.compile(r"\s*[>|]")
_ATTRIBUTION = re.compile(  # It may be wrapped over three lines.
    r"^[ \t]*(?:(?:On|El|Le) (?=[^\n]*(?:\d:\d\d|\d{4}|\d/\d))(?:[^\n]{0,200}\n){0,2}?[^\n]{0,200}?"
    r"|[^\n]{0,100}@[^\n]{0,100}?)\b(?:wrote|writes|escribió|a écrit) ?:[ \t]*$",
    re.MULTILINE,
)
_ORIGINAL = re.compile(r"\W*(?:begin )?(?:original|forwarded|reply) (?:message|mail)\W*", re.IGNORECASE)
_FROM = re.compile(r"\W*(?:from|de):\*?\s", re.IGNORECASE)
_HEADER = re.compile(r"\W*(?:sent|date|to|subject|enviado|para|asunto):", re.IGNORECASE)
_QUOTE_CLASSES = re.compile(r"gmail_quote(?!_container)|yahoo_quoted|protonmail_quote")
_HIDDEN = re.compile(r"display:\s*none|line-through")
_STRUCK_TAGS = ("s", "strike", "del")


def without_quotes(text: str) -> str:
    """Marked lines are left out wherever they are. Below the heading of an unmarked quote, everything is."""
    lines = _ATTRIBUTION.sub("\0", text.replace("\0", "")).split("\n")[:_MOST_LINES]
    own = []
    for place, line in enumerate(lines):
        if line == "\0":
            following = next((below for below in lines[place + 1 :] if below.strip()), "")
            if not _QUOTED.match(following):
                break
        elif _QUOTED.match(line):
            own.append("")
        elif _heads_a_quote(lines, place):
            break
        else:
            own.append(line.rstrip())
    return "\n".join(own).strip()


def _heads_a_quote(lines: list[str], place: int) -> bool:
    if _ORIGINAL.fullmatch(lines[place][:200]):
        return True
    return bool(_FROM.match(lines[place][:200])) and any(_HEADER.match(line[:200]) for line in lines[place + 1 :][:4])


def html_with_quote_marks(markup: str) -> str:
    """What the HTML shows, with a ">" before each line that it quotes. Empty if it cannot be read."""
    listener = _Lines()
    try:
        parse_html(markup, listener)
    except Refusal:
        return ""
    return "\n".join(" ".join(line.split()) for line in listener.lines)


class _Lines(Listener):
    """A listener that gathers the lines of an e-mail. Text that is hidden or struck out is not among them."""

    def __init__(self) -> None:
        self.lines = [""]
        self._open = [(False, False, False)]  # for each open tag: is it quoted, unseen, and preformatted?

    def start(self, tag: str, attributes: Attributes) -> None:
        is_quoted, is_unseen, is_preformatted = self._open[-1]
        quotes = tag == "blockquote" or bool(_QUOTE_CLASSES.search(attributes.get("class", "")))
        hides = tag in UNSEEN_TAGS or tag in _STRUCK_TAGS or bool(_HIDDEN.search(attributes.get("style", "")))
        self._open.append((is_quoted or quotes, is_unseen or hides, is_preformatted or tag == "pre"))
        if tag == "br":
            self.lines.append("")
        else:
            self._end_line(tag)

    def end(self, tag: str) -> None:
        if len(self._open) > 1:
            self._open.pop()
        self._end_line(tag)

    def data(self, text: str) -> None:
        is_quoted, is_unseen, is_preformatted = self._open[-1]
        if is_unseen:
            return
        for place, line in enumerate(text.split("\n") if is_preformatted else [unwrapped(text)]):
            if place:
                self.lines.append("")
            if is_quoted and line.strip() and not self.lines[-1].strip():
                self.lines[-1] = "> "
            self.lines[-1] += line

    def _end_line(self, tag: str) -> None:
        if tag in ("td", "th"):
            self.lines[-1] += " "
        elif (tag in BLOCK_TAGS or tag == "tr") and self.lines[-1].strip():
            self.lines.append("")
