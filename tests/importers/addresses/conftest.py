import pytest

from stormdesk.importers.addresses.files import Choices, read_addresses


@pytest.fixture
def read(tmp_path):
    """Reads a file, or text or bytes as one, with a person's choices."""

    def reading(content, name="county.dat", **choices):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_addresses(path, Choices(**choices), lambda _: None)

    return reading


@pytest.fixture
def houses(read):
    """Each address that a file gives, as its words and its place to about ten meters."""

    def found(content, **choices):
        file = read(content, **choices)
        assert not file.trouble
        return [
            (f"{each.number} {each.street}".strip(), round(each.point[0], 4), round(each.point[1], 4))
            for each in file.examples
        ]

    return found
