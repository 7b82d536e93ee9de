"""Finding a page's labels. The hard part is where one begins, when only a space parts it from the value before."""

import re
from itertools import pairwise

from msgspec import Struct

from stormdesk.importers.looks import is_address
from stormdesk.importers.pages.looks import STAMP
from stormdesk.importers.pages.natures import LIKELY, Natures, casing
from stormdesk.importers.pages.scripts import script_in
from stormdesk.importers.pages.vocabulary import (
    ASIDES,
    NARRATIVE,
    NATURE_FIELDS,
    OTHER,
    TIME_FIELDS,
    UNKNOWN,
    field_of,
    is_about_something_else,
    label_key,
    listed,
    phrases,
    words_of_labels,
)
from stormdesk.model.calls.address_words import SUFFIXES

_LONGEST_LABEL = 45  # characters
_MOST_WORDS = 5
_AFTER_A_SCRIPT = ("units", "unit", "received", "dispatched", "caller", "phone", "cad_id", "loose_id")
_FEWEST_BARE_LABELS = 3

# A colon or an equals sign, perhaps after a row of dots; or a number sign with a number straight after it.
_MARK = re.compile(
    r"(?<=[^\W\d_]|[#)\]])(?:[ .]{0,24}|\*\*?)(?::(?!//)|=>?)|(?<=[A-Za-z]{3}\d):(?!\d)|(?<=[A-Za-z] \d):(?!\d)"
    r"|(?:(?<=[A-Za-z])|(?<=[A-Za-z] ))#(?= ?[A-Za-z-]{0,8}\d)"
)
_LINK = re.compile(r"https?://\S+")
_HARD_BREAK = re.compile(r"[\n\t;|*~^\[{]|  |//")
_WORD = re.compile(r"[A-Za-z][A-Za-z'’]*(?:\(s\))?\d?\.?|#|(?<= )\d$", re.IGNORECASE)
_BETWEEN_WORDS = ("", " ", "/", "-", "_", " / ", " & ")
# A label with no colon: before a dash or a gap, in brackets, or on a line of its own.
_SEGMENT_START = re.compile(r"(?:^|(?<=[\t;|])|(?<=  ))[ *•\[<]{0,9}(?=[A-Za-z])", re.MULTILINE)
_LONE_WORD = re.compile(r"\n(?!(?:address|location|notes|time)\b)[a-z]+\n", re.IGNORECASE)
_NOTHING = re.compile(r" {2}| *$", re.MULTILINE)
_BARE_WORDS = re.compile(r"[A-Za-z][A-Za-z/()#]*\.?(?:[ -][A-Za-z/()#]+\.?){0,3}")
_BARE_MARK = re.compile(r" {0,6}[-–>]+(?: |$)| -(?=\w)| ?\t| ?\| ?| {2,}|[\]>] ?| ?\.{2,} ?|\**$", re.MULTILINE)


class Label(Struct, frozen=True):
    """A label, and where it is in the text."""

    start: int
    end: int  # where its value starts
    text: str
    field: str
    opens: bool  # it starts a line, or follows a delimiter or a gap


def labels_in(text: str, natures: Natures) -> list[Label]:
    text = _LINK.sub(lambda link: "\0" * len(link[0]), text)
    start, end = script_in(text, natures)
    if start == end:
        return _labels_in(text, natures)
    # A script's own "Problem:" or "Status:" must not even change how the rest of the page is cut.
    within = [label for label in _labels_in(text, natures) if start < label.start < end]
    resumed = next((label.start for label in within if label.field in _AFTER_A_SCRIPT), end)
    labels = _labels_in(text[:start] + "\n" * (resumed - start) + text[resumed:], natures)
    before = [label for label in labels if label.start < start]
    if not before or before[-1].field != NARRATIVE:
        before.append(Label(start, start, "", NARRATIVE, True))
    return before + [label for label in labels if label.start >= start]


