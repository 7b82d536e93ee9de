"""The frozen `stormdesk`."""

import sys

from installer import frozen
from stormdesk.cli.main import main

frozen.settle()
sys.exit(frozen.self_check() if sys.argv[1:] == ["--self-check"] else main())
