"""From `alert` in the window to the last of 20 messages at the server, beside twenty bare sends.

    .venv/bin/python benchmarks/alerts.py [--delay MS ...] [--offscreen]

A real SMTP server and the stand-in for Twilio run on loopback, in a process of their own, and take `--delay` to
acknowledge each message. A bare send is one call of smtplib or urllib, with nothing saved or drawn. The window has
1,000 calls, with every rule on. It exits 1 if an alert takes over 3 times the bare sends, if any message is lost or
doubled, or if the median Enter is over twice its floor while messages are going out. With no delay the ratio is only
shown, since a bare send then takes less time than the commit that must come before each of ours.
"""

import argparse
import os
import smtplib
import sys
import tempfile
import time
from base64 import b64encode
from collections.abc import Callable
from email.message import EmailMessage
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from enter import Floor, begin, enter, open_storm
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from stormdesk.app.messages.entering import Typed, entered, save_accounts
from stormdesk.channels.text import twilio as twilio_channel
from stormdesk.model.region.facts import HospitalCorrected
from stormdesk.model.region.hospital import Hospital
from stormdesk.ui.shell.window import MainWindow
from tests.servers.smtp import SmtpServer
from tests.servers.twilio import MESSAGES, NUMBER, SID, TOKEN, TwilioStandIn

CALLS = 1000
HOSPITALS = 20
ROUNDS = 3
LIMIT = 3
LIMIT_OF_ENTER = 2
SECONDS_OF_A_REAL_SEND = 0.3
MS_BETWEEN_NOTES = 170
FLOORS = 15
WORDS = "Mass casualty: a bus crash with about 60 patients. Reply with how many red, yellow and green you can take."


def serve(pipe: Connection) -> None:
    """The other process. Asked with a delay, it gives the times at which messages have reached it since last asked."""
    reached = []
    with SmtpServer() as mail, TwilioStandIn() as texts:
        mail.on_message = lambda _: reached.append(time.time())
        texts.on_queued = lambda _: reached.append(time.time()) or time.sleep(mail.delay)
        pipe.send((mail.url, texts.url))
        while True:
            delay = pipe.recv()
            if delay is None:
                return
            mail.delay = delay
            texts.settle()
            pipe.send(reached)
            reached.clear()


def bare_mail(url: str, place: int) -> None:
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "alerts@district.example", f"ed@h{place}.example", "Bus crash"
    mail.set_content(WORDS)
    with smtplib.SMTP("127.0.0.1", urlsplit(url).port, local_hostname="localhost") as server:
        server.send_message(mail)


def bare_text(url: str, place: int) -> None:
    form = urlencode({"To": f"+157355501{place + 10}", "From": NUMBER, "Body": WORDS}).encode()
    login = {"Authorization": "Basic " + b64encode(f"{SID}:{TOKEN}".encode()).decode()}
    build_opener(ProxyHandler({})).open(Request(f"{url}{MESSAGES}.json", form, login)).close()


def list_hospitals(window: MainWindow, by_text: bool) -> None:
    facts = []
    for place in range(HOSPITALS):
        reach = {"mobile": f"+157355501{place + 10}"} if by_text else {"email": f"ed@h{place}.example"}
        point = (41 + place / 500, -87.9)
        facts.append(
            HospitalCorrected(Hospital(id=f"H{place}", name=f"Hospital {place}", point=point, ring=1, **reach))
        )
    window.session.desk.write(lambda ctx: ctx.outcome("", *facts))


def alert(window: MainWindow, typist: QTimer | None = None) -> float:
    """Alerts the hospitals to a new incident, and waits until all is sent. Gives the time of its Enter."""
    op = window.session.op
    enter(window, "mci 60 bus crash @ 41.01,-87.91")
    before = set(op.messages)
    taken = enter(window, "alert")
    start = time.time() - taken
    new = set(op.messages) - before
    assert len(new) == HOSPITALS, len(new)
    if typist:
        typist.start()
    while not all(op.messages[each].sent for each in new):
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        assert time.time() - start < 120, window.services.messages.troubles
    if typist:
        typist.stop()
    enter(window, "standdown")
    return start


def time_alerts(window: MainWindow, pipe: Connection, bare: Callable[[int], None], delay: float) -> bool:
    def last_reached() -> float:
        pipe.send(delay)
        reached = pipe.recv()
        assert len(reached) == HOSPITALS, len(reached)
        return reached[-1]

    pipe.send(delay)
    pipe.recv()
    alerts, bares = [], []
    for _ in range(ROUNDS):
        start = alert(window)
        alerts.append(last_reached() - start)
        start = time.time()
        for place in range(HOSPITALS):
            bare(place)
        bares.append(last_reached() - start)
    ratio = median(alerts) / median(bares)
    times = f"{median(alerts) * 1000:5.0f} ms (the first {alerts[0] * 1000:.0f}), bare {median(bares) * 1000:5.0f} ms"
    print(f"  acknowledged in {delay * 1000:3.0f} ms: alert {times}: {ratio:.2f} x")
    return ratio <= LIMIT or not delay


def time_enter(window: MainWindow, pipe: Connection, folder: Path) -> bool:
    floor = Floor(folder, window)
    window.activateWindow()
    notes = []
    typist = QTimer(interval=MS_BETWEEN_NOTES)
    typist.timeout.connect(lambda: notes.append(enter(window, f"note {len(notes) + 1} utility told")))
    pipe.send(SECONDS_OF_A_REAL_SEND)
    pipe.recv()
    floors = [floor.take() for _ in range(FLOORS)]  # While messages go out, the floor would do the courier's work too.
    alert(window, typist)
    floors += [floor.take() for _ in range(FLOORS)]
    floor.close()
    ratio = median(notes) / median(floors)
    print(f"  Enter while sending: {median(notes) * 1000:.2f} ms, floor {median(floors) * 1000:.2f} ms: {ratio:.2f} x")
    return ratio <= LIMIT_OF_ENTER


def measure(folder: Path, pipe: Connection, url: str, by_text: bool, delays: list[float]) -> bool:
    print(f"\n{HOSPITALS} {'texts' if by_text else 'e-mails'}")
    window = open_storm(folder, CALLS, 0)
    list_hospitals(window, by_text)
    save_accounts(window.session.desk, entered(Typed(number=NUMBER) if by_text else Typed(smtp=url)).accounts)
    bare = bare_text if by_text else bare_mail
    passed = [time_alerts(window, pipe, lambda place: bare(url, place), delay / 1000) for delay in delays]
    passed.append(time_enter(window, pipe, folder))
    window.close()
    return all(passed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--delay", type=float, nargs="+", default=[0, 20], metavar="MS")
    parser.add_argument("--offscreen", action="store_true", help="paint into memory, for a machine with no display")
    args = parser.parse_args()
    begin(args.offscreen)
    pipe, their_end = get_context("spawn").Pipe()
    servers = get_context("spawn").Process(target=serve, args=(their_end,), daemon=True)
    servers.start()
    mail_url, twilio_channel.SERVICE = pipe.recv()
    os.environ |= {"TWILIO_ACCOUNT_SID": SID, "TWILIO_AUTH_TOKEN": TOKEN}
    passed = []
    for url, by_text in ((mail_url, False), (twilio_channel.SERVICE, True)):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STORMDESK_HOME"] = folder
            passed.append(measure(Path(folder), pipe, url, by_text, args.delay))
    pipe.send(None)
    servers.join()
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
