"""A real PgBouncer of our own, on loopback and in transaction mode, in front of the tests' PostgreSQL."""

import os
import socket
import subprocess
import time
from contextlib import suppress

from tests.storage.hub import installed

SETTINGS = """
[databases]
* = host=127.0.0.1 port={server}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = trust
auth_file = {folder}/users.txt
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
"""


class Pooler:
    def __init__(self, server_port, folder):
        self._server_port = server_port
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        (folder / "users.txt").write_text('"chief" ""\n')
        (folder / "pgbouncer.ini").write_text(SETTINGS.format(server=server_port, port=self._port, folder=folder))
        account = ["--user=nobody"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # it will not run as root
        log = folder / "pgbouncer.log"
        with log.open("wb") as out:
            self._process = subprocess.Popen([installed.pgbouncer(), *account, folder / "pgbouncer.ini"], stderr=out)
        for _ in range(3000):
            assert self._process.poll() is None, log.read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", self._port)):
                return
            time.sleep(0.02)
        self.close()
        raise AssertionError(log.read_text())

    def url(self, direct):
        return direct.replace(f":{self._server_port}/", f":{self._port}/")

    def close(self):
        self._process.kill()
        self._process.wait()
