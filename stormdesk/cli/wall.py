"""`stormdesk wall`."""

from argparse import ArgumentParser, Namespace

from stormdesk.cli.arguments import add_file
from stormdesk.cli.window import require_display, require_libraries


def declare_wall(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--windowed", action="store_true", help="in a window, rather than on the full screen")
    parser.set_defaults(run=wall)


def wall(args: Namespace) -> int:
    require_display()
    require_libraries()
    from stormdesk.ui.wall.alone import run

    return run(args.file, full_screen=not args.windowed)
