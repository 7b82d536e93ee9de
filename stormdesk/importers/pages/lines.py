"""Putting a page's lines right: those that a mail program wrapped, and those that are rows of a table."""

import re
from itertools import pairwise

from stormdesk.importers.pages.looks import STAMP, UNITS
from stormdesk.importers.pages.vocabulary import NARRATIVE, NATURE_FIELDS, UNIT_TIMES, field_of
from stormdesk.importers.tables.cells import tidy
from stormdesk.model.calls.address_words import SUFFIXES

_USUAL_WIDTH = 70  # mail programs wrap at this or a little more
_FULL_LINES = range(56, 101)
_NARROWEST = 30
_LONGEST_HEADING = 30
_BETWEEN_CELLS = re.compile(r" *[\t|] *")
_BETWEEN_COLUMNS = re.compile(r" {2,}")
_RULE = re.compile(r"[-=_*~+|#. \t]{3,}")
_LABEL = re.compile(r"[A-Za-z#)] ?[:=](?!//)")
_OPENS_WITH_A_LABEL = re.compile(r"\s*([A-Za-z][\w #/().'-]{0,30}?)[ .]*(?:[=#]|:(?<!\d:))")
_DELIMITERS = (";", "|", "/", "*", "~", "\\", " - ", ",")
_STAMP_OR_LINK = re.compile(f"{STAMP.pattern}|https?://\\S+", re.IGNORECASE)
_LAST_OF_A_FIELD = re.compile(r"[A-Za-z]+(?=[;|/,]|$)")
_HOUSE = re.compile(r"\b\d+ [A-Za-z]")
_SURE_SUFFIXES = {word for word, suffix in SUFFIXES.items() if suffix in ("ave", "rd", "ln", "blvd", "pkwy", "cir")}
_SURE_SUFFIXES |= {"st", "street", "dr", "drive", "ct", "wy"}
_BRACKETED = re.compile(r"[\[<]([A-Za-z][A-Za-z #_]{1,20})[\]>](?:: ?| )?")  # [TYPE] FALL
_QUOTED_PAIR = re.compile(r'"(\w[\w #]{1,30})": ?(?:"([^"]{0,2000})"|([-\d.]{1,20})),? ?')  # "type": "Fall",
_GLUED = re.compile(r"(?P<value>[A-Z]{2,12}|\d)(?P<label>[A-Z][a-z]{2,15}(?: [A-Za-z#]{1,12})?)(?=:)")
_STEP = re.compile(r"(?P<name>(?i:on scene|en route|[a-z]{2,10}))[ -](?P<clock>\d\d?:\d\d(?::\d\d)?)(?:,? +|$)")
_BEFORE_STEPS = re.compile(rf" *(?i:(?:unit )?times: *)?(?:(?i:unit: *)?(?P<unit>{UNITS.pattern}):? +)?")
_FEWEST_BRACKETED = 3
_OPENS_AN_ENTRY = re.compile(r"\s|[\[*•-]|\d\d?[:/]\d\d")


def plain_text(text: str) -> str:
    """The text with one kind of line end and of space, and nothing invisible."""
    text = re.sub(r"\r\n?|[\x0b\x0c\x85\u2028\u2029]", "\n", text.encode(errors="replace").decode())
    return re.sub(r"\n{3,}", "\n\n", "\n".join(line.rstrip() for line in tidy(text).split("\n")))


def straightened(body: str) -> str:
    """The body with each wrapped line whole again, and each row of a table written as labels and values."""
    lines = ["" if _RULE.fullmatch(line) else line for line in _with_plain_labels(body).split("\n")]
    lines = _with_steps_labeled(lines)
    paragraphs = "\n".join(_with_tables_labeled(lines)).split("\n\n")
    return "\n\n".join(_unwrapped(paragraph.split("\n")) for paragraph in paragraphs).strip("\n")


