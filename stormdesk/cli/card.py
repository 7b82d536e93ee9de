"""`stormdesk card`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.app.policies import loading
from stormdesk.cli.arguments import add_paper
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.paper import choose_paper, paper_for
from stormdesk.reports.quick_card import card_pdf
from stormdesk.reports.saving import check_destination, save
from stormdesk.system import machine


def declare_card(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help="take this operation's policy and paper")
    parser.add_argument("-o", "--out", type=Path, required=True, metavar="OUT.pdf")
    parser.add_argument("--policy", default="", metavar="PRESET|PATH", help="by default, FILE's, or else storm")
    add_paper(parser)
    parser.set_defaults(run=card)


def card(args: Namespace) -> None:
    if args.out.suffix.lower() != ".pdf":
        raise Refusal(f"Cannot write {args.out}: the card's name must end in .pdf.")
    check_destination(args.out, args.file)
    if args.file:
        with Desk(args.file, read_only=True) as desk:
            setup = desk.op.setup
        policy = setup.policy
        if args.policy:
            policy = loading.load_policy(args.policy).policy
        pdf = card_pdf(policy, choose_paper(args.paper, setup), setup.agency)
    else:
        policy = loading.load_policy(args.policy or loading.DEFAULT).policy
        pdf = card_pdf(policy, args.paper or paper_for(machine.local_zone()))
    save(pdf, args.out)
    print(f"Wrote {args.out}")