def _labels_in(text: str, natures: Natures) -> list[Label]:
    marked = _MarkedLabels(text, natures).find()
    labels = sorted([*marked, *_bare_labels(text, marked, natures)], key=lambda label: label.start)
    if not any(label.field == "address" for label in labels):
        labels = _labels_in_a_run(text, labels) or labels
    return _outside_narratives(labels, text)


class _MarkedLabels:
    """The search for the labels that have a colon or the like after them."""

    def __init__(self, text: str, natures: Natures) -> None:
        self._text = text
        self._natures = natures
        self._found: list[Label] = []
        self._is_wrapped = False

    def find(self) -> list[Label]:
        """If most lines begin with strange words before a known label, those words end the line above."""
        labels = self._pass()
        strange = [label for label in labels if label.field == UNKNOWN and _ends_in_a_label(label.text)]
        known = [label for label in labels if label.field != UNKNOWN and label.opens]
        run_on = [label for label in labels if label.field != UNKNOWN and not label.opens]
        if strange and (len(strange) > len(known) or len(run_on) > len(known)):
            self._is_wrapped = True
            return self._pass()
        return labels

    def _pass(self) -> list[Label]:
        self._found = []
        for mark in _MARK.finditer(self._text):
            label = self._label_before(mark)
            if label:
                self._found.append(label)
        return self._found

    def _label_before(self, mark: re.Match[str]) -> Label | None:
        text = self._text
        is_a_number_sign = mark[0] == "#"
        end = mark.end() if is_a_number_sign else mark.start()
        if text[end - 1] == "]":
            end -= 1
        floor = self._found[-1].end if self._found else 0
        starts = _word_starts(text, max(floor, end - _LONGEST_LABEL), end)
        if not starts:
            return None
        opens = _opens(text, starts[0])
        known = [start for start in starts if field_of(text[start:end])]
        if is_a_number_sign:
            known = [start for start in known if field_of(text[start:end]) not in ("unit", "house")]
            known = [start for start in known if label_key(text[start:end]) not in ("number", "aptnumber")]
            if not known:
                return None

        if opens and (starts[0] in known or self._is_one_label(starts[0], known, end)):
            start = starts[0]
        elif known:
            start = self._start_of_known(known, end)
        else:
            start = self._start_of_unknown(starts, end)
        label = text[start:end]
        ends_a_street = label.casefold() in SUFFIXES and self._found and self._found[-1].field == "address"
        if ends_a_street and not opens and not _has_suffix(self._value_before(start)):
            return None
        if not opens and not field_of(label) and text[mark.end() : mark.end() + 2] == " @":  # 9 OAK ST TOWN: @SCHOOL
            return None
        field = field_of(label)
        is_a_delimiter = mark[0] == " :" and not opens and not self._found  # 21:04 FIRE ALARM : 9 OAK ST
        if is_a_delimiter and field in ASIDES and self._natures.ends_in_a_nature(self._value_before(end)):
            return None
        if field in ASIDES and opens and self._natures.has_a_phrase(label):  # Fire Alarm: 9 Oak St
            field = UNKNOWN
        elif field == "address" and STAMP.match(text[mark.end() : mark.end() + 40].lstrip(" ")):  # Scene: 21:02
            field = "time" if label.casefold() == "at" else "onscene"
        elif not field:
            field = OTHER if is_about_something_else(label) else UNKNOWN
        return Label(start, mark.end(), label, field, opens and start == starts[0])

    def _is_one_label(self, start: int, known: list[int], end: int) -> bool:
        """Whether all the words that open a line are its label, although that label is not known."""
        if not known:
            return not self._is_wrapped
        before = self._text[start : known[0]]
        if self._is_wrapped:
            return False
        if is_about_something_else(before):
            return True
        is_another_case = casing(before) == "upper" and casing(self._text[known[0] : end]) != "upper"
        is_first = not self._found and self._natures.likelihood(before) >= LIKELY
        return not (is_another_case or is_first)

    def _start_of_known(self, known: list[int], end: int) -> int:
        """The longest known label, less any first words that belong to the value before it."""
        for start, shorter in pairwise(known):
            if not self._belongs_to_the_value(start, shorter, end):
                return start
        return known[-1]

    def _start_of_unknown(self, starts: list[int], end: int) -> int:
        """The last word, and one more if it is a word that labels have."""
        start = starts[-1]
        if len(starts) > 1:
            word = self._text[starts[-2] : start]
            is_joined = not word.endswith(" ") or not self._text[start].isalpha()
            is_a_label_word = word.strip().casefold() in words_of_labels()
            stands_out = casing(word) == "title" and casing(self._value_before(starts[-2])) == "upper"
            if is_joined or stands_out or (is_a_label_word and not self._belongs_to_the_value(starts[-2], start, end)):
                return starts[-2]
        return start

    def _belongs_to_the_value(self, start: int, shorter: int, end: int) -> bool:
        text = self._text
        word = text[start:shorter].strip()
        if not text[start:shorter].endswith(" ") or text[shorter] == "#":
            return False
        if casing(word) == "upper" and casing(text[shorter:end]) != "upper" and word.casefold() not in ("cad", "cfs"):
            return word.casefold() not in listed("elsewhere") | {"x", "inc"}
        before = self._value_before(start)
        if before.strip().isdigit() and self._found and self._found[-1].field == "address":  # 12 Cross Street
            return True
        if casing(before) == "upper" and casing(word) == "title":
            return False
        previous = self._found[-1].field if self._found else ""
        if previous in (*NATURE_FIELDS, "subtype", ""):
            if word.casefold() not in listed("padding") | listed("nature_endings"):
                return False
            is_whole_without = word.casefold() == "ems" and self._natures.likelihood(before) >= LIKELY
            return not is_whole_without and self._natures.ends_in_a_nature(f"{before} {word}")
        return previous == "address" and word.casefold() in SUFFIXES and not _has_suffix(before)

    def _value_before(self, start: int) -> str:
        floor = self._found[-1].end if self._found else 0
        return self._text[max(floor, start - _LONGEST_LABEL) : start]


