"""Reading a short list, such as one of hospitals, from a shapefile as well as from any table."""

import zipfile
from pathlib import Path

from stormdesk.importers.gis.files import data_files
from stormdesk.importers.gis.layer import Layer
from stormdesk.importers.gis.shapefiles import SIDE_FILES, shapefile_layer
from stormdesk.importers.reading import Progress
from stormdesk.importers.tables.files import read_table, refusals_naming
from stormdesk.importers.tables.grid import Table, TextRow, unique_headers
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some

_MOST_FEATURES = 200_000


def read_list_file(path: Path, progress: Progress = None) -> Table:
    with refusals_naming(path):
        if _has_a_shapefile(path):
            return _shapefile_table(path, progress)
    return read_table(path, progress)


def _has_a_shapefile(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.suffix.lower() in (".shp", *SIDE_FILES):
        return True
    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.lower().endswith(".shp") for name in archive.namelist())
    except zipfile.BadZipFile:
        return False


def _shapefile_table(path: Path, progress: Progress) -> Table:
    report = progress or (lambda _: None)
    with data_files(path, lambda: report(0)) as files:
        shapefiles = [file for file in files if file.suffix.lower() == ".shp"]
        if len(shapefiles) != 1:
            names = some([file.stem for file in shapefiles])
            raise Refusal(f"it holds {len(shapefiles)} shapefiles ({names}). Unzip it, and choose one")
        return _table_of(shapefile_layer(shapefiles[0]), progress)


def _table_of(layer: Layer, progress: Progress) -> Table:
    """Each shape's place is in two more columns, as a GeoJSON feature's is."""
    rows = []
    for row in layer.rows(progress or (lambda _: None)):
        if row.line > _MOST_FEATURES:
            raise Refusal(f"it is over the limit of {_MOST_FEATURES:,} features for a list")
        place = ["", ""]
        if row.shape:
            x, y = row.shape[0][0]
            place = [f"{y:.6f}", f"{x:.6f}"]
        rows.append(TextRow(row.line, [*row.cells, *place]))
    return Table(unique_headers([*layer.headers, "geometry.latitude", "geometry.longitude"]), rows, crs=layer.system)
