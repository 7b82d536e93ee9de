"""Who may do what at the hub. PostgreSQL enforces it, so it holds against any client."""

import re
from collections.abc import Callable

from psycopg import sql
from sqlalchemy import text

from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import schema
from stormdesk.storage.hub.link import Link

_VIEWER = (
    "REVOKE ALL ON ALL TABLES IN SCHEMA stormdesk FROM {role}",
    "GRANT CONNECT ON DATABASE {database} TO {role}",
    "GRANT USAGE ON SCHEMA stormdesk TO {role}",
    "GRANT SELECT ON ALL TABLES IN SCHEMA stormdesk TO {role}",
)
# By column, so that the server alone says who sent a row and when.
_STATION = (
    *_VIEWER,
    "GRANT INSERT (id, opening, name) ON stormdesk.operations TO {role}",
    "GRANT INSERT (operation, writer, seq, hash, body) ON stormdesk.entries TO {role}",
    "GRANT INSERT ON stormdesk.blobs TO {role}",
)
_OWNS = text(
    "SELECT pg_has_role(r.oid, n.nspowner, 'MEMBER') FROM pg_roles r, pg_namespace n "
    "WHERE r.rolname = coalesce(CAST(:name AS text), current_user) AND n.nspname = 'stormdesk'"
)
_MAY_CREATE = text("SELECT rolsuper OR rolcreaterole FROM pg_roles WHERE rolname = current_user")


def admit(link: Link, name: str, *, may_append: bool, password: Callable[[], str]) -> bool:
    """Give the role exactly these rights, and say whether it had to be made. One that exists keeps its password."""
    if not re.fullmatch(r"(?!pg_|public$|none$)[A-Za-z][\w-]{0,62}", name, re.ASCII):
        raise Refusal("A role's name is a letter, then letters, digits, - or _, such as car1.")
    schema.set_up(link)
    new = _is_new(link, name)
    words: dict[str, sql.Composable] = {
        "role": sql.Identifier(name),
        "database": sql.Identifier(link.driver.info.dbname),
    }
    statements: tuple[str, ...] = _STATION if may_append else _VIEWER
    if new:
        words["verifier"] = sql.Literal(_verifier(link, name, password()))
        statements = ("CREATE ROLE {role} LOGIN PASSWORD {verifier}", *statements)
    with link.transaction():
        for statement in statements:
            link.driver.execute(sql.SQL(statement).format(**words))
    return new


def _is_new(link: Link, name: str) -> bool:
    if not link.run(_OWNS, {"name": None})[0][0]:  # for anyone else GRANT only warns, and grants nothing
        raise Refusal("Only the hub's owner can let a role in. Give the owner's URL.")
    found = link.run(_OWNS, {"name": name})
    if found and found[0][0]:
        raise Refusal(f"{name} has the owner's rights, so it cannot be limited. Choose another name.")
    if not found and not link.run(_MAY_CREATE)[0][0]:
        raise Refusal(f"There is no role {name}, and this one may not make it. Run `createuser -P {name}` first.")
    return not found


def _verifier(link: Link, name: str, password: str) -> str:
    """Hashed here, so that the password is in no statement that the server might log."""
    if not password:
        raise Refusal(f"The new role {name} needs a password. Nothing was changed.")
    return link.driver.pgconn.encrypt_password(password.encode(), name.encode(), b"scram-sha-256").decode()
