"""Who may do what at the hub. PostgreSQL enforces it, so it holds against any client."""

import re
from collections.abc import Callable
from typing import Any

from psycopg import sql
from sqlalchemy import text

from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import schema
from stormdesk.storage.hub.link import Link

_VIEWER_GRANTS = (
    "REVOKE ALL ON ALL TABLES IN SCHEMA stormdesk FROM {role}",
    "GRANT CONNECT ON DATABASE {database} TO {role}",
    "GRANT USAGE ON SCHEMA stormdesk TO {role}",
    "GRANT SELECT ON ALL TABLES IN SCHEMA stormdesk TO {role}",
)
# INSERT is granted by column, so that only the server says who sent a row and when.
_STATION_GRANTS = (
    *_VIEWER_GRANTS,
    "GRANT INSERT (id, opening, name) ON stormdesk.operations TO {role}",
    "GRANT INSERT (operation, writer, seq, hash, body) ON stormdesk.entries TO {role}",
    "GRANT INSERT ON stormdesk.blobs TO {role}",
)
# Whether a role, or else the current one, has the owner's rights. There is no row if the role does not exist.
_OWNS = text(
    "SELECT pg_has_role(r.oid, n.nspowner, 'MEMBER') FROM pg_roles r, pg_namespace n "
    "WHERE r.rolname = coalesce(CAST(:name AS text), current_user) AND n.nspname = 'stormdesk'"
)
_MAY_CREATE = text("SELECT rolsuper OR rolcreaterole FROM pg_roles WHERE rolname = current_user")


def admit(link: Link, name: str, *, may_append: bool, password: Callable[[], str]) -> bool:
    """Gives a role exactly these rights, and says whether it had to be made. One that exists keeps its password."""
    if not re.fullmatch(r"(?!pg_|public$|none$)[A-Za-z][\w-]{0,62}", name, re.ASCII):
        raise Refusal("A role's name is a letter, then letters, digits, - or _, such as car1.")
    schema.set_up(link)
    is_new = _check_and_is_new(link, name)
    blanks: dict[str, sql.Composable] = {
        "role": sql.Identifier(name),
        "database": sql.Identifier(link.driver.info.dbname),
    }
    statements: tuple[str, ...] = _STATION_GRANTS if may_append else _VIEWER_GRANTS
    if is_new:
        blanks["verifier"] = sql.Literal(_verifier(link, name, password()))
        statements = ("CREATE ROLE {role} LOGIN PASSWORD {verifier}", *statements)
    with link.transaction():
        for statement in statements:
            link.driver.execute(sql.SQL(statement).format(**blanks))
    return is_new


def _check_and_is_new(link: Link, name: str) -> bool:
    """Refuses if the role cannot be let in. Otherwise says whether it has yet to be made."""
    # This must be checked, because for anyone but the owner GRANT only warns, and grants nothing.
    if not _is_true(link.run(_OWNS, {"name": None})):
        raise Refusal("Only the hub's owner can let a role in. Give the owner's URL.")
    role_rows = link.run(_OWNS, {"name": name})
    if role_rows:
        if _is_true(role_rows):
            raise Refusal(f"{name} has the owner's rights, so it cannot be limited. Choose another name.")
        return False
    if not _is_true(link.run(_MAY_CREATE)):
        raise Refusal(f"There is no role {name}, and this one may not make it. Run `createuser -P {name}` first.")
    return True


def _is_true(rows: list[Any]) -> bool:
    return bool(rows[0][0])


def _verifier(link: Link, name: str, password: str) -> str:
    """The password's hash. It is made here, so that the password is in no statement that the server might log."""
    if not password:
        raise Refusal(f"The new role {name} needs a password. Nothing was changed.")
    return link.driver.pgconn.encrypt_password(password.encode(), name.encode(), b"scram-sha-256").decode()
