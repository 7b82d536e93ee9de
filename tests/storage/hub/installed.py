"""Finding this computer's PostgreSQL and PgBouncer, with only the standard library: run.py asks before it installs."""

import os
import shutil
from pathlib import Path


def postgresql() -> Path | None:
    """The folder of its programs. Debian and Ubuntu keep them off the path."""
    found = shutil.which("initdb", path=os.environ.get("PGBIN")) or shutil.which("initdb")
    debian = sorted(Path("/usr/lib/postgresql").glob("1[4-9]/bin/initdb"))
    return Path(found).resolve().parent if found else debian[-1].parent if debian else None


def pgbouncer() -> str | None:
    """Debian and Ubuntu keep it off an ordinary user's path."""
    return shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
