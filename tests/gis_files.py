"""Small made-up shapefiles and TIGER counties, for the tests that import them."""

import zipfile

import shapefile

TIGER_FIELDS = [
    "STATEFP",
    "COUNTYFP",
    "TFIDL",
    "TFIDR",
    "MTFCC",
    "FULLNAME",
    "LFROMADD",
    "LTOADD",
    "RFROMADD",
    "RTOADD",
    "TNIDF",
    "TNIDT",
]


def write_shapefile(path, fields, rows, prj="", encoding="utf-8", cpg=""):
    """Each row is its cells and then its shape: a pair, a list of pairs, or None."""
    for earlier in path.parent.glob(f"{path.name}.*"):
        earlier.unlink()  # pyshp would add to it
    with shapefile.Writer(path, encoding=encoding) as writer:
        for field in fields:
            writer.field(field, "C", 40)
        for *cells, shape in rows:
            writer.record(*cells)
            if shape is None:
                writer.null()
            elif isinstance(shape, tuple):
                writer.point(*shape)
            else:
                writer.line([shape])
    for suffix, text in ((".prj", prj), (".cpg", cpg)):
        if text:
            path.with_suffix(suffix).write_text(text, encoding="utf-8")
    return path.with_suffix(".shp")


def zipped(target, *shapefiles):
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for shapes in shapefiles:
            for part in shapes.parent.glob(f"{shapes.stem}.*"):
                if part != target:
                    archive.write(part, f"data/{part.name}")
    return target


def corner(x, y):
    """The latitude and longitude of a node. Nodes are about half a mile apart."""
    return round(41 + y / 200, 6), round(-91 + x / 200, 6)


def edge(start, end, name="", kind="S1400", numbers=("", "", "", ""), faces=("", "")):
    nodes = [f"{x}/{y}" for x, y in (start, end)]
    return [*faces, kind, name, *numbers, *nodes, [corner(*start)[::-1], corner(*end)[::-1]]]


def write_county(folder, code, edges, year=2024):
    name = f"tl_{year}_{code}_edges"
    rows = [[code[:2], code[2:], *each] for each in edges]
    return zipped(folder / f"{name}.zip", write_shapefile(folder / name, TIGER_FIELDS, rows))


def square_county(west, main="Main St"):
    """A county two nodes wide. Its main street crosses it, and Line Rd runs up each side."""
    east = west + 2
    return [
        edge(
            (west, 1), (west + 1, 1), main, numbers=(west * 100 + 1, west * 100 + 99, "", ""), faces=("north", "south")
        ),
        edge((west + 1, 1), (east, 1), main, faces=("north", "south")),
        edge((west, 0), (east, 0), kind="P0001", faces=("south", "below")),
        edge((east, 0), (east, 1), "Line Rd", faces=("south", "east")),
        edge((east, 1), (east, 2), "Line Rd", faces=("north", "east")),
        edge((east, 2), (west, 2), kind="P0001", faces=("north", "above")),
        edge((west, 2), (west, 1), "Line Rd", faces=("north", "west")),
        edge((west, 1), (west, 0), "Line Rd", faces=("south", "west")),
    ]
