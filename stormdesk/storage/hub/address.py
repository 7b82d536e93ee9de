"""A hub's URL, taken apart so that its password goes to libpq and nowhere else."""

import ipaddress
import os
import re
from dataclasses import dataclass, field
from urllib.parse import quote, urlencode

import psycopg
from psycopg.conninfo import conninfo_to_dict

from stormdesk.model.errors import Refusal

_SECRETS = ("password", "sslpassword", "oauth_client_secret", "scram_client_key", "scram_server_key")
_DEFAULTS = {"connect_timeout": "10", "client_encoding": "UTF8", "application_name": "StormDesk"}
_UNREADABLE = (
    "That is not a hub's URL. Write postgresql://USER@HOST/DATABASE. "
    "In a password, @ is written %40, / is %2F and % is %25."
)


@dataclass(frozen=True)
class Address:
    """A hub's connection parameters, with the secret ones kept apart."""

    public: dict[str, str]
    secrets: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def url(self) -> str:
        """The URL without its secrets, which is safe to show and to store."""
        rest = dict(self.public)
        user = ""
        if "user" in rest:
            user = quote(rest.pop("user"), safe="") + "@"
        database = quote(rest.pop("dbname", ""), safe="")

        # A socket's folder or a list of hosts does not fit before the slash, and is left for the query.
        server = ""
        is_one_host = re.fullmatch(r"[\w.:-]+", rest.get("host", ""), re.ASCII) and "," not in rest.get("port", "")
        if is_one_host:
            server = rest.pop("host")
            if ":" in server:  # IPv6
                server = f"[{server}]"
            if "port" in rest:
                server += ":" + rest.pop("port")

        url = f"postgresql://{user}{server}/{database}"
        if rest:
            url += "?" + urlencode(sorted(rest.items()), safe="/,", quote_via=quote)
        return url

    def with_password(self, password: str) -> "Address":
        if not password:
            return self
        return Address(self.public, self.secrets | {"password": password})

    def for_user(self, user: str) -> "Address":
        return Address(self.public | {"user": user})

    def parameters(self) -> dict[str, str]:
        """The parameters for libpq. TLS is required of a remote server, or libpq would fall back to plain text."""
        parameters = _DEFAULTS | self.public | self.secrets
        if "sslmode" not in parameters and not self._is_this_machine():
            parameters["sslmode"] = _remote_sslmode(parameters)
        return parameters

    def _is_this_machine(self) -> bool:
        if os.environ.get("PGSERVICE"):
            return False
        hosts = self.public.get("host") or os.environ.get("PGHOST", "")
        addresses = self.public.get("hostaddr") or os.environ.get("PGHOSTADDR", "")
        return all(map(_is_local, hosts.split(",") + addresses.split(",")))


def _remote_sslmode(parameters: dict[str, str]) -> str:
    """At least "require", and stricter if the URL or the environment calls for it."""
    if parameters.get("sslrootcert") == "system":
        return "verify-full"
    from_environment = os.environ.get("PGSSLMODE", "")
    if from_environment.startswith("verify-"):
        return from_environment
    return "require"


def parse(url: str) -> Address:
    """Reads a URL. libpq's own complaints quote the text, password and all, so they are not passed on."""
    url = url.strip()
    if not url.startswith(("postgresql://", "postgres://")):
        raise Refusal(_UNREADABLE)
    try:
        given = {key: str(value) for key, value in conninfo_to_dict(url).items() if value}
    except (psycopg.Error, UnicodeError):
        raise Refusal(_UNREADABLE) from None
    # A bare @ or / in a password makes libpq read the rest of it as the host, the port or the database.
    if "@" in given.get("host", "") + given.get("dbname", "") or not re.fullmatch("[0-9,]*", given.get("port", "")):
        raise Refusal(_UNREADABLE)
    if "service" in given and "sslmode" not in given:
        raise Refusal("A URL that names a service must give its sslmode too, since its host cannot be seen from here.")
    secrets = {key: given.pop(key) for key in _SECRETS if key in given}
    return Address(given, secrets)


def _is_local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() in ("", "localhost") or host.startswith("/")
