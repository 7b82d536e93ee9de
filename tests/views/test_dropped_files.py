from pathlib import PurePath

import pytest

from stormdesk.views.dropped_files import import_kind


@pytest.mark.parametrize(
    ("name", "kind"), [("county.osm.bz2", "roads"), ("county.graphml", "roads"), ("osm.csv", "calls"), ("cad", "calls")]
)
def test_a_dropped_file_is_calls_unless_it_is_named_as_a_map(name, kind):
    assert import_kind(PurePath(name).suffixes) == kind


@pytest.mark.parametrize("name", ["tl_2024_19001_edges.zip", "SITES.SHP", "sites.dbf"])
def test_a_dropped_shapefile_is_addresses(name):
    assert import_kind(PurePath(name).suffixes) == "addresses"
