"""The words of an answer to an alert, by what they mean. A word that is not here is never passed over."""

from collections.abc import Iterator
from itertools import product

_BY_MEANING = {
    "immediate": "red, reds, r, immediate, immediates, immed, imm, i, critical, criticals, crit, crits, p1, t1, "
    "priority 1, priority one, cat 1, category 1, imediate, immediat, immidiate, 🔴, 🟥",
    "delayed": "yellow, delayd, yellows, y, yel, yell, ylw, yellw, yelow, yelows, yello, "
    "yellos, delayed, delayeds, delay, del, d, "
    "moderate, moderates, p2, t2, priority 2, priority two, cat 2, category 2, 🟡, 🟨",
    "minor": "green, grean, minr, greens, g, grn, gren, minor, minors, m, minimal, minimals, walking wounded, "
    "walking, ww, walkers, ambulatory, p3, t3, priority 3, priority three, cat 3, category 3, 🟢, 🟩",
    "dead": "black, blacks, deceased, expectant",
    "each": "each, of each, each category, of each category, in each category, each color, of each color",
    "no": "no, not any, cant take any, cannot take any, can not take any, cant take, cannot take, can not take, "
    "cant accept, cannot accept, cant accept any, cannot accept any, unable to take, unable to accept, "
    "unable to take any, unable to accept any, no room for, no room for any, no beds for, no capacity for, "
    "not accepting, not taking, not accepting any, not taking any",
    "full": "full, all full, full up, completely full, totally full, at capacity, at full capacity, over capacity, "
    "at max capacity, maxed out, no beds, no room, no capacity, no space, no availability, zero capacity, "
    "zero beds, 0 beds, out of beds, no open beds, no available beds, cant take anyone, cannot take anyone, "
    "all zeros, cant take anybody, cannot take anybody, cant take any more, cannot take any more, "
    "cant take anymore, cannot take anymore, zero across the board, 0 across the board",
    "no others": "nothing else, no others, none of the rest",
    "diversion": "diversion, divert, diverting, bypass",
    "open": "reopened, back open, open again, diversion lifted, divert lifted, diversion is lifted, "
    "diversion has been lifted, diversion over, diversion is over, diversion ended, diversion has ended, "
    "diversion cancelled, diversion canceled, divert cancelled, divert canceled, not diverting, "
    "no longer diverting, diversion is off, divert is off, no diversion, no divert, not closed, no longer closed",
    "bare open": "open",
    "closed": "closed",
    "heard": "ok, okay, k, kk, copy, copy that, copied, roger, roger that, ack, acknowledged, acknowledge, noted, "
    "understood, got it, message received, msg received, alert received, received it, confirmed, confirm, 10-4, "
    "got the alert, got your message, got the message, got your text, received your message, received the alert, "
    "will do, aware, notified, standing by, 👍, 👌, ✅, sounds good, good copy, on it, ready",
    "got": "received, recieved, rcvd, recd",
    "yes": "yes, yep, yeah, yup, affirmative, sure",
    "moving": "en route, enroute, responding, on our way, on my way, on the way, omw",
    "take": "take, accept, accepting, handle, receive, accommodate, manage, room for, space for, capacity for, "
    "could take, could accept, capacity, available, availability, avail, beds, bed, good for, can do, open for, "
    "ready for, spots, bed count",
    "have": "have, has, got, weve, ive",
    "correction": "correction, corrected, correct that, i mean, i meant, meant, make that, make it, actually, "
    "should be, should have been, scratch that, revised, update, updated, oops, typo, change to, change that to, "
    "disregard last, disregard previous, ignore last, ignore previous, disregard my last, ignore my last, "
    "new numbers, new count, updated numbers, updated count",
    "not": "not, instead of",
    "or": "or, nor",
    "thanks": "thanks, thank you, thx, ty, tnx, regards, best regards, sincerely, cheers, good luck, stay safe, "
    "many thanks, thanks for the update, thanks for the heads up, thank you for the update, "
    "thanks for letting us know, 🙏, lmk, let us know, let me know, keep us posted, keep us updated, "
    "keep me posted, let us know if you need anything else, let me know if you need anything else, "
    "let us know if anything changes, sent from my iphone, sent from my phone",
    "will": "will, we_ll, can, able to, be",
    "greeting": "hi, hello, hey, good morning, good evening, good afternoon, dear, this is, its",
    "role": "rn, bsn, msn, cen, md, np, charge, charge nurse, nurse, supervisor, house supervisor, house sup, "
    "nursing supervisor, dr, doctor, attending, sgt, lt, capt, chief, dispatcher, dispatch",
    "filler": "we, we_re, i can, i am, im, our, us, are, is, am, and, &, also, plus, the, a, for, now, right now, "
    "currently, at this time, at the moment, at present, as of now, tonight, still, up to, max, maximum, only, "
    "just, patients, patient, pts, pt, victims, casualties, tag, tags, tagged, ed, er, emergency department, "
    "emergency room, hospital, medical center, please, pls, sorry, apologies, unfortunately, status, x, fyi, so, "
    "with, of, all, ambulances, as follows, the following, here are, here is, numbers, current",
    # Any of these, anywhere, may mean that the figures are not what the hospital can take now.
    "hedge": "if, unless, maybe, might, may, could, would, should, probably, prob, possibly, perhaps, likely, "
    "hopefully, think, guess, about, approx, approximately, around, roughly, ish, depends, depending, pending, "
    "assuming, provided, once, when, after, later, soon, tomorrow, yesterday, earlier, was, were, had, usually, "
    "normally, typically, unsure, not sure, unconfirmed, tentative, tentatively, estimate, checking, check, "
    "confirming, already, so far, census, waiting room, holding, boarding, inbound, arrived, here now, more, "
    "another, additional, extra, less, fewer, disregard, ignore, wrong, mistake, cancel, nevermind, never mind, "
    "nvm, wait, hold on, stand by, standby, test, drill, example, says, said, except, at least, try, kidding, jk, "
    "reverse, reversed, backwards, order, last night, old, previous, in an hour, minutes, mins, min, hour, hours, "
    "hr, hrs, yet, not now, starting, shift change, subject to, need, needs, ~, +",
    # These are never taken for the name of whoever wrote.
    "trouble": "down, out, off, lockdown, evacuating, evacuation, evacuate, flooded, flooding, fire, power, "
    "generator, ct, mri, icu, ors, peds, pediatric, pediatrics, kids, children, adults, adult, burn, burns, "
    "trauma, neuro, surgeon, surgery, blood, vent, vents, decon, helipad, psych, stroke, stemi, ob, help, urgent, "
    "call, busy, slammed, swamped, overwhelmed, saturated, short, total, occupied, taken, used, gone, unavailable, "
    "negative, without, missing, awaiting, waiting, ask, asking, paging, nope, unable, never, dont, wont, cant, "
    "cannot, stop, mayday, limited, disaster, emergency",
    "reason": "because, due to, until, till, til, since, but, however, though, although",
    "asking": "what, whats, where, who, whos, why, how, which, can you, could you, do you, are you, is this, "
    "is it, is there, are there, any update",
}
_ON = ("", "on ", "on full ", "on total ", "on ambulance ", "on ed ", "on er ", "on ems ", "back on ", "in ")
_OFF = ("off ", "off of ", "not on ", "no longer on ", "back off ", "came off ", "arent on ", "isnt on ", "out of ")
_OFF_NOW = ("not currently on ", "currently not on ", "not on any ", "now off ")
_DIVERSIONS = ("diversion", "divert", "bypass")
_NO_PLACE_FOR_BEDS = ("helipad", "helo pad", "cath lab", "mri")  # one of these may close while the hospital is open
_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50}


def _phrases() -> Iterator[tuple[str, str]]:
    for meaning, phrases in _BY_MEANING.items():
        for phrase in phrases.split(", "):
            yield phrase, meaning
    for lead, word in product(_ON, _DIVERSIONS):
        yield lead + word, "diversion"
    for lead, word in product((*_OFF, *_OFF_NOW), _DIVERSIONS):
        yield lead + word, "open"
    for part, state in product(_NO_PLACE_FOR_BEDS, ("closed", "is closed")):
        yield f"{part} {state}", "trouble"


def _numbers() -> dict[str, int]:
    units = [*_UNITS.split(), "seventeen", "eighteen", "nineteen"]
    numbers = {word: value for value, word in enumerate(units)} | _TENS | {"none": 0, "nil": 0}
    for (word, tens), unit in product(_TENS.items(), range(1, 10)):
        numbers[f"{word} {units[unit]}"] = tens + unit
    return numbers


NUMBERS = _numbers()
MEANINGS = dict(_phrases()) | dict.fromkeys(NUMBERS, "number")
LONGEST_PHRASE = max(len(phrase.split()) for phrase in MEANINGS)
