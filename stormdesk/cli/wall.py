"""wall."""

from argparse import Namespace

from stormdesk.cli.window import require_display, require_libraries


def wall(args: Namespace) -> int:
    require_display()
    require_libraries()
    from stormdesk.ui.wall.alone import run

    return run(args.file, full_screen=not args.windowed)