def _with_plain_labels(body: str) -> str:
    """Labels may be bulleted, bracketed, quoted, or glued to the value before them."""
    body = re.sub(r"(?m)^ *[•·▪●] *", "", body).replace(" • ", " | ").replace(" · ", " | ")
    if sum(bool(field_of(label)) for label in _BRACKETED.findall(body)) >= _FEWEST_BRACKETED:
        return _BRACKETED.sub(r"\n\1: ", re.sub(r"</\w{1,30}>\s*", "", body))
    if len(_QUOTED_PAIR.findall(body)) >= _FEWEST_BRACKETED:
        return _QUOTED_PAIR.sub(r"\n\1: \2\3\n", body).replace("\n\n", "\n").strip("{}[] \n")
    return _GLUED.sub(_unglued, body)


def _unglued(found: re.Match[str]) -> str:
    """The "Number" of "CADNumber:" is no label of its own."""
    if field_of(found["label"]) and not field_of(found[0]):
        return f"{found['value']} {found['label']}"
    return found[0]


def _with_steps_labeled(lines: list[str]) -> list[str]:
    """A narrative's lines stay as they are, since its times may be anyone's."""
    result = []
    is_in_a_narrative = False
    for line in lines:
        label = _OPENS_WITH_A_LABEL.match(line)
        field = field_of(label[1] if label else line[:_LONGEST_HEADING])
        if field or not line:
            is_in_a_narrative = field == NARRATIVE
        result += [line] if is_in_a_narrative else _steps_of(line) or [line]
    return result


def _steps_of(line: str) -> list[str]:
    """Labeled lines for one such as "E1 Disp 21:02 Arr 21:04 Clr 21:06", which says nothing else."""
    head = _BEFORE_STEPS.match(line)
    if head is None or len(line) > _FULL_LINES.stop or _STEP.sub("", line[head.end() :]):
        return []
    steps = _STEP.findall(line, head.end())
    fields = {field_of(name) for name, _ in steps}
    if len(steps) < 2 or "dispatched" not in fields or not fields <= {"received", *UNIT_TIMES}:
        return []
    unit = [f"Unit: {head['unit']}"] if head["unit"] else []
    return unit + [f"{name}: {clock}" for name, clock in steps]


def _unwrapped(lines: list[str]) -> str:
    width = max(map(len, lines))
    pairs = list(pairwise(lines))
    paragraph = "\n".join(lines)
    delimiter = max(_DELIMITERS, key=_STAMP_OR_LINK.sub("", paragraph).count)
    is_a_block = len(lines) > 2 and width >= _NARROWEST and all(_fills(width, *pair) for pair in pairs)
    is_a_block = is_a_block and max(paragraph.count(delimiter) + 1, len(_LABEL.findall(paragraph))) > max(len(lines), 3)
    texts = lines[:1]
    for line, following in pairs:
        is_wrapped = is_a_block or _is_wrapped(line, following, width, delimiter)
        texts += [" " if is_wrapped and _may_continue(line, following) else "\n", following]
    return "".join(texts)


def _is_wrapped(line: str, following: str, width: int, delimiter: str) -> bool:
    """A long line is, if it is full. A shorter one is only if it stops in the middle of a street or of its fields."""
    if len(line) in _FULL_LINES and _fills(_USUAL_WIDTH, line, following):
        return True
    last_word = _LAST_OF_A_FIELD.match(following)
    if last_word and last_word[0].casefold() in _SURE_SUFFIXES and _HOUSE.search(line[-_NARROWEST:]):
        return True
    if width < _NARROWEST or len(line) > _FULL_LINES.stop or not _fills(width, line, following):
        return False
    first_word = re.match(r"[A-Za-z]*", following)
    is_in_a_street = first_word is not None and first_word[0].casefold() in _SURE_SUFFIXES
    marks = [_STAMP_OR_LINK.sub("", text).count(delimiter) for text in (line, following)]
    is_in_its_fields = all(marks) and sum(marks) > 2 and (delimiter != "," or marks[0] > 2)
    is_another_call = marks[0] == marks[1] > 1 and all(map(_HOUSE.search, (line, following)))
    runs_on = len(line) >= _NARROWEST and _has_several_pairs(line)
    return is_in_a_street or runs_on or (is_in_its_fields and not is_another_call and not line.endswith(delimiter))


def _fills(width: int, line: str, following: str) -> bool:
    """Whether the next line's first word would not have fitted."""
    return len(line) + 1 + len(following.partition(" ")[0]) > width


