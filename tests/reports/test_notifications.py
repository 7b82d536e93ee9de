import pytest

from stormdesk.app import drill
from stormdesk.model.errors import Refusal
from tests.night.courier import send_waiting
from tests.outbox import SHERIFF, give_addresses


def test_every_try_and_contact_is_listed_under_its_party_in_calling_order(crash, printed):
    assert printed("notifications").has_in_order(
        *("1 County sheriff 555-0130 Reached 14:00 Reached", "duty sergeant"),
        *("1 Regional HazMat team 555-0131 Tried 14:00 Tried", "no answer", "try again 14:05"),
        "2 1 Cinder Valley Hospital 555-0110 Reached 14:00",
    )


def test_decisions_say_who_made_them_and_when(crash, run, printed):
    run("mabas Chief 3", "eoc open ; the director", "liaison Captain 4")
    assert printed("notifications").has_in_order(
        "No decision recorded Activated 14:20 Activated 14:20 Captain 4", "decided by Chief 3", "the director"
    )


def test_an_update_lists_who_has_heard_it_and_who_has_not(crash, run, printed):
    run("reached County EMS", "update road is icy", "reached sheriff")
    assert printed("notifications").has_in_order("Not heard by", "Update 1 14:20 County sheriff owed County EMS")


def test_whoever_hears_the_stand_down_has_heard_the_updates_before_it(crash, run, clock, printed):
    run("update road is icy", "standdown Chief 3")
    clock.advance(minutes=2)
    run("reached sheriff")
    assert printed("notifications").has_in_order(
        "Update 1 14:22 County sheriff", "Stand-down 14:22 County sheriff", "Ordered by Chief 3"
    )


def test_under_the_local_plan_nobody_need_be_called(run, printed):
    run("mci 3 car crash")
    assert "The local plan applies" in printed("notifications").text


def test_the_preplan_has_words_contacts_rings_and_directory_for_its_scene(desk, run, printed):
    drill.load_region(desk)
    run("set immediate 3 @ Cinder Valley")
    assert printed("notifications", blank=True, scene="Highway 9 & Quarry Rd").has_in_order(
        *("Words to read out", "(nature) at Highway 9 & Quarry Rd", "1 County sheriff 555-0130"),
        *("Hospital rings", "1 Cinder Valley Hospital", "555-0110", "pre-set 3", "by road"),
        *("Sites to confirm", "Resource directory", "Quarry Towing"),
    )


def test_with_no_scene_the_preplan_has_only_the_fixed_rings(desk, run, printed):
    drill.load_region(desk)
    run("set ring 1 @ Northgate Medical")
    text = printed("notifications", blank=True).text
    assert "1 Northgate" in text and "Stonecrop" not in text


def test_with_no_contacts_each_role_keeps_its_place(printed):
    assert printed("notifications", blank=True).has_in_order(
        "1 Law enforcement", "1 EMS", "2 Utilities", "Hospital rings"
    )


def test_a_scene_that_cannot_be_found_is_refused(printed):
    with pytest.raises(Refusal, match="cannot be found"):
        printed("notifications", blank=True, scene="nowhere")


def test_a_party_that_was_only_sent_a_message_is_not_printed_as_reached(desk, region, run, printed):
    give_addresses(desk)
    run("mci 30 bus crash @ Highway 9 & Quarry Rd", "alert")
    send_waiting(desk, ["delivered"])
    assert printed("notifications").has_in_order("0 of", SHERIFF, "Sent, not reached", "Alert by text", "delivered")
