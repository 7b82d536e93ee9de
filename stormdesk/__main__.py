import sys

from stormdesk.cli.main import main

sys.exit(main())
