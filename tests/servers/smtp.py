"""A real SMTP server (aiosmtpd) on this computer, on a thread of the test's own process."""

import asyncio
import email
import email.policy
import threading
import warnings
from types import SimpleNamespace

from aiosmtpd.smtp import SMTP, AuthResult

USER = "alerts@district.example"
PASSWORD = "maple-hinge-41"


class SmtpServer:
    """It keeps what it is sent, in `envelopes`. With a password it wants a login.

    `tls` and `starttls` each take a server's SSL context.
    """

    def __init__(self, tls=None, starttls=None, password="", **options):
        self.envelopes = []
        self.logins = []
        self.connections = 0
        self.refusals = {}  # the answer to RCPT, by address
        self.on_recipient = lambda address: None
        self.on_message = lambda envelope: None  # It is called once the message is kept, and may give another answer.
        self.delay = 0  # seconds before a message is acknowledged
        self._password = password
        self._options = {"tls_context": starttls, "auth_require_tls": bool(starttls), **options}
        self._scheme = "smtps" if tls else "smtp"
        self._sessions = []
        self._loop = asyncio.new_event_loop()
        self._loop.set_exception_handler(lambda *_: None)  # Tests break connections on purpose.
        self._listener = self._loop.run_until_complete(self._loop.create_server(self._session, "127.0.0.1", 0, ssl=tls))
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self.port = self._listener.sockets[0].getsockname()[1]
        self.url = self.url_at(self.port)

    def url_at(self, port):
        """The server's address, with no password, by way of a relay's port."""
        user = f"{USER}@" if self._password else ""
        return f"{self._scheme}://{user}127.0.0.1:{port}"

    @property
    def received(self):
        return [email.message_from_bytes(each.content, policy=email.policy.default) for each in self.envelopes]

    @property
    def recipients(self):
        return [address for envelope in self.envelopes for address in envelope.rcpt_tos]

    def hang_up(self):
        """For a hook to call: the client gets no answer."""
        for session in self._sessions:
            if session.transport:
                session.transport.abort()

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.on_recipient(address)
        if self._password and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if address in self.refusals:
            return self.refusals[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.envelopes.append(envelope)
        answer = self.on_message(envelope)
        await asyncio.sleep(self.delay)
        return answer or "250 OK"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        asyncio.run_coroutine_threadsafe(self._stop(), self._loop).result(30)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _session(self):
        self.connections += 1
        # aiosmtpd reads every attribute of its handler, and `received` is slow.
        hooks = SimpleNamespace(handle_RCPT=self.handle_RCPT, handle_DATA=self.handle_DATA)
        with warnings.catch_warnings(action="ignore"):  # It warns of a login without TLS.
            session = SMTP(hooks, hostname="mail.example", authenticator=self._check, loop=self._loop, **self._options)
        self._sessions.append(session)
        return session

    def _check(self, server, session, envelope, mechanism, given):
        self.logins.append((given.login.decode(), given.password.decode()))
        return AuthResult(success=self.logins[-1] == (USER, self._password), handled=False)

    async def _stop(self):
        self._listener.close()
        for _ in range(5):  # A connection that was just accepted takes a few turns of the loop to have its session.
            await asyncio.sleep(0)
        self.hang_up()
        while others := asyncio.all_tasks() - {asyncio.current_task()}:
            for task in others:
                task.cancel()
            await asyncio.wait(others, timeout=0.05)
        await asyncio.sleep(0)
