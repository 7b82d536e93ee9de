"""The agency's logo, ready to print."""

import io

from PIL import Image


def open_logo(png: bytes | None) -> Image.Image | None:
    """The logo on white. It is None if there is none, or if it is damaged, which must not stop the report."""
    try:
        with Image.open(io.BytesIO(png or b""), formats=["PNG"]) as opened:
            picture = opened.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    # Printers differ over transparency, so it is laid on white here.
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")


def fitted(logo: Image.Image, width: float, height: float) -> tuple[float, float]:
    """The logo's width and height, when it is scaled to fit in that much room."""
    scale = min(height / logo.height, width / logo.width)
    return logo.width * scale, logo.height * scale
