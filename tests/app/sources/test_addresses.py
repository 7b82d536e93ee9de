import pytest

from stormdesk.app.sources.addresses import parted, scrubbed
from stormdesk.app.sources.senders import is_listed, read_senders
from stormdesk.model.errors import Refusal


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("imaps://pages:s3cret@mail.example/Pages", "imaps://pages@mail.example/Pages"),
        ("imaps://pages@district.example:p@ss@mail.example", "imaps://pages@district.example@mail.example"),
        ("https://cad.example/open?f=json&token=abc", "https://cad.example/open?f=json&token=***"),
        ("https://cad.example/open?abcdef#top", "https://cad.example/open?***"),
        ("https://abcdef@cad.example/open", "https://***@cad.example/open"),
        ("https://cad.example/k9Xq27Lm4Zp8Rt1Vb6Nw/open.json", "https://cad.example/***/open.json"),
        ("https://cad.example/rss/0f8fad5b-d9cb-469f-a165-70867728950e", "https://cad.example/rss/***"),
        ("https://cad.example/feed/3f9a1c7e42b0.xml", "https://cad.example/feed/***"),
        ("https://cad.example/ActiveCADIncidents2026/kzjm-xkqj.json", ""),
        ("https://gis.example/Hp6G80Pky0om7QvQ/arcgis/rest/services/Calls/FeatureServer/0/query?where=1=1", ""),
    ],
)
def test_what_may_be_a_secret_is_hidden_and_the_rest_is_shown(url, shown):
    assert parted(url)[0] == (shown or url)


def test_a_secret_that_a_server_repeats_is_taken_out():
    _, access = parted("https://me:p%40ss@cad.example/open?key=ab%2Fcd12")
    assert scrubbed("Bad key ab/cd12 or password p@ss for me", access) == "Bad key *** or password *** for me"
    assert "p@ss" not in repr(access)


def test_an_address_that_cannot_be_read_is_not_repeated():
    with pytest.raises(Refusal) as refusal:
        parted("imaps://pages:sec/ret@mail.example")
    assert "sec" not in str(refusal.value)


def test_senders_are_read_as_people_paste_them():
    typed = ['"Dispatch, County" <CAD@County.example>; @fire.example, *@ems.example  City Desk <desk@city.example>']
    assert read_senders(["a@b.example, c.example"]) == ("a@b.example", "c.example")
    assert read_senders(typed) == ("cad@county.example", "fire.example", "ems.example", "desk@city.example")
    with pytest.raises(Refusal, match="dispatch"):
        read_senders(["Dispatch"])


@pytest.mark.parametrize("sender", ["a@notcounty.example", "a@county.example.test", "county.example", "b@fire.example"])
def test_a_sender_that_only_looks_listed_is_not(sender):
    senders = ("county.example", "a@fire.example")
    assert is_listed("anyone@county.example", senders) and not is_listed(sender, senders)
