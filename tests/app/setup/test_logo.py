import io

import pytest
from PIL import ExifTags, Image

from stormdesk.app.setup.logo import logo_as_png
from stormdesk.model.errors import Refusal


def test_a_small_file_that_unpacks_to_a_vast_picture_is_refused(tmp_path):
    Image.new("1", (5000, 5000)).save(tmp_path / "logo.png")
    with pytest.raises(Refusal, match="limit of 20 million pixels"):
        logo_as_png(tmp_path / "logo.png")


def test_a_large_photograph_is_scaled_down_and_stood_upright(tmp_path):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    Image.new("L", (6000, 4000)).save(tmp_path / "patch.jpg", exif=exif)
    assert Image.open(io.BytesIO(logo_as_png(tmp_path / "patch.jpg"))).size == (400, 600)
