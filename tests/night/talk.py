"""Lines as a chief says them, about what is on the board."""

from tests.night import words

_PLAIN = (
    "{unit} to {call}",
    "send {unit} and {other} to {call}",
    "{unit} responding to {call}",
    "{unit} on location",
    "{unit} on scene nothing showing",
    "{unit} on scene {threat}",
    "{unit} clear nothing found",
    "{unit} clear, send to {call}",
    "{unit} back in service",
    "{unit} on scene, {other} clear",
    "{nature} {address}",
    "{address} {nature} {threat}",
    "{nature} {address} send {unit}",
    "{call} {threat}",
    "working fire {call}",
    "{unit} mayday lost on the second floor, send {other} to {call}",
)
_HEDGED = (
    "{unit} not on scene yet",
    "is {unit} clear?",
    "close {call} once the road is open",
    "{unit} will be free in ten",
    "{threat} somewhere",
    "{remark}",
)


def radio_line(fill):
    chance = fill.chance
    return chance.choice(_PLAIN + _HEDGED).format(
        unit=chance.choice(fill.units()),
        other=chance.choice(fill.units()),
        call=chance.choice(fill.calls() or ["1"]),
        nature=chance.choice(words.NATURES),
        address=chance.choice(words.ADDRESSES),
        threat=chance.choice(sorted(words.THREATS)),
        remark=chance.choice(words.REMARKS),
    )
