"""card."""

from argparse import Namespace

from stormdesk.app.policies import loading
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.paper import choose_paper, paper_for
from stormdesk.reports.quick_card import card_pdf
from stormdesk.reports.saving import check_destination, save
from stormdesk.system import machine


def card(args: Namespace) -> None:
    if args.out.suffix.lower() != ".pdf":
        raise Refusal(f"Cannot write {args.out}: the card's name must end in .pdf.")
    check_destination(args.out, args.file)
    if args.file:
        with Desk(args.file, read_only=True) as desk:
            setup = desk.op.setup
        policy = loading.load_policy(args.policy).policy if args.policy else setup.policy
        data = card_pdf(policy, choose_paper(args.paper, setup), setup.agency)
    else:
        policy = loading.load_policy(args.policy or loading.DEFAULT).policy
        data = card_pdf(policy, args.paper or paper_for(machine.local_zone()))
    save(data, args.out)
    print(f"Wrote {args.out}")
