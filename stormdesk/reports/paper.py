"""Which paper to print on."""

from functools import cache
from importlib import resources

from stormdesk.model.errors import Refusal
from stormdesk.model.policy.setup import PAPERS, Setup

_LETTER_COUNTRIES = {"US", "CA", "MX", "PR", "VI", "GU", "AS", "MP"}  # the last five are territories of the first
_LETTER_ZONES = ("EST5EDT", "CST6CDT", "MST7MDT", "PST8PDT")  # North American zones that belong to no country


def choose_paper(asked: str, setup: Setup) -> str:
    """The paper asked for, or else the agency's, or else what is usual in the operation's time zone."""
    if asked:
        if asked.lower() not in PAPERS:
            raise Refusal(f'"{asked}" is not a paper size. Use {" or ".join(PAPERS)}.')
        return asked.lower()
    if setup.paper in PAPERS:
        return setup.paper
    return paper_for(setup.zone.key)


def paper_for(zone: str) -> str:
    if zone in _LETTER_ZONES or _countries().get(zone) in _LETTER_COUNTRIES:
        return "letter"
    return "a4"


@cache
def _countries() -> dict[str, str]:
    """Each zone's country, under its older names too, such as US/Central."""
    countries = {zone: country for country, _, zone, *_ in _tzdata_rows("zone.tab")}
    links = (row for row in _tzdata_rows("tzdata.zi") if row[0] == "L")
    older_names = {older_name: countries.get(zone, "") for _, zone, older_name, *_ in links}
    return older_names | countries


def _tzdata_rows(name: str) -> list[list[str]]:
    lines = (resources.files("tzdata") / "zoneinfo" / name).read_text(encoding="utf-8").splitlines()
    return [line.split() for line in lines if line and not line.startswith("#")]
