"""Word from dispatch that a call's address may be wrong. No address is taken from it, since it may name both."""

import re
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from stormdesk.importers.updates.following import LAST_PAGE, is_nearly, is_within
from stormdesk.importers.updates.wording import is_a_reply, subject_of
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Flagged
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.records import CallRecord

_LONGEST = 20_000  # characters that are searched
_MOST_DIGITS_OF_A_HOUSE = 4  # a CAD number this short counts only in a subject
_ADDRESS = r"(?:address|addr|addy|location|loc|house (?:number|#)|numerics?|street)"
_STREET = r"(?:st|street|rd|road|ave?|avenue|ln|lane|dr|drive|ct|court|way|blvd|pl|place|hwy|pkwy|cir|ter|trl)\b"
_HOUSE = rf"\d+[a-z]? (?:\w+ ){{1,3}}{_STREET}"
_LONE_NUMBER = r"\d{1,6}[a-z]?(?= *(?:$|[,;!)]|\.(?!\d)|not\b|instead\b))"
_NEARBY = r"(?:across the (?:street|road)|next door|around the corner|\w+ (?:doors?|houses?) (?:down|up|over))"
_TRULY = r"\b(?:actually|really|should (?:be|read|have been)|correction|meant|make (?:that|it))\b"
_DOUBTS = (
    rf"\b(?:wrong|incorrect|bad|correct(?:ed)?|actual|real|right|new|updated|better|different) {_ADDRESS}\b(?! light)",
    rf"\b{_ADDRESS}\b(?: [\w#-]+){{0,4}}[ :-]+(?:wrong|incorrect|not (?:right|correct)|should (?:be|read)|actually)\b",
    r"\b(?:address|addr|location)[ :-]+(?:(?:is|was|has been|has) )?"
    r"(?:now|really|not \d|chang|correct(?:ed|ion)|update|error|typo|in error|no good|bad\b|off\b)",
    r"\b(?:address|addr|location)\b(?: \w+){0,3} (?:un(?:verified|confirmed|certain|sure)|(?:does ?n[o'’]?t) exist)",
    rf"\b(?:chang|correct|updat)\w* (?:(?:of|the|to|in|on) )*{_ADDRESS}\b|\bno such {_ADDRESS}\b",
    r"\bwrong (?:house|building|apartment|apt|block|road|town|side of)\b",
    r"\b(?:disregard|ignore|scratch|strike|forget|(?:not sure|unsure)(?: of| about| on)?|not at|(?:do not|don['’]?t) "
    r"(?:use|go to)) (?:(?:that|the|this|last|previous|prior|first|original|earlier|my) )*(?:address|addr|location)\b",
    rf"{_TRULY}[ :,-]+(?:(?:at|is|it is|it['’]?s) )*{_HOUSE}",
    rf"{_TRULY}[ :,-]+(?:(?:is|it is|it['’]?s) )?(?:(?:located )?at {_LONE_NUMBER}|{_NEARBY})",
    rf"\b(?:actually|really) (?:at \d+ (?!am\b|pm\b|h(?:ou)?rs\b)[a-z]+|on (?:\w+ ){{1,3}}{_STREET})",
    rf"\b(?:is|are|it['’]?s) (?:now )?{_NEARBY},? at \d",
    rf"\b{_HOUSE}\W+(?:not|instead of|rather than) (?:at )?\d|\bnot (?:at )?{_HOUSE}",
    rf"\b(?:at|it['’]?s|it is|should be) \d+(?: [a-z]+)?,? (?:not|instead of) (?:at )?{_LONE_NUMBER}",
)


def doubts_the_address(text: str) -> bool:
    """As in "wrong address", "disregard that address", "actually next door" or "21 Oak St, not 12"."""
    return bool(re.search("|".join(_DOUBTS), " ".join(text[:_LONGEST].split()), re.IGNORECASE))


def doubt_in_words(record: CallRecord, news: Sequence[str]) -> list[str]:
    """`news` has the record's new notes. A subject counts where its page gives no address to go with it."""
    if not (record.address or is_a_reply(record.page)):
        news = [subject_of(record.page), *news]
    doubting = [text for text in news if doubts_the_address(text)]
    return [f'dispatch says "{brief(text, 160)}"' for text in doubting[-1:]]


def is_its_own_answer(record: CallRecord, known: Call, call: Call, changed: Collection[str]) -> bool:
    """Whether the record moves the call as it speaks of the address. CAD does not move one that a person has given."""
    if "address" not in changed or is_a_reply(record.page) or call.address != known.address:
        return False
    return not (known.address and is_within(known.address, record.address))


def doubt_of_feed(record: CallRecord, known: Call, disputed: Collection[str]) -> list[str]:
    if "address" in disputed and not is_nearly(record.address, known.address):
        return [f"it was paged at {known.address}, but the feed has {record.address}"]
    return []


def doubt_of_repeat(record: CallRecord, repeat: Call, head: Call, changed: Collection[str]) -> list[str]:
    """The units are on the call that it was joined to, whose address does not change with it."""
    if "address" not in changed or repeat.id == head.id or not head.open or is_within(record.address, head.address):
        return []
    return [f"dispatch has moved its repeat, call {repeat.number}, to {record.address}"]


def address_flags(call_id: str, doubts: Sequence[str]) -> list[Flagged]:
    return [Flagged(call_id, why, of_address=True) for why in doubts]


def calls_doubted(record: CallRecord, op: Operation) -> list[Call]:
    """For a page that was not found to be any call's: those whose CAD numbers it has, if it doubts an address."""
    if not record.page or not doubts_the_address(record.page):
        return []
    numbers = set(_numbers_in(subject_of(record.page)))
    for number in _numbers_in(record.page[:_LONGEST]):
        if sum(map(str.isdigit, number)) > _MOST_DIGITS_OF_A_HOUSE:
            numbers.add(number)
    named = (call for call in op.calls.values() if _bare(call.cad_id) in numbers and not call.history)
    return [call for call in named if abs(call.received - record.received) <= LAST_PAGE]


def flags_for_others(record: CallRecord, calls: Sequence[Call], op: Operation) -> list[Flagged]:
    """For the calls that a page doubts, where it has become a call of its own."""
    why = f'a page that names it says "{brief(words_of(record), 160)}"'
    heads = dict.fromkeys(op.head(call).id for call in calls)
    return [Flagged(call_id, why, of_address=True) for call_id in heads]


def _numbers_in(text: str) -> list[str]:
    return [_bare(word) for word in re.findall(r"[\w-]+", text) if any(map(str.isdigit, word))]


def _bare(number: str) -> str:
    return re.sub(r"\W", "", number).casefold()


def is_only_a_remark(record: CallRecord) -> bool:
    """Whether a page has too little of its own to be another call."""
    return record.unread or not record.nature or is_a_reply(record.page)


def words_of(record: CallRecord) -> str:
    """All that a page says, without its headers."""
    return re.sub(r"\A(?:(?:From|Date|Subject): ?.*\n)+", "", record.page).strip() or subject_of(record.page)


def as_a_remark_on(call: Call, record: CallRecord) -> CallRecord:
    """The page as a note on a call, which changes none of its details."""
    sent = record.told or record.received
    remark = CallRecord(id=record.id, received=sent, guessed=True, line=record.line, cad_id=call.cad_id, follows=True)
    return replace(remark, notes=(words_of(record),), told=record.told, page=record.page, message=record.message)
