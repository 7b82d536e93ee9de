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
_USUAL = {"connect_timeout": "10", "client_encoding": "UTF8", "application_name": "StormDesk"}
_UNREADABLE = (
    "That is not a hub's URL. Write postgresql://USER@HOST/DATABASE. "
    "In a password, @ is written %40, / is %2F and % is %25."
)


@dataclass(frozen=True)
class Address:
    public: dict[str, str]
    secrets: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def url(self) -> str:
        """Safe to show and to keep."""
        rest = dict(self.public)
        user = f"{quote(rest.pop('user'), safe='')}@" if "user" in rest else ""
        database, place = quote(rest.pop("dbname", ""), safe=""), ""
        if re.fullmatch(r"[\w.:-]+", rest.get("host", ""), re.ASCII) and "," not in rest.get("port", ""):
            host = rest.pop("host")
            place = (f"[{host}]" if ":" in host else host) + (f":{rest.pop('port')}" if "port" in rest else "")
        query = urlencode(sorted(rest.items()), safe="/,", quote_via=quote)
        return f"postgresql://{user}{place}/{database}{'?' * bool(query)}{query}"

    def with_password(self, password: str) -> "Address":
        return Address(self.public, self.secrets | {"password": password}) if password else self

    def for_user(self, user: str) -> "Address":
        return Address(self.public | {"user": user})

    def parameters(self) -> dict[str, str]:
        """For libpq. Left to itself it would fall back to plain text on any server that offers no TLS."""
        parameters = _USUAL | self.public | self.secrets
        if "sslmode" not in parameters and not self._is_this_machine():
            stricter = os.environ.get("PGSSLMODE", "")
            stricter = "verify-full" if parameters.get("sslrootcert") == "system" else stricter
            parameters["sslmode"] = stricter if stricter.startswith("verify-") else "require"
        return parameters

    def _is_this_machine(self) -> bool:
        hosts = [self.public.get(key) or os.environ.get(f"PG{key.upper()}", "") for key in ("host", "hostaddr")]
        return not os.environ.get("PGSERVICE") and all(map(_is_local, ",".join(hosts).split(",")))


def parse(url: str) -> Address:
    """libpq's own complaints quote the text, password and all, so they are not passed on."""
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