def _has_suffix(text: str) -> bool:
    return any(word in SUFFIXES for word in text.casefold().split())


def _word_starts(text: str, floor: int, end: int) -> list[int]:
    """Where each of the words that run up to `end` begins."""
    starts: list[int] = []
    for word in reversed(list(_WORD.finditer(text, floor, end))):
        gap = text[word.end() : starts[0] if starts else end]
        is_in_a_code = word.start() > 0 and text[word.start() - 1].isdigit() and bool(starts)
        is_in_a_code = is_in_a_code or (bool(starts) and word[0][-1].isdigit())
        ends_a_sentence = bool(starts) and word[0].endswith(".") and not field_of(word[0])
        if gap not in _BETWEEN_WORDS or len(starts) == _MOST_WORDS or is_in_a_code or ends_a_sentence:
            break
        starts.insert(0, word.start())
    return starts


def _opens(text: str, start: int) -> bool:
    before = text[max(start - 4, 0) : start]
    if start <= len(before) and not before.strip(" (-•"):
        return True
    return before.endswith("  ") or bool(_HARD_BREAK.search(before.rstrip(" (-•")[-1:])) or before.endswith("// ")


def _ends_in_a_label(label: str) -> bool:
    return " " in label and bool(field_of(label.rpartition(" ")[2]))


