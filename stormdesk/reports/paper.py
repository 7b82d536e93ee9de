"""Which paper to print on."""

from functools import cache
from importlib import resources

from stormdesk.model.errors import Refusal
from stormdesk.model.policy.setup import PAPERS, Setup

_LETTER_COUNTRIES = {"US", "CA", "MX", "PR", "VI", "GU", "AS", "MP"}  # the last five are territories of the first
_LETTER_RULES = ("EST5EDT", "CST6CDT", "MST7MDT", "PST8PDT")  # zones of no one place


def choose_paper(asked: str, setup: Setup) -> str:
    if asked and asked.lower() not in PAPERS:
        raise Refusal(f'"{asked}" is not a paper size. Use {" or ".join(PAPERS)}.')
    if chosen := asked.lower() or (setup.paper if setup.paper in PAPERS else ""):
        return chosen
    return paper_for(setup.zone.key)


def paper_for(zone: str) -> str:
    return "letter" if zone in _LETTER_RULES or _countries().get(zone) in _LETTER_COUNTRIES else "a4"


@cache
def _countries() -> dict[str, str]:
    """Each zone's country, under its older names too, such as US/Central."""
    countries = {row[2]: row[0] for row in _rows("zone.tab")}
    older = {row[2]: countries.get(row[1], "") for row in _rows("tzdata.zi") if row[0] == "L"}
    return older | countries


def _rows(name: str) -> list[list[str]]:
    lines = (resources.files("tzdata") / "zoneinfo" / name).read_text(encoding="utf-8").splitlines()
    return [line.split() for line in lines if line and not line.startswith("#")]
