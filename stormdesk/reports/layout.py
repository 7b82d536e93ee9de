"""The layouts in forms/, and an agency's changes to them. The keys are a file format: add, never change."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct

from stormdesk.model.errors import Refusal
from stormdesk.system import machine
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import merged, read_toml, typed

Words = Annotated[str, Meta(max_length=80)]


class ColumnLayout(Struct, frozen=True, kw_only=True):
    """A column of a section's table."""

    heading: Words = ""
    over: Words = ""  # a second heading, above the first
    width: Annotated[float, Meta(gt=0, le=1000)] = 10  # relative to the other columns
    below: bool = False  # its text runs under the row, and takes no width
    blank: bool = False  # it is left empty, to be written in by hand


class Section(Struct, frozen=True, kw_only=True):
    """A part of a report that can be renamed or switched off. It is a table if it has columns."""

    on: bool = True
    heading: Words = ""
    new_page: bool = False
    ruled: bool = False
    spare_rows: Annotated[int, Meta(ge=0, le=500)] = 0
    appendix_over: Annotated[int, Meta(ge=0)] | None = None  # rows; a longer table goes to an appendix
    order: tuple[str, ...] = ()
    columns: dict[str, ColumnLayout] = {}

    @property
    def across(self) -> list[str]:
        """The names of the columns that stand side by side."""
        return [name for name in self.order if not self.columns[name].below]

    @property
    def below(self) -> list[str]:
        """The names of the columns whose text runs under the row."""
        return [name for name in self.order if self.columns[name].below]

    @property
    def below_from(self) -> int:
        """The index of the column where the text under a row starts, which is the one listed before that text."""
        if not self.below:
            return 0
        return max(0, self.order.index(self.below[0]) - 1)


class FormLayout(Struct, frozen=True, kw_only=True):
    """The contents of one file in forms/."""

    title: Words
    orientation: Literal["portrait", "landscape"]
    text_size: Annotated[float, Meta(ge=6, le=14)]
    sections: dict[str, Section]

    def section(self, name: str) -> Section:
        """The section that a report's builder asks for."""
        if name not in self.sections:
            known = ", ".join(self.sections)
            raise LookupError(f"Add [sections.{name}] to this report's file in forms/. Its sections are: {known}.")
        return self.sections[name]


def layout_name(report: str, *, blank: bool) -> str:
    if blank:
        return f"{report}-blank"
    return report


def load_layout(name: str) -> FormLayout:
    """The shipped layout, with the agency's own file of the same name laid over it if there is one."""
    shipped_file = bundled("forms", f"{name}.toml")
    shipped_tables = read_toml(shipped_file)
    shipped = typed(shipped_tables, FormLayout, shipped_file)
    _refuse_if_faulty(shipped, shipped, shipped_file)
    agency_file = machine.home() / "forms" / f"{name}.toml"
    if not agency_file.exists():
        return shipped
    layout = typed(merged(shipped_tables, read_toml(agency_file)), FormLayout, agency_file)
    _refuse_if_faulty(layout, shipped, agency_file)
    return layout


def _refuse_if_faulty(layout: FormLayout, shipped: FormLayout, file: Path) -> None:
    fault = next(_faults(layout, shipped), None)
    if fault:
        raise Refusal(f"{file}: {fault}")


def _faults(layout: FormLayout, shipped: FormLayout) -> Iterator[str]:
    for name, section in layout.sections.items():
        if name not in shipped.sections:
            yield f"sections.{name} is not a section. The sections are: {', '.join(shipped.sections)}."
            continue
        for fault in _section_faults(section, shipped.sections[name]):
            yield f"sections.{name}.{fault}"
    if not any(section.on for section in layout.sections.values()):
        yield "sections: every one is off, so there is nothing to print."


def _section_faults(section: Section, shipped: Section) -> Iterator[str]:
    """Take only the first fault, because each check assumes that those before it passed."""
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
