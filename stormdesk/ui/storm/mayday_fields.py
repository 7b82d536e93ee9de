"""The fields for a Mayday's details, which the band, its panel and an unsaved Mayday all have."""

from PySide6.QtWidgets import QLineEdit


def enter_details(fields: dict[str, QLineEdit]) -> None:
    """Give the keyboard to the first of a Mayday's details that is still empty, or else to the first of all."""
    empty = [field for field in fields.values() if not field.text()]
    candidates = empty or list(fields.values())
    candidates[0].setFocus()
