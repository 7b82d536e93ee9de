"""Taking a picture as the agency's logo."""

import io
import warnings
from pathlib import Path

from PIL import Image, ImageOps

from stormdesk.model.errors import Refusal

MOST_PIXELS = 20_000_000  # a small file can unpack to a picture that fills the memory
_KEPT_SIZE = (600, 600)
_TOO_LARGE = f"it is over the limit of {MOST_PIXELS // 10**6} million pixels. Save a smaller copy"


def logo_as_png(picture: Path) -> bytes:
    """It is checked and scaled down now, so that a bad picture can never stop a report."""
    try:
        image = _scaled_down(picture)
    except Image.DecompressionBombError:
        raise Refusal(f"Cannot use {picture} as the logo: {_TOO_LARGE}.") from None
    except (OSError, ValueError, SyntaxError) as error:
        cause = getattr(error, "strerror", None) or "it is not a picture that can be read (use PNG or JPEG)"
        raise Refusal(f"Cannot use {picture} as the logo: {cause}.") from None
    data = io.BytesIO()
    image.save(data, "PNG")
    return data.getvalue()


def _scaled_down(picture: Path) -> Image.Image:
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        opened = Image.open(picture)
    with opened:
        opened.draft(None, _KEPT_SIZE)  # a JPEG can be unpacked small, so a photograph of any size will do
        if opened.width * opened.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        ImageOps.exif_transpose(opened, in_place=True)
        image = opened.convert("RGBA")
    image.thumbnail(_KEPT_SIZE)
    return image
