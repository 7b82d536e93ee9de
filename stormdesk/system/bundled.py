"""Where the shipped forms and resources are, and which release this is."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    """A path under forms/ or resources/, which lie inside an installed package and beside a checked-out one."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled"
    root = installed if installed.is_dir() else package.parent
    return root.joinpath(*parts)


def version() -> str:
    """This release's number, or empty if it cannot be told."""
    # These are slow to import, and seldom needed.
    import tomllib
    from importlib import metadata

    try:
        return metadata.version("stormdesk")
    except metadata.PackageNotFoundError:  # It is being run from a checkout.
        project = bundled("pyproject.toml")
        if not project.is_file():
            return ""
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
