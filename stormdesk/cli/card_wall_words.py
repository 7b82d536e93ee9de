"""The arguments of card and wall."""

import argparse
from collections.abc import Callable
from pathlib import Path


def add_words(word: Callable[..., argparse.ArgumentParser]) -> None:
    card = word("card", "card.card", "write the one-page quick card", file=False)
    card.add_argument("file", type=Path, nargs="?", metavar="FILE", help="take this operation's policy and paper")
    card.add_argument("-o", "--out", type=Path, required=True, metavar="OUT.pdf")
    card.add_argument("--policy", default="", metavar="PRESET|PATH", help="by default, FILE's, or else storm")
    card.add_argument("--paper", choices=("letter", "a4"), type=str.lower, default="")
    wall = word("wall", "wall.wall", "show a large, read-only summary for the EOC")
    wall.add_argument("--windowed", action="store_true", help="in a window, rather than on the full screen")
