"""Fetching a county's TIGER EDGES file from the Census Bureau."""

from collections.abc import Callable
from pathlib import Path

from stormdesk.channels.failures import NotThere
from stormdesk.model.errors import Refusal

SERVER = "https://www2.census.gov"

_YEARS_TRIED = 3
_A_YEAR_THAT_EXISTS = 2024  # It is tried last, in case this computer's date is wrong.
_ZIP = b"PK\x03\x04"


def edges_url(county: str, year: int) -> str:
    return f"{SERVER}/geo/tiger/TIGER{year}/EDGES/tl_{year}_{county}_edges.zip"


def years_to_try(this_year: int, last_year: int | None) -> list[int]:
    """Newest first. A year's files come out in the fall. `last_year` is for a county whose files are no longer made."""
    if last_year:
        return [last_year - back for back in range(_YEARS_TRIED)]
    recent = {this_year - back for back in range(_YEARS_TRIED)} | {_A_YEAR_THAT_EXISTS}
    return sorted((year for year in recent if year >= _A_YEAR_THAT_EXISTS), reverse=True)


def download_edges(county: str, years: list[int], folder: Path, progress: Callable[[float], None]) -> Path:
    """The file of the first of these years that the server has."""
    from stormdesk.channels.web.download import download

    cause = ""
    for year in years:
        url = edges_url(county, year)
        target = folder / url.rpartition("/")[2]
        try:
            download(url, target, progress, _ZIP)
        except NotThere as answer:
            cause = str(answer)
        else:
            return target
    raise Refusal(f"No file was found for any year from {years[-1]} to {years[0]}. {cause}")