def _bare_labels(text: str, marked: list[Label], natures: Natures) -> list[Label]:
    """Known labels with no colon. A value may be such a word too, so they count only where the page has several."""
    taken = {place for label in marked for place in range(label.start, label.end)}
    value_starts = {len(text) - len(text[label.end :].lstrip(" \t")) for label in marked}
    clear: list[Label] = []
    spaced: list[Label] = []
    for segment in _SEGMENT_START.finditer(text):
        start = segment.end()
        if start in taken or start in value_starts:
            continue
        label = _bare_label_at(text, start)
        if label is None or natures.has_a_phrase(label.text) or not taken.isdisjoint(range(label.start, label.end)):
            continue
        taken.update(range(label.start, label.end + 1))
        if label.field in ("status", "disposition", "nature") and _LONE_WORD.match(text, label.end):
            taken.add(label.end + 1)  # On the next line, "Closed" or "Alarm" is its value.
        is_spaced = text[label.start + len(label.text) : label.end] == " "
        is_timed = label.field in TIME_FIELDS and STAMP.match(text, label.end)
        (spaced if is_spaced and not is_timed else clear).append(label)

    has_address = any(label.field == "address" for label in marked)
    fields = {label.field for label in (*clear, *spaced)}.difference(ASIDES)
    untimed = [label for label in clear if label.field not in TIME_FIELDS]
    if "address" in fields and not has_address and len(untimed) < 2 and len(fields) >= _FEWEST_BARE_LABELS:
        return clear + spaced
    is_telling = any(label.field in ("address", "cad_id") for label in clear)
    if len(clear) >= 2 and not has_address and (is_telling or len(untimed) > 3):
        return clear
    return [label for label in clear if _is_plainly_a_label(label, text)]


def _labels_in_a_run(text: str, marked: list[Label]) -> list[Label]:
    """For a page such as "TYPE FALL LOC 9 OAK ST". Each counts once, and only if both of those are there."""
    by_field: dict[str, Label] = {}
    taken = {place for label in marked for place in range(label.start, label.end)}
    for found in phrases("bare_labels").finditer(text):
        if found.start() not in taken and text[found.end() : found.end() + 1] == " ":
            field = field_of(found[0])
            key = found[0].casefold() if field in ASIDES else field
            by_field.setdefault(key, Label(found.start(), found.end() + 1, found[0], field, False))
            if field == NARRATIVE:
                break
    address = by_field.get("address")
    if "nature" not in by_field or address is None or not is_address(text[address.end : address.end + 30]):
        return []
    return sorted([*marked, *by_field.values()], key=lambda label: label.start)


def _bare_label_at(text: str, start: int) -> Label | None:
    words = _BARE_WORDS.match(text, start)
    written = words[0] if words else ""
    while written:
        end = start + len(written)
        mark = _BARE_MARK.match(text, end)
        if field_of(written) and mark:
            return Label(start, mark.end(), written, field_of(written), True)
        if field_of(written) and text[end : end + 1] == " ":
            return Label(start, end + 1, written, field_of(written), True)
        written = re.sub(r"(?:^|[ -])[^ -]*$", "", written)
    return None


def _is_plainly_a_label(label: Label, text: str) -> bool:
    """A time after its name, a cell of a table, or a heading on a line of its own."""
    if label.field in TIME_FIELDS:
        is_left_empty = "-" in text[label.start + len(label.text) : label.end] and _NOTHING.match(text, label.end)
        return bool(is_left_empty or STAMP.match(text, label.end))
    starts_a_line = text[label.start - 1 : label.start] in ("", "\n")
    is_a_heading = text[label.end : label.end + 1] in ("", "\n") and label.field in (NARRATIVE, "units")
    if text[label.end : label.end + 1] == "\n" and " " in label.text:
        is_a_heading = is_a_heading or label.field in ("cad_id", "loose_id", OTHER)
    return starts_a_line and (is_a_heading or text[label.end - 1] == "\t")


def _outside_narratives(labels: list[Label], text: str) -> list[Label]:
    """A narrative has colons of its own. It ends only at a known label that is written as the page writes them."""
    kept: list[Label] = []
    seen: set[str] = set()
    runs_on = False
    for label in labels:
        if kept and kept[-1].field == NARRATIVE:
            is_a_line = label.opens and text[max(label.start - 1, 0)] == "\n"
            is_alike = label.opens or (runs_on and casing(label.text) == casing(kept[-1].text))
            is_new = label_key(label.text) not in seen or label.field in ("unit", NARRATIVE)
            is_known = label.field != UNKNOWN and is_alike and (is_new or is_a_line)
            follows_a_gap = text[max(label.start - 2, 0) : label.start] == "\n\n"
            if not (is_known or follows_a_gap):
                continue
        runs_on = runs_on or not label.opens
        seen.add(label_key(label.text))
        kept.append(label)
    return kept
