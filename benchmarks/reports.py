"""How long the worksheet and the after-action report take, beside a floor taken in the same run.

    .venv/bin/python benchmarks/reports.py [--rounds N]

The floor is a plain reportlab LongTable of the worksheet's cells, each a Paragraph so that it wraps. Times are the
process's CPU time, from the open operation to the file on disk, and the jobs take turns. It exits 1 if the worksheet
for 2,000 calls is slower than the floor, or if either report takes over 12 times as long for 20,000 calls.
"""

import argparse
import gc
import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import process_time
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import landscape, letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import LongTable, Paragraph, SimpleDocTemplate
from storms import made_up_storm

from stormdesk.app.reporting.writing import write_report
from stormdesk.desk import Desk
from stormdesk.reports.document import DocumentTable
from stormdesk.reports.layout import load_layout
from stormdesk.reports.sheet import Sheet
from stormdesk.reports.storm import worksheet
from stormdesk.reports.word.markup import texts_of

SMALL, LARGE = 2000, 20000
GROWTH = 12
KINDS = ("worksheet", "aar")


def cpu_time(job: Callable[[], object]) -> float:
    gc.collect()
    start = process_time()
    job()
    return process_time() - start


def floor(path: Path) -> float:
    with Desk(path) as desk:
        sheet = Sheet(desk.board, desk.clock(), load_layout("worksheet"), "letter", None, lambda _: None)
        table = [each for each in worksheet.build(sheet).blocks if isinstance(each, DocumentTable)][-1]
    rows = [[" ".join(column.heading) for column in table.columns]]
    for row in table.rows:
        cells = [[*cell, *row.below] if place == table.below_from else cell for place, cell in enumerate(row.cells)]
        rows.append([" ".join(f"{each.label} {each.text}" for each in texts_of(cell)) for cell in cells])
    style, total = ParagraphStyle("cell", fontSize=8.5, leading=10.4), sum(each.width for each in table.columns)

    def job() -> None:
        cells = [[Paragraph(escape(text), style) for text in row] for row in rows]
        paper = SimpleDocTemplate(
            str(path.with_name("floor.pdf")),
            pagesize=landscape(letter),
            leftMargin=26,
            rightMargin=26,
            topMargin=70,
            bottomMargin=38,
        )
        paper.build([LongTable(cells, [728 * each.width / total for each in table.columns], repeatRows=1)])

    return cpu_time(job)


def report(kind: str, path: Path) -> float:
    """From a desk of its own, so that no round gains from what an earlier one worked out."""
    with Desk(path) as desk:
        return cpu_time(lambda: write_report(kind, desk, path.with_name(f"{kind}.pdf")))


def measure(folder: Path, rounds: int) -> dict[tuple[str, int], float]:
    paths, times = {}, defaultdict(list)
    for calls in (SMALL, LARGE):
        (folder / str(calls)).mkdir()
        paths[calls] = made_up_storm(folder / str(calls), calls)
    report("aar", paths[SMALL])  # loads the fonts
    for _ in range(rounds):
        times["floor", SMALL].append(floor(paths[SMALL]))
        for kind in KINDS:
            for calls, path in paths.items():
                times[kind, calls].append(report(kind, path))
    return {key: median(each) for key, each in times.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        times = measure(Path(folder), args.rounds)
    against = times["worksheet", SMALL] / times["floor", SMALL]
    print(f"LongTable  {SMALL:,} calls {times['floor', SMALL]:5.2f} s   the worksheet takes {against:.2f} x that")
    growth = {kind: times[kind, LARGE] / times[kind, SMALL] for kind in KINDS}
    for kind in KINDS:
        small, large = times[kind, SMALL], times[kind, LARGE]
        print(f"{kind:10} {SMALL:,} calls {small:5.2f} s   {LARGE:,} calls {large:5.2f} s   {growth[kind]:.1f} x")
    return 0 if against <= 1 and max(growth.values()) <= GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
