"""The hub's tables, and setting them up."""

from sqlalchemy import (
    BigInteger,
    CheckConstraint,
    Column,
    DateTime,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Numeric,
    Table,
    Text,
    func,
    insert,
    select,
    text,
)

from stormdesk.storage.hub.errors import HubFailure
from stormdesk.storage.hub.link import Link

FORMAT = 1
CHECK_DIGITS = 15  # of each hash, summed into its writer's checksum
_SETUP_LOCK = 0x5374_446B
_KEY = Text(collation="C")

_tables = MetaData(schema="stormdesk")
hub = Table("hub", _tables, Column("format", Integer, nullable=False))
operations = Table(
    "operations",
    _tables,
    Column("id", _KEY, primary_key=True),
    Column("opening", _KEY, nullable=False),
    Column("name", Text, nullable=False),
    Column("shared", DateTime(timezone=True), nullable=False, server_default=func.now()),
)
entries = Table(
    "entries",
    _tables,
    Column("operation", _KEY, ForeignKey(operations.c.id), primary_key=True),
    Column("writer", _KEY, CheckConstraint("length(writer) BETWEEN 1 AND 64"), primary_key=True),
    Column("seq", BigInteger, CheckConstraint("seq > 0"), primary_key=True),
    # The hash is in the key, so that a bad row can never keep out the true entry with the same id.
    Column("hash", _KEY, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    Column("sender", Text, nullable=False, server_default=text("current_user")),
    Column("received", DateTime(timezone=True), nullable=False, server_default=func.now()),
    CheckConstraint("hash = encode(sha256(body), 'hex')", name="entry_matches_hash"),
)
writers = Table(
    "writers",
    _tables,
    Column("operation", _KEY, primary_key=True),
    Column("writer", _KEY, primary_key=True),
    Column("entries", BigInteger, nullable=False),
    Column("top", BigInteger, nullable=False),
    Column("checksum", Numeric, nullable=False),
)
blobs = Table(
    "blobs",
    _tables,
    Column("operation", _KEY, ForeignKey(operations.c.id), primary_key=True),
    Column("hash", _KEY, primary_key=True),
    Column("data", LargeBinary, nullable=False),
    CheckConstraint("hash = encode(sha256(data), 'hex')", name="blob_matches_hash"),
)

# The trigger that keeps each writer's tally, and notifies the stations. It runs as the owner, so stations need no right
# to update anything. It locks rows in order, to prevent deadlock.
_TALLY = f"""
CREATE FUNCTION stormdesk.tally() RETURNS trigger LANGUAGE plpgsql
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO stormdesk.writers AS w
    SELECT operation, writer, count(*), max(seq),
        sum(('x' || left(hash, {CHECK_DIGITS}))::bit({CHECK_DIGITS * 4})::bigint)
    FROM added GROUP BY operation, writer ORDER BY operation, writer
    ON CONFLICT (operation, writer) DO UPDATE SET entries = w.entries + excluded.entries,
        top = greatest(w.top, excluded.top), checksum = w.checksum + excluded.checksum;
    PERFORM pg_notify('stormdesk_' || left(encode(sha256(convert_to(operation, 'UTF8')), 'hex'), 12), writer)
    FROM (SELECT DISTINCT operation, writer FROM added) AS news;
    RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION stormdesk.tally() FROM PUBLIC;
CREATE TRIGGER tally AFTER INSERT ON stormdesk.entries REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION stormdesk.tally()
"""
_EXISTS = text("SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = 'stormdesk' AND tablename = 'hub'")


def set_up(link: Link) -> bool:
    """Creates the tables if they are not there, and says whether it did. Two stations may try at once."""
    created = False
    if not link.run(_EXISTS):
        with link.transaction() as db:
            db.execute(select(func.pg_advisory_xact_lock(_SETUP_LOCK)))
            created = not db.execute(_EXISTS).all()
            if created:
                db.exec_driver_sql("CREATE SCHEMA IF NOT EXISTS stormdesk")
                _tables.create_all(db, checkfirst=False)
                db.exec_driver_sql(_TALLY)
                db.execute(insert(hub).values(format=FORMAT))
    check(link)
    return created


def check(link: Link) -> None:
    """Refuses a database that is not a hub in this release's format."""
    if not link.run(_EXISTS):
        raise HubFailure(f"{link.address.url} is not a hub yet. Its owner makes it one with `stormdesk hub setup`.")
    [(hub_format,)] = link.run(select(func.max(hub.c.format)))
    if hub_format != FORMAT:
        raise HubFailure(
            f"The hub at {link.address.url} is in format {hub_format}; this StormDesk knows format {FORMAT}. "
            "Install the newer release. Nothing was changed."
        )
