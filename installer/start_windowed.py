"""The frozen `stormdesk-window`."""

import sys

from installer import frozen
from stormdesk.cli.windowed import main

frozen.settle()
sys.exit(main())
