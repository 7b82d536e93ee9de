"""Taking the Weather Service's alerts into an operation, from a file or from the service."""

from pathlib import Path

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.reading import Skipped
from stormdesk.importers.summary import ImportSummary
from stormdesk.importers.weather.alerts import MOST_BYTES, AlertFile, read_alerts
from stormdesk.importers.weather.area import AlertArea, read_area
from stormdesk.importers.weather.plan import WeatherPlan, plan_weather
from stormdesk.model.entry import IMPORT
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, some

KIND = "weather"  # of import, and of source
AREA = "area"  # the option of a source that holds its counties and zones


def recording(ctx: Context, plan: WeatherPlan) -> Outcome:
    words = [f"{said.title} {said.ending}".strip() for said in plan.new]
    return ctx.outcome(some(list(dict.fromkeys(words)), 3), *plan.new)


def area_in(op: Operation) -> AlertArea:
    """The counties and zones of the operation's weather sources."""
    texts = (source.options.get(AREA, "") for source in op.sources.listed.values() if source.kind == KIND)
    return read_area(";".join(texts))


def import_weather(desk: Desk, path: Path, counties: str = "") -> ImportSummary:
    """Without `counties`, those of the operation's weather source are used."""
    area = read_area(counties) or area_in(desk.op)
    try:
        with path.open("rb") as opened:
            file = read_alerts(opened.read(MOST_BYTES + 1), desk.clock())
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror or error}.") from None
    except Refusal as cause:
        raise Refusal(f"Cannot read {path}: {cause}.") from None
    plans = []

    def write(ctx: Context) -> Outcome:
        plans.append(plan_weather(ctx.op, file.alerts, area))
        return recording(ctx, plans[0])

    desk.write(write, IMPORT)
    summary = _summary(file, plans[0])
    over = sum(said.ends <= desk.clock() for said in plans[0].new if not said.ending)
    if over:
        summary.remarks.append(f"{counted(over, 'alert')} had already ended, and so raised no duty.")
    return summary


def _summary(file: AlertFile, plan: WeatherPlan) -> ImportSummary:
    summary = ImportSummary(kind=KIND, rows=file.records, added=0, updated=plan.updates, unchanged=plan.known)
    summary.added = len(plan.new) - plan.updates
    summary.skipped = list(file.skipped)
    for alert in plan.unmatched:
        cause = f"the {alert.said.event} goes by county, and the district's is not known. Name it (--county)"
        summary.skipped.append(Skipped(alert.line, cause))
    if plan.all_taken:
        summary.warnings.append(
            "Nothing says where the district is, so every alert was taken. Name its counties (--county)."
        )
    if file.has_more_pages:
        summary.remarks.append("The file is one page of a longer answer.")
    if plan.elsewhere:
        summary.remarks.append(f"Left out: {counted(plan.elsewhere, 'alert')} for other places.")
    if file.not_real:
        summary.remarks.append(f"Left out: {counted(file.not_real, 'test or exercise message')}.")
    return summary
