"""The layouts in forms/, and an agency's changes to them. The keys are a file format: add, never change."""

from collections.abc import Iterator
from typing import Annotated, Literal

from msgspec import Meta, Struct

from stormdesk.model.errors import Refusal
from stormdesk.system import machine
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import merged, read_toml, typed

Words = Annotated[str, Meta(max_length=80)]


class ColumnLayout(Struct, frozen=True, kw_only=True):
    heading: Words = ""
    over: Words = ""
    width: Annotated[float, Meta(gt=0, le=1000)] = 10
    below: bool = False
    blank: bool = False


class Section(Struct, frozen=True, kw_only=True):
    on: bool = True
    heading: Words = ""
    new_page: bool = False
    ruled: bool = False
    spare_rows: Annotated[int, Meta(ge=0, le=500)] = 0
    order: tuple[str, ...] = ()
    columns: dict[str, ColumnLayout] = {}

    @property
    def across(self) -> list[str]:
        return [name for name in self.order if not self.columns[name].below]

    @property
    def below(self) -> list[str]:
        return [name for name in self.order if self.columns[name].below]

    @property
    def below_from(self) -> int:
        """What goes below the row starts under the column that is listed before it."""
        return max(0, self.order.index(self.below[0]) - 1) if self.below else 0


class FormLayout(Struct, frozen=True, kw_only=True):
    title: Words
    orientation: Literal["portrait", "landscape"]
    text_size: Annotated[float, Meta(ge=6, le=14)]
    sections: dict[str, Section]


def load_layout(name: str) -> FormLayout:
    path, override = bundled("forms", f"{name}.toml"), machine.home() / "forms" / f"{name}.toml"
    tables = read_toml(path)
    shipped = typed(tables, FormLayout, path)
    if not override.exists():
        return shipped
    layout = typed(merged(tables, read_toml(override)), FormLayout, override)
    if fault := next(_faults(layout, shipped), None):
        raise Refusal(f"{override}: {fault}")
    return layout


def _faults(layout: FormLayout, shipped: FormLayout) -> Iterator[str]:
    for name, section in layout.sections.items():
        if name not in shipped.sections:
            yield f"sections.{name} is not a section. The sections are: {', '.join(shipped.sections)}."
        else:
            yield from (f"sections.{name}.{fault}" for fault in _section_faults(section, shipped.sections[name]))
    if not any(section.on for section in layout.sections.values()):
        yield "sections: every one is off, so there is nothing to print."


def _section_faults(section: Section, shipped: Section) -> Iterator[str]:
    """Only the first is meaningful: each check relies on those before it."""
    if section.columns and not shipped.columns:
        yield "columns: this section is not a table."
    known = f"The columns are: {', '.join(shipped.columns)}."
    for name, column in section.columns.items():
        if name not in shipped.columns and not column.blank:
            yield f"columns.{name} is not a column. {known} For one of your own to write in, add blank = true."
    for name in section.order:
        if name not in section.columns:
            yield f'order: "{name}" is not a column. {known}'
        if section.order.count(name) > 1:
            yield f'order: "{name}" is listed twice.'
    if shipped.columns and not section.across:
        yield "order: it needs a column that is not below the row. To leave the section out, write on = false."
