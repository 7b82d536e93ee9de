"""Cutting a page into pieces, at its labels and its delimiters."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.labels import Label, labels_in
from stormdesk.importers.pages.locations import CROSSING, HOUSE, STREET, find_location
from stormdesk.importers.pages.natures import LIKELY, Natures
from stormdesk.importers.pages.runs import EDGES, Piece, Runs
from stormdesk.importers.pages.vocabulary import (
    BOOKKEEPING,
    NARRATIVE,
    NATURE_FIELDS,
    OTHER,
    TIME_FIELDS,
    UNKNOWN,
    label_key,
    listed,
    phrases,
    plain_words,
)
from stormdesk.importers.tables.cells import yes_or_no

_LONGEST_HEAD = 400  # characters
_MOST_PIECES = 400
_LONGEST_SHORT_VALUE = 120  # characters
_FIRM_DELIMITERS = ";|\t~^*\\"
_FIRM = r"\n|[;|\t~^]|\*+| {2,}|(?<!:)//+|\.{3,}| \. \. | >+ |\\|(?<=\w)\] ?\[?"
_WEAK = {"/": r"(?<!\b[A-Za-z])/|/(?![A-Za-z]\b)(?<!\b[WwCc]/)", "-": r" [-–—]+ ", ",": ",", ":": ":"}
_END_OF_A_VALUE = r"\n|[;|\t~^]|\*+(?=\s|$)|\*\*|(?<!:)//| \. \. "
_NEVER_CUT = re.compile(rf"{looks.STAMP.pattern}|{looks.POINT.pattern}|(?<=\d )1/2\b|\[[^\[\]]{{20,}}\]", re.IGNORECASE)
_NUMBER_THEN_WORDS = re.compile(r"[\w-]*\d{3}[\w-]*(?<=[\w-]{6})(?= +[-@(]? ?\w)|\d{4,5}(?= +[A-Z]{3}\D+ \d)")
_WORDS_THEN_NUMBER = re.compile(r"[A-Za-z][A-Za-z /-]{2,60}?(?= \(#?[\w-]*\d{4}[\w-]*\))")
_CODE_THEN_WORDS = re.compile(r"[\w-]*\d[\w-]*(?= +\w{2})")
_PAGE_AND_SQUARE = re.compile(r"\d{1,4} [A-Z]-?\d\d?\b(?!,? ?[A-Z]{1,6}\d)")  # of a map book
_STATUS_THEN_WORDS = re.compile(r"(?i)(?:dispatched|active|open|new|pending)(?= +\w)")
_DASHED_LABEL = re.compile(r"[A-Za-z][A-Za-z-]{2,12}(?: \w{1,10})? ?-(?: |$)")  # Depart 1-
_TITLE = "title"  # the field of a word such as "Update" that opens a page
_LAST_WORD = re.compile(r"(?i)\n\n\W*(?:call|incident|event) (?:cancel|clear|clos)\w*\W*$")
_MAIN_FIELDS = (*NATURE_FIELDS, "address", "cad_id", "place", NARRATIVE)
_FEWEST_ROWS = 3  # of a table
_MOST_DELIMITED_LINES = 3  # a page with more is likely to have a field on each


def _is_only_a_time(below: str) -> bool:
    """Whether the line under an empty label is its time, and not a remark that begins with one."""
    line = below.partition("\n")[0].strip()
    return bool(looks.STAMP.fullmatch(line)) or line.replace(" ", "").isdigit()


class Cutter:
    """The cutting of one text. `prefix` begins the key of each piece."""

    def __init__(self, text: str, natures: Natures, year: int, prefix: str = "") -> None:
        self._text = text
        self._natures = natures
        self._prefix = prefix
        self._runs = Runs(text, natures, year)
        self._masked = _NEVER_CUT.sub(lambda found: "\0" * len(found[0]), text)
        labels = self._without_late_addresses(labels_in(text, natures)[:_MOST_PIECES])
        self._is_labeled = any(label.field == "address" for label in labels)
        self.labels = list(self._true_labels(labels))
        self._runs_on = any(label.field in _MAIN_FIELDS and not label.opens for label in self.labels)
        rows = [label for label in self.labels if "\t" in text[label.end - 1 : label.end + 1]]
        self._is_a_table = self._is_labeled and len(rows) >= _FEWEST_ROWS
        self.delimiter = self._delimiter()
        self._breaks = [_FIRM, *filter(None, [_WEAK.get(self.delimiter)])]
        if not self._is_labeled:
            self._breaks.append(r":(?!\d)|(?<=[A-Za-z]):")
        self._places = 0  # how many places between delimiters have been passed
        self._seen: Counter[str] = Counter()

    def pieces(self) -> list[Piece]:
        ends = [label.start for label in self.labels] + [len(self._text)]
        pieces = list(self._unlabeled(0, ends[0]))
        for label, following, end in zip(self.labels, [*self.labels[1:], None], ends[1:], strict=False):
            pieces += self._labeled(label, end, following)
        self._mark_narratives(pieces)
        return pieces

    def _mark_narratives(self, pieces: list[Piece]) -> None:
        """A label after a narrative has begun is within it, unless it starts a field and no script came before."""
        opening = {label.start for label in self.labels if label.opens}
        has_begun = is_in_a_script = False
        for piece in pieces:
            if piece.label and piece.start in opening and piece.field != NARRATIVE:
                has_begun = False
            piece.is_in_narrative = (has_begun or is_in_a_script) and bool(piece.label)
            has_begun = has_begun or piece.field == NARRATIVE
            is_in_a_script = is_in_a_script or bool(phrases("scripts").search(f"{piece.label} {piece.value}"))

    def _without_late_addresses(self, labels: list[Label]) -> list[Label]:
        """Once delimited fields have given an address, a label for one is in a remark."""
        first = next((label for label in labels if label.field in _MAIN_FIELDS), None)
        line = self._masked[: first.start if first else 0].rpartition("\n")[2][:_LONGEST_HEAD]
        fields = re.split(r"[;|~^*]| / ", line)
        locations = (find_location(field.strip(), self._natures, is_a_field=True) for field in fields[:-1])
        if len(fields) < 3 or not any(location and location.kind in (HOUSE, CROSSING) for location in locations):
            return labels
        return [replace(label, field=OTHER) if label.field == "address" else label for label in labels]

    def _true_labels(self, labels: list[Label]) -> Iterator[Label]:
        """A colon may follow "Update" or "CAD" at the start of a page, or be a delimiter, and then marks no field."""
        for place, label in enumerate(labels):
            is_a_banner = place < 2 and not self._is_labeled and phrases("banner", "lead_ins").fullmatch(label.text)
            is_timed = label.field in TIME_FIELDS and looks.STAMP.match(self._text[label.end :][:40].lstrip(" "))
            if place == 0 and not is_timed and self._is_a_title(label):
                yield replace(label, field=_TITLE)
            elif is_a_banner and label.field not in NATURE_FIELDS and not is_timed:
                yield Label(label.start, label.end, label.text, UNKNOWN, label.opens)
            elif self._is_labeled or label.opens or label.field != UNKNOWN:
                yield label

    def _is_a_title(self, label: Label) -> bool:
        """Whether a word such as "Closed" opens the page, and is not answered with a no."""
        is_first = not any(map(str.isalpha, self._text[: label.start].replace("CAD", "")))
        answer = self._text[label.end :].partition("\n")[0].strip()
        is_news = bool(phrases("updates", "cancellations", "closings").search(label.text))
        is_an_empty_time = not answer and label.field in TIME_FIELDS
        return is_first and is_news and not is_an_empty_time and yes_or_no(answer) is None

    def _delimiter(self) -> str:
        """What parts the fields. A slash or a comma does so only on a page that has nothing firmer."""
        for mark in _FIRM_DELIMITERS:
            if self._masked.count(mark) >= 2:
                return mark
        lines = [line for line in self._masked.split("\n") if line.strip()]
        longest = max(lines[:2], key=len, default="")
        if self._is_labeled or 4 * longest.count("//") > longest.count("/"):
            return "\n"
        fewest = 2
        if len(lines) > _MOST_DELIMITED_LINES:
            fewest = 3
            longest = lines[0]
        counts = {mark: len(re.findall(pattern, longest)) for mark, pattern in _WEAK.items()}
        counts[":"] -= sum(label.field != UNKNOWN for label in self.labels)
        return next((mark for mark, count in counts.items() if count >= fewest), "\n")

    def _labeled(self, label: Label, end: int, following: Label | None) -> Iterator[Piece]:
        name = label_key(label.text)
        self._seen[name] += 1
        key = f"{self._prefix}{name}:{self._seen[name]}"
        label_end = label.start + len(label.text)
        is_empty = not self._text[label.end : end].partition("\n\n")[0].strip()
        if is_empty and label.field == UNKNOWN and phrases("updates", "cancellations", "closings").search(label.text):
            yield from self._unlabeled(label.end, end)  # "Canceled:" with nothing after it says that the call is not.
            return
        if label.field == _TITLE or (label.field in ("wrapper", UNKNOWN) and not self._is_labeled):
            # What seems a label may be the nature, or the name of the agency.
            yield from self._runs.cut(label.start, label_end, f"{key}:label")
            yield from self._unlabeled(label.end, end)
            return
        if label.field in (NARRATIVE, "wrapper"):
            stop = self._narrative_end(label, end)
            first, last = self._runs.trimmed(label.end, stop, " \t\n,;|")
            yield Piece(first, last, self._text[first:last], key, label.text, NARRATIVE)
            yield from self._unlabeled(stop, end)
            return
        start = self._value_start(label, end)
        stop = self._value_end(label, start, end, following)
        if self._is_left_empty(label, start, stop, end):
            yield Piece(label.start, label.end, "", key, label.text, label.field)
            yield from self._unlabeled(label.end, end, key if self._is_labeled else "")
            return
        value = re.sub(
            r"^[-/](?: |$)|\s(?:[-/@]+|at|near)$|&$", "", " ".join(self._text[start:stop].split()).strip(EDGES)
        )
        if label.field != UNKNOWN:
            yield Piece(label.start, stop, value, key, label.text, label.field)
        elif value:
            yield Piece(label.start, stop, value, key, label.text, UNKNOWN, self._runs.look_of(start, stop))
        else:  # It is a heading, or the nature.
            yield Piece(label.start, label_end, label.text, f"{key}:label")
        yield from self._unlabeled(stop, end, key if self._is_labeled else "")

    def _is_left_empty(self, label: Label, start: int, stop: int, end: int) -> bool:
        """Whether what seems its value is the town after an empty apartment, or a table's next label."""
        value = self._text[start:stop].strip()
        if label.field in TIME_FIELDS and self._text.endswith("  ", 0, start) and _DASHED_LABEL.match(value):
            return True
        if not re.fullmatch(r"[A-Za-z][A-Za-z .'/#:-]{3,40}", value):
            return False
        gap = self._text[label.start + len(label.text) : start]
        if label.field == "apartment" and "\t" not in gap:
            return listed("parts_of_a_building").isdisjoint(plain_words(value)) and self._may_be_a_town(value, gap)
        if not self._is_a_table or label.field in (UNKNOWN, "status", "disposition"):
            return False
        is_before_a_cell = bool(re.match(r"\t+\S", self._text[stop:end]))
        is_past_its_cell = "\n" in gap or ("\t\t" in gap and is_before_a_cell)
        if not is_past_its_cell or self._natures.likelihood(value) >= LIKELY:
            return False
        is_needed = label.field in (*NATURE_FIELDS, "address")
        return is_before_a_cell or not is_needed

    def _may_be_a_town(self, value: str, gap: str) -> bool:
        is_a_word = min(map(len, value.split())) > 2
        return is_a_word and ("\n" in gap or self._natures.is_strange(value))

    def _narrative_end(self, label: Label, end: int) -> int:
        """A line such as "Call canceled" may follow it. Among fields with no labels, so may more of them."""
        last_word = _LAST_WORD.search(self._text, max(label.end, end - _LONGEST_SHORT_VALUE), end)
        if last_word:
            return last_word.start()
        delimiter = self._masked.find(self.delimiter, label.end, end)
        if self._is_labeled or self.delimiter not in _FIRM_DELIMITERS or delimiter < 0:
            return end
        return delimiter

    def _value_start(self, label: Label, end: int) -> int:
        """A value is on its label's line, or else on the next."""
        span = self._text[label.end : end]
        on_its_line = span.lstrip(" \t")
        if self.delimiter != "*" or span.startswith("* "):  # The label was in bold, as *Type:* is.
            on_its_line = span.lstrip(" \t*")
        if not on_its_line.startswith("\n"):
            return end - len(on_its_line)
        below = on_its_line.lstrip()
        is_far = on_its_line[: len(on_its_line) - len(below)].count("\n") > 1 and label.field not in _MAIN_FIELDS
        is_far = is_far or (label.field == OTHER and bool(looks.UNITS.fullmatch(below.partition("\n")[0])))
        is_no_time = label.field in TIME_FIELDS and not _is_only_a_time(below)
        if is_far or is_no_time:
            return label.end
        return end - len(below)

    def _value_end(self, label: Label, start: int, end: int, following: Label | None) -> int:
        """A value ends at a delimiter or with its line, unless that line was wrapped."""
        rest = self._masked[start:end]
        stamp = looks.STAMP.match(self._text, start, end)
        if (
            stamp
            and label.field in TIME_FIELDS
            and not re.match(r" ?(?:@|at|-)? ?\d{4,6}\b(?!-\d{3})", self._text[stamp.end() : end])
        ):
            return stamp.end()
        short = self._short_value(label, start, min(end, start + _LONGEST_SHORT_VALUE))
        if short:
            return short.end()
        if label.field in NATURE_FIELDS and not self._is_labeled:  # The address may follow with no label.
            location = find_location(self._text[start:end][:_LONGEST_SHORT_VALUE], self._natures, is_a_field=False)
            if location and location.start and location.kind in (HOUSE, CROSSING):
                end = start + location.start
                rest = rest[: location.start]
        is_wrapped = self._runs_on and following is not None and not following.opens and rest.count("\n") == 1
        if is_wrapped and not re.search(r"[;|\t]", rest):
            return end
        breaks = [_END_OF_A_VALUE]
        if self.delimiter == "*":
            breaks.append(r"\*")
        if label.field in (*NATURE_FIELDS, "address"):
            breaks.append(" {3,}")
        is_before_a_label = self.delimiter == "," and following is not None and label.field in NATURE_FIELDS
        if self.delimiter in _WEAK and not is_before_a_label and label.field not in (OTHER, "units", "unit"):
            breaks.append(_WEAK[self.delimiter])
        for found in re.finditer("|".join(breaks), rest):
            lists_more = label.field in ("units", "unit") and found[0] == ";" and self._is_labeled
            if not (lists_more and looks.begins_with_a_unit(rest[found.end() :])):
                return start + found.start()
        return end

    def _short_value(self, label: Label, start: int, end: int) -> re.Match[str] | None:
        """A number or some units, after which the nature and the address may follow with no label."""
        if label.field in ("cad_id", "loose_id", "nature_or_number"):
            return _NUMBER_THEN_WORDS.match(self._text, start, end) or _WORDS_THEN_NUMBER.match(self._text, start, end)
        if label.field == "status" and not self._is_labeled:
            return _STATUS_THEN_WORDS.match(self._text, start, end)
        if self._is_labeled or label.field not in ("units", "unit", "cad_priority", BOOKKEEPING):
            return None
        square = _PAGE_AND_SQUARE.match(self._text, start, end)
        if square and label_key(label.text).startswith(("map", "grid")):
            return square
        return looks.UNITS.match(self._text, start, end) or _CODE_THEN_WORDS.match(self._text, start, end)

    def _unlabeled(self, start: int, end: int, after: str = "") -> Iterator[Piece]:
        """Those `after` a label are counted from it, and any others from the start of the page."""
        spans = self._spans(start, end)
        for place, (first, last) in enumerate(spans):
            is_blank = not self._text[first:last].strip()
            if is_blank and (place in (0, len(spans) - 1) or self.delimiter == "\n"):
                continue
            self._places += 1
            key = f"{after}+{place}" if after else f"{self._prefix}{self._places}"
            if self._places > _MOST_PIECES:
                yield Piece(first, end, self._text[first:end], key, field=NARRATIVE)
                return
            yield from self._runs.cut(first, last, key)

    def _spans(self, start: int, end: int) -> list[tuple[int, int]]:
        """Where each field starts and ends."""
        spans = [(start, end)]
        for found in re.compile("|".join(self._breaks)).finditer(self._masked, start, end):
            if len(spans) > _MOST_PIECES:
                break
            spans[-1] = (spans[-1][0], found.start())
            spans.append((found.end(), end))
        joined = spans[:1]
        for first, last in spans[1:]:
            if self._are_one_field(joined[-1], (first, last)):
                joined[-1] = (joined[-1][0], last)
            else:
                joined.append((first, last))
        return joined

    def _are_one_field(self, one: tuple[int, int], other: tuple[int, int]) -> bool:
        """A slash between two streets parts no fields. Nor does a comma between units, or after a house's number."""
        before = self._text[one[0] : one[1]].strip()
        after = self._text[other[0] : other[1]].strip()
        mark = self._text[one[1] : other[0]]
        if mark == ",":
            are_units = looks.UNITS.fullmatch(before) and looks.UNITS.fullmatch(after)
            return bool(are_units) or (before.isdigit() and len(before) < 5 and self._street_in(after)[0] == 0)
        if mark != "/":
            return False
        if re.fullmatch(r"(?i)(?:exit|mm|mp) ?\d+[a-z]?", after):
            return self._street_in(before)[1] == len(before)
        is_tight = " " not in self._text[max(one[1] - 1, 0) : other[0] + 1]
        if is_tight and self._text.count(" / ") >= 2:
            return True
        return self._street_in(before)[1] == len(before) and self._street_in(after)[0] == 0

    def _street_in(self, text: str) -> tuple[int, int]:
        """Where a street with no number starts and ends; -1 if there is none."""
        found = find_location(text, self._natures, is_a_field=True)
        if found is None or found.kind != STREET:
            return -1, -1
        return found.start, found.end
