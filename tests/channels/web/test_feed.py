import json

import pytest

from stormdesk.channels.failures import BadAddress, BadReply, Busy, LoginRefused, NotThere, Outage
from stormdesk.channels.web.client import Limits, Version
from stormdesk.channels.web.feed import fetch_feed

SERVICE = "/arcgis/rest/services/Calls/FeatureServer"
ALL = list(range(1, 8))


class Layer:
    """An ArcGIS layer of seven rows, which gives three at a time."""

    def __init__(self):
        self.ids = list(ALL)
        self.offsets = "honored"
        self.lists_ids = True
        self.has_geojson = True
        self.queries = []
        self.before_answering = lambda _query: None

    def __call__(self, handler):
        self.queries.append(handler.query)
        answer = self.before_answering(handler.query) or self.answer(handler.query)
        handler.answer(200, answer, ETag='"1"')

    def answer(self, query):
        if "returnIdsOnly" in query:
            return {"objectIdFieldName": "OID", "objectIds": self.ids} if self.lists_ids else error(400, "No")
        if query["f"] == "geojson" and not self.has_geojson:
            return error(400, "Invalid or missing input parameters.")
        if "resultOffset" in query and self.offsets == "refused":
            return error(400, "Pagination is not supported.")
        ids = self.ids
        if "objectIds" in query:
            ids = [each for each in ids if str(each) in query["objectIds"].split(",")]
        if self.offsets == "honored":
            ids = ids[int(query.get("resultOffset", 0)) :]
        more = {"exceededTransferLimit": True} if len(ids) > 3 else {}
        if query["f"] == "geojson":
            features = [{"type": "Feature", "id": each, "properties": {"OID": each}} for each in ids[:3]]
            return {"type": "FeatureCollection", "features": features, "properties": more}
        return {"fields": [{"name": "OID"}], "features": [{"attributes": {"OID": each}} for each in ids[:3]], **more}


def error(code, words):
    return {"error": {"code": code, "message": words, "details": []}}


def ids_in(reply):
    assert b"exceededTransferLimit" not in reply.body
    features = json.loads(reply.body)["features"]
    return sorted((feature.get("attributes") or feature["properties"])["OID"] for feature in features)


@pytest.fixture
def layer(web_server):
    web_server.answers["FeatureServer"] = {"layers": [{"id": 4, "name": "Calls"}]}
    web_server.answers["query"] = Layer()
    return web_server.answers["query"]


@pytest.fixture
def read(web_server):
    return lambda rest="/4", **options: fetch_feed(f"{web_server.url}{SERVICE}{rest}", **options)


@pytest.mark.parametrize(
    "rest", ["", "/4", "/4/", "/4/query", "/4/query?f=json", "/4/query?f=geojson", "/4/query?where=&time=&f=html"]
)
def test_a_service_a_layer_or_a_query_gives_every_row(web_server, layer, read, rest):
    assert ids_in(read(rest)) == ALL
    assert web_server.asked[-1].startswith(f"{SERVICE}/4/query?")
    assert {"where": "1=1", "outFields": "*", "outSR": "4326"}.items() <= layer.queries[0].items()


def test_the_addresss_own_query_goes_with_every_page(layer, read):
    reply = read("/4/query?where=TOWN%3D%27ELM+%26+OAK%27&token=abc&outSR=2264&f=json")
    assert {(query["where"], query["token"], query["outSR"]) for query in layer.queries} == {
        ("TOWN='ELM & OAK'", "abc", "2264")
    }
    assert json.loads(reply.body)["fields"] == [{"name": "OID"}]


def test_a_service_with_several_layers_asks_which(web_server, read):
    layers = [{"id": 0, "name": "All", "subLayerIds": [1, 2]}, {"id": 1, "name": "Fire"}, {"id": 2, "name": "Police"}]
    web_server.answers["FeatureServer"] = {"layers": layers}
    with pytest.raises(BadAddress, match="/1 for Fire, /2 for Police"):
        read("")


def test_an_older_server_is_asked_for_its_own_json(layer, read):
    layer.has_geojson = False
    assert ids_in(read()) == ALL


def test_a_layer_behind_another_address_is_paged_too(web_server, layer):
    web_server.answers["calls"] = layer
    assert ids_in(fetch_feed(f"{web_server.url}/calls?f=geojson")) == ALL


@pytest.mark.parametrize(
    ("order", "count", "expected"), [("TIME DESC", 3, ALL[:3]), ("TIME desc", 6, ALL[:6]), ("DESCRIPTION", 3, ALL)]
)
def test_an_address_may_ask_for_only_the_newest_rows(layer, read, order, count, expected):
    assert ids_in(read(f"/4/query?orderByFields={order}&resultRecordCount={count}")) == expected


