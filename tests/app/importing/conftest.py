from tests.importers.conftest import cad, eoc, meet, watch  # noqa: F401
