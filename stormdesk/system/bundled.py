"""Where the shipped forms and resources are, and which release this is."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    """A path under forms/ or resources/, which lie inside an installed package and beside a checked-out one."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "_bundled"
    return (inside if inside.is_dir() else package.parent).joinpath(*parts)


def version() -> str:
    import tomllib
    from importlib import metadata  # slow, and seldom wanted

    try:
        return metadata.version("stormdesk")
    except metadata.PackageNotFoundError:  # run from a checkout
        project = bundled("pyproject.toml")
        known = project.is_file()
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]) if known else ""