def test_pages_suffice_where_ids_are_not_listed(layer, read):
    layer.lists_ids = False
    assert ids_in(read()) == ALL


@pytest.mark.parametrize("form", ["json", "geojson"])
@pytest.mark.parametrize("offsets", ["ignored", "refused"])
def test_a_server_that_cannot_page_is_read_by_id_or_not_at_all(layer, read, offsets, form):
    layer.offsets = offsets
    assert ids_in(read(f"/4/query?f={form}")) == ALL
    layer.lists_ids = False
    with pytest.raises(BadReply, match="only the first 3 rows"):
        read(f"/4/query?f={form}")


def test_a_server_that_ignores_the_offset_is_not_paged_for_ever_while_its_rows_change(layer, read):
    def with_a_new_time(query):
        answer = layer.answer(query)
        for feature in answer.get("features", []):
            feature["properties"]["seen"] = len(layer.queries)
        return answer

    layer.offsets, layer.before_answering = "ignored", with_a_new_time
    assert ids_in(read(limits=Limits(most_bytes=10**4))) == ALL


def test_no_row_is_skipped_when_a_call_closes_between_pages(layer, read):
    layer.before_answering = lambda query: layer.ids.remove(1) if query.get("resultOffset") == "3" else None
    assert ids_in(read()) == ALL


def test_no_row_is_doubled_when_a_call_opens_between_pages(layer, read):
    layer.before_answering = lambda query: layer.ids.insert(0, 8) if query.get("resultOffset") == "3" else None
    assert ids_in(read()) == [*ALL, 8]


@pytest.mark.parametrize(("code", "kind"), [(500, Outage), (429, Busy), (498, LoginRefused)])
def test_a_failure_on_a_later_page_gives_no_rows(layer, read, code, kind):
    layer.before_answering = lambda query: error(code, "Failed") if query.get("resultOffset") == "6" else None
    with pytest.raises(kind):
        read()


def test_the_limit_on_size_is_for_all_pages_together(layer, read):
    layer.ids = list(range(1000))
    with pytest.raises(BadReply, match="over the limit"):
        read(limits=Limits(most_bytes=2000))


def test_only_a_layer_of_one_page_has_a_version(layer, read):
    assert read().version == Version()
    layer.ids = [1]
    assert read().version == Version(b'"1"')


@pytest.mark.parametrize(
    ("answer", "kind", "cause"),
    [
        (error(499, "Token Required"), LoginRefused, "valid token"),
        (error(404, "Service not found"), NotThere, "does not offer it"),
        (error(400, "Bad\nquery with abc123"), BadReply, "an error: Bad query with …"),
        (b"<html>Sign in</html>", BadReply, "did not answer with a layer's rows"),
        (b'{"features": [{"id": 1}, ', BadReply, "did not answer with a layer's rows"),
    ],
)
def test_an_error_with_a_status_of_200_is_a_failure(web_server, read, answer, kind, cause):
    web_server.answers["query"] = answer
    with pytest.raises(kind, match=cause):
        read("/4?token=abc123")


@pytest.mark.parametrize(
    "body",
    [b"id,type\n1,FIRE\n", b"<rss/>", b"[]", b'{"error": null, "calls": []}', b'{"error": "false", "calls": []}'],
)
def test_any_other_feed_comes_as_it_was_sent(web_server, body):
    web_server.answers["calls"] = body
    assert fetch_feed(f"{web_server.url}/calls").body == body


def test_an_error_is_not_taken_for_an_empty_list(web_server):
    web_server.answers["calls"] = {"error": "Database is down", "calls": []}
    with pytest.raises(BadReply, match="Database is down"):
        fetch_feed(f"{web_server.url}/calls")


@pytest.mark.parametrize(
    ("form", "rows"),
    [
        ("json", lambda count: [{"id": 1}] * count),
        ("geojson", lambda count: {"features": [{"id": 1}] * count}),
        ("csv", lambda count: "id,notes\n" + '1,"two\nlines"\n' * count),
    ],
)
def test_a_portal_that_stops_at_a_thousand_rows_must_be_asked_for_the_newest(web_server, form, rows):
    url = f"{web_server.url}/resource/abcd-1234.{form}"
    web_server.answers[f"abcd-1234.{form}"] = rows(999)
    assert fetch_feed(url).body
    web_server.answers[f"abcd-1234.{form}"] = rows(1000)
    with pytest.raises(BadReply, match="only 1,000 of its rows"):
        fetch_feed(url)
    assert fetch_feed(f"{url}?$order=time DESC").body
