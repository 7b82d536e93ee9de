"""Where the shipped forms and resources are."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    """A path under forms/ or resources/, which lie inside an installed package and beside a checked-out one."""
    package = Path(__file__).resolve().parent
    inside = package / "_bundled"
    return (inside if inside.is_dir() else package.parent).joinpath(*parts)
