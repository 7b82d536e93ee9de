"""What the report and export dialogs share about a public version: what it leaves out, and its file's name."""

from stormdesk.model.operation import Operation
from stormdesk.ui.widgets.dialogs import file_stem
from stormdesk.views.redaction.wording import without_identifiers

LEFT_OUT = "callers, phone numbers, patient identifiers, notes, and the address of any call with a patient"


def suggested_stem(op: Operation, contents: str, *, public: bool) -> str:
    """A name for the file, without its ending. The name goes out with the file, so a public one is redacted too."""
    if public:
        return f"{file_stem(without_identifiers(op.setup.name))} {contents} public"
    return f"{file_stem(op.setup.name)} {contents}"
