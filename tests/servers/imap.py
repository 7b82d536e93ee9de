"""A real IMAP server (pymap) on this computer, on a thread of the test's own process."""

import asyncio
import ssl
import threading
from argparse import Namespace
from contextlib import suppress
from datetime import UTC, datetime
from email.message import EmailMessage
from email.utils import format_datetime, make_msgid

from proxyprotocol.sock import SocketInfoLocal
from pymap.backend.dict import DictBackend
from pymap.backend.dict.filter import FilterSet
from pymap.backend.dict.mailbox import MailboxSet
from pymap.concurrent import Subsystem
from pymap.imap import IMAPServer
from pymap.parsing.message import AppendMessage
from pysasl.hashing import BuiltinHash

USER = "pages"
PASSWORD = "tulip-anvil-93"
DISPATCH = "cad@dispatch.example"


def message(body, subject="Dispatch", sender=DISPATCH, sent=None):
    """An e-mail's bytes, with a Message-ID of its own."""
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = sender, "pages@district.example", subject
    mail["Date"] = format_datetime(sent or datetime.now(UTC))
    mail["Message-ID"] = make_msgid(domain="dispatch.example")
    mail.set_content(body)
    return mail.as_bytes(policy=mail.policy.clone(linesep="\r\n"))


class ImapServer:
    """One account. `tls` and `starttls` each take a server's SSL context."""

    def __init__(self, tls=None, starttls=None, idle=True, password=PASSWORD):
        self.password = password
        self._scheme = "imaps" if tls else "imap"
        self._writers = set()
        self._loop = asyncio.new_event_loop()
        self._loop.set_exception_handler(lambda *_: None)  # Tests break connections on purpose.
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._run(self._start(tls, starttls, idle))
        self.port = self._listener.sockets[0].getsockname()[1]
        self.url = self.url_at(self.port)

    def url_at(self, port):
        """The mailbox's address, with no password, by way of a relay's port."""
        return f"{self._scheme}://{USER}@127.0.0.1:{port}"

    def deliver(self, data, arrived=None, folder="INBOX"):
        """Adds a message, making the folder if need be, and gives its uid."""
        return self._run(self._deliver(data, arrived or datetime.now(UTC), folder))

    def flags(self):
        """The flags of each message in the inbox, by uid."""
        return {uid: set(each.permanent_flags) for uid, each in self._folders._inbox._messages.items()}

    def delete(self, uid):
        self._run(self._folders._inbox.delete([uid]))

    def renumber(self):
        """As when a mailbox is restored: connections end, UIDVALIDITY changes, and the uids start again from 1."""
        self._run(self._renumber())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(30)

    async def _start(self, tls, starttls, idle):
        account = {"demo_data": False, "demo_user": USER, "demo_password": self.password}
        unused = dict.fromkeys(("host", "port", "debug", "cert", "key", "proxy_protocol"))
        backend, config = await DictBackend.init(
            Namespace(tls=bool(starttls), **account, **unused),
            ssl_context=starttls or ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER),
            hash_context=BuiltinHash(rounds=1),
            cpu_subsystem=Subsystem.for_asyncio(),
            invalid_user_sleep=0,
        )
        if not idle:
            capabilities = [name for name in config.login_capability if name != b"IDLE"]
            config.__class__ = type("WithoutIdle", (type(config),), {"login_capability": capabilities})
        self._folders = MailboxSet()
        config.set_cache[USER] = (self._folders, FilterSet())
        self._pymap = IMAPServer(backend.login, config)
        self._listener = await asyncio.start_server(self._serve, "127.0.0.1", 0, ssl=tls)

    async def _serve(self, reader, writer):
        self._writers.add(writer)
        with suppress(Exception):
            await self._pymap(reader, writer, SocketInfoLocal(writer))

    async def _deliver(self, data, arrived, folder):
        with suppress(ValueError):
            if folder != "INBOX":
                await self._folders.add_mailbox(folder)
        mailbox = await self._folders.get_mailbox(folder)
        return (await mailbox.append(AppendMessage(data, arrived, frozenset()), recent=True)).uid

    async def _renumber(self):
        self._hang_up()
        old = self._folders._inbox
        new = self._folders._inbox = type(old)(old._content_cache, old._thread_cache)
        new._uid_validity, new._max_uid = old.uid_validity + 1, 0
        for uid in list(old._messages):
            await old.copy(uid, new)

    def _hang_up(self):
        while self._writers:
            self._writers.pop().transport.abort()

    async def _stop(self):
        self._listener.close()
        for _ in range(5):  # A connection that was just accepted takes a few turns of the loop to reach `_serve`.
            await asyncio.sleep(0)
        self._hang_up()
        while others := asyncio.all_tasks() - {asyncio.current_task()}:
            for task in others:
                task.cancel()
            await asyncio.wait(others, timeout=0.05)
        await asyncio.sleep(0)