def _has_several_pairs(line: str) -> bool:
    opening = _OPENS_WITH_A_LABEL.match(line)
    is_a_narrative = opening is not None and field_of(opening[1]) == NARRATIVE
    return len(_LABEL.findall(line)) > 1 and "  " not in line and not is_a_narrative


def _may_continue(line: str, following: str) -> bool:
    has_columns = "\t" in line + following or "   " in line.strip()
    if not following or has_columns or _are_alike(line, following):
        return False
    is_in_a_stamp = re.search(r"\d/\d+$", line) and re.match(r"\d\d?:\d\d", following)
    if _OPENS_AN_ENTRY.match(following) and not is_in_a_stamp:
        return False
    label = _OPENS_WITH_A_LABEL.match(following)
    if label is None or _has_several_pairs(line) or label[1].casefold() in _SURE_SUFFIXES:
        return True
    return not (field_of(label[1]) or label[1].istitle() or len(label[1].split()) == 1)


def _are_alike(line: str, following: str) -> bool:
    """Whether two lines have the same several delimiters or labels, as two calls or two units have."""
    marks = [re.findall(r"[;|~^]|[A-Za-z]+(?=:)", text) for text in (line, following)]
    starts = [re.sub(r"[A-Za-z]+", "a", re.sub(r"\d+", "1", text))[:2] for text in (line, following)]
    return marks[0] == marks[1] and len(marks[0]) > 2 and starts[0] == starts[1]


def _with_tables_labeled(lines: list[str]) -> list[str]:
    result = []
    headings: list[str] = []
    rows = 0
    for place, line in enumerate(lines):
        cells = _cells(line)
        below = next(filter(None, lines[place + 1 : place + 3]), "")
        if _are_headings(cells, _cells(below), is_under_a_table=bool(headings and rows)):
            if headings and not rows:
                result.append("\t".join(headings))
            headings = [cell.rstrip(":") for cell in cells]
            rows = 0
        elif (
            headings and 1 < len(cells) <= len(headings) and (len(cells) == len(headings) or not (rows or "  " in line))
        ):
            result += _row_lines(headings, cells, is_first=not rows)
            rows += 1
        elif line or rows or not headings:
            if headings and not rows:
                result.append("\t".join(headings))
            headings = []
            result.append(line)
    if headings and not rows:
        result.append("\t".join(headings))
    return result


def _cells(line: str) -> list[str]:
    if "\t" in line or "|" in line:
        return _BETWEEN_CELLS.split(line.strip(" |"))
    return _BETWEEN_COLUMNS.split(line.strip())


def _are_headings(cells: list[str], below: list[str], *, is_under_a_table: bool) -> bool:
    """A value may be a label's word too, as in "Status, Closed". But then the row below begins with a label."""
    if len(cells) < 2 or not all(cell and len(cell) <= _LONGEST_HEADING for cell in cells):
        return False
    if any(re.search(r"\d|:.", cell) for cell in cells):
        return False
    if cells[0].endswith(":") and not cells[1].endswith(":"):
        return False
    known = [bool(field_of(cell)) for cell in cells]
    is_a_pair = all(field_of(cell.rstrip(":")) for cell in below[::2]) or len(below) < 2
    if len(cells) == 2 and field_of(cells[0]) not in ("time", "date", "unit", "units"):
        is_a_pair = is_a_pair or "address" not in map(field_of, cells)
    begins_another = is_under_a_table and len(cells) == len(below) and field_of(cells[-1]) == NARRATIVE
    return sum(known) > len(cells) / 2 and (any(known[1::2]) or begins_another) and not is_a_pair


def _row_lines(headings: list[str], cells: list[str], is_first: bool) -> list[str]:
    fields = set(map(field_of, headings))
    is_a_call = "address" in fields or not fields.isdisjoint(NATURE_FIELDS[:2])
    if NARRATIVE in fields and not is_a_call:  # Its times are those of the remarks, and not of the call.
        if is_first:
            return ["Remarks:", " ".join(cells)]
        return [" ".join(cells)]
    pairs = [f"{heading}: {cell}" for heading, cell in zip(headings, cells, strict=False)]
    if is_first or not is_a_call:
        return pairs
    return ["", *pairs]
