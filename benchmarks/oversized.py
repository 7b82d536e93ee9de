"""The time and memory that the command line spends on input that is far too large, beside a one-row import.

    .venv/bin/python benchmarks/oversized.py

Each case must be read or refused within 3 s and 400 MB. It needs Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from multiprocessing import Process
from pathlib import Path

MOST_SECONDS = 3
MOST_MEGABYTES = 400
HEADER = "Received,Call Type,Address,Notes\n"
ROW = "2026-06-14 14:05,Wires down,12 Oak St,"
VAST_SPAN = "<tr><td colspan=1999 rowspan=99999>a"
TABLE = "<html><table><tr><th>Received<th>Call Type<th>Address{}</table></html>"


def stray_cell(path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook()
    book.worksheets[0].append(HEADER.split(","))
    book.worksheets[0]["Z1048576"] = "x"
    book.save(path)


def logo(side: int) -> Callable[[Path], object]:
    def save(path: Path) -> None:
        from PIL import Image

        Image.new("1", (side, side)).save(path, "PNG")

    return save


def text(make: Callable[[], str]) -> Callable[[Path], object]:
    return lambda path: path.write_text(make())


def numbered(pattern: str, count: int) -> str:
    return "".join(map(pattern.format, range(count)))


IMPORT = "import calls {file} {source}"
LOGO = "setup {file} --logo {source}"
CASES = {
    "one row": (IMPORT, text(lambda: HEADER + ROW)),
    "a stray cell at Z1048576": (IMPORT, stray_cell),
    "50,000 columns": (IMPORT, text(lambda: HEADER.strip() + (numbered(",c{}", 50_000) + "\n" + ROW) * 20)),
    "a 5 MB cell": (IMPORT, text(lambda: HEADER + ROW + "tree on the wire " * 300_000)),
    "a 20 MB line": ("do {file}", text(lambda: "call " + "tree on the wire " * 1_200_000)),
    "a logo of 169 million pixels": (LOGO, logo(13_000)),
    "a logo just within the limit": (LOGO, logo(4400)),
    "XML a million deep": (IMPORT, text(lambda: "<call>" * 10**6)),
    "XML with 200,000 attributes": (IMPORT, text(lambda: "<call " + numbered("a{}='1' ", 200_000) + "/>")),
    "XML with a 5 MB attribute": (IMPORT, text(lambda: f"<call type='Fall' address='{'9 Elm St ' * 600_000}'/>")),
    "HTML 100,000 tables deep": (IMPORT, text(lambda: TABLE.format("<table><tr><td>a" * 100_000))),
    "HTML with 100,000 stray end tags": (IMPORT, text(lambda: TABLE.format("<b>" * 100_000 + "</i>" * 100_000))),
    "HTML with 200,000 attributes": (IMPORT, text(lambda: TABLE.format("<td " + numbered("a{}=1 ", 200_000) + ">"))),
    "HTML with vast spans": (IMPORT, text(lambda: TABLE.format(VAST_SPAN * 9999))),
    "HTML with one vast span": (
        IMPORT,
        text(lambda: TABLE.format(VAST_SPAN + "<tr>" * 99999)),
    ),
}


def cost(words: list[str], source: Path) -> tuple[float, float, str]:
    """Processor seconds, peak megabytes, and the first line that it printed."""
    with source.open("rb") as typed, tempfile.TemporaryFile("w+") as printed:
        process = subprocess.Popen(
            [sys.executable, "-m", "stormdesk", *words], stdin=typed, stdout=printed, stderr=printed
        )
        _, process.returncode, usage = os.wait4(process.pid, 0)
        printed.seek(0)
        unit = 10**6 if sys.platform == "darwin" else 1000
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit, printed.readline().strip()


def main(folder: Path) -> int:
    os.environ["STORMDESK_HOME"] = str(folder / "home")
    source = folder / "source"
    source.touch()
    missed = False
    baseline = 0.0
    for number, (name, (command, _)) in enumerate(CASES.items()):
        file = folder / f"{number}.stormdesk"
        cost(["new", str(file)], source)
        writer = Process(target=write_case, args=(name, source))  # a child's peak memory starts from its parent's
        writer.start()
        writer.join()
        seconds, megabytes, answer = cost([word.format(file=file, source=source) for word in command.split()], source)
        baseline = baseline or seconds
        is_over = seconds > MOST_SECONDS or megabytes > MOST_MEGABYTES or answer.startswith("Traceback")
        missed = missed or is_over
        verdict = "MISSED" if is_over else "ok"
        print(
            f"{name:33}{seconds:5.1f} s {seconds / baseline:4.1f}x {megabytes:4.0f} MB {verdict:7}{answer[-70:]}",
            flush=True,
        )
    return int(missed)


def write_case(name: str, source: Path) -> None:
    _, write = CASES[name]
    write(source)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
