"""A drawing as vectors on a canvas."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from stormdesk.reports.drawing import BLACK, WHITE, Clipped, Dot, Label, Path, Rectangle, Shape
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, printable_line, width_of
from stormdesk.reports.pdf.page import Placed

_HATCH = 4  # points between the lines of hatching
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}  # how much of a label is to the left of its x


def draw(canvas: Canvas, placed: Placed, page_height: float) -> None:
    canvas.saveState()
    canvas.translate(placed.x, page_height - placed.y)
    canvas.scale(placed.scale, -placed.scale)  # a drawing measures downward, and a PDF upward
    canvas.setLineJoin(1)
    _draw_shapes(canvas, placed.drawing.shapes)
    canvas.restoreState()


def _draw_shapes(canvas: Canvas, shapes: Sequence[Shape]) -> None:
    for shape in shapes:
        match shape:
            case Rectangle():
                _draw_rectangle(canvas, shape)
            case Path():
                _draw_path(canvas, shape)
            case Dot():
                _set_pen(canvas, weight=0.6, gray=shape.gray, fill=shape.fill)
                canvas.circle(shape.x, shape.y, shape.radius, stroke=1, fill=1)
            case Label():
                _draw_label(canvas, shape)
            case Clipped():
                _draw_clipped(canvas, shape)


def _set_pen(canvas: Canvas, weight: float, gray: float, fill: float | None) -> None:
    canvas.setLineWidth(weight)
    canvas.setStrokeGray(gray)
    if fill is not None:
        canvas.setFillGray(fill)


def _draw_rectangle(canvas: Canvas, box: Rectangle) -> None:
    _set_pen(canvas, box.outline, BLACK, box.fill)
    canvas.rect(box.x, box.y, box.width, box.height, stroke=int(box.outline > 0), fill=int(box.fill is not None))
    if box.hatched:
        starts = range(0, int(box.width + box.height) + 1, _HATCH)
        lines = [Path([(box.x + x, box.y), (box.x + x - box.height, box.y + box.height)]) for x in starts]
        _draw_clipped(canvas, Clipped(box, lines))


def _draw_path(canvas: Canvas, path: Path) -> None:
    _set_pen(canvas, path.weight, path.gray, path.fill)
    outline = canvas.beginPath()
    outline.moveTo(*path.points[0])
    for point in path.points[1:]:
        outline.lineTo(*point)
    if path.fill is not None:
        outline.close()
    canvas.drawPath(outline, stroke=int(path.weight > 0), fill=int(path.fill is not None))


def _draw_clipped(canvas: Canvas, clipped: Clipped) -> None:
    canvas.saveState()
    box = clipped.box
    edge = canvas.beginPath()
    edge.rect(box.x, box.y, box.width, box.height)
    canvas.clipPath(edge, stroke=0, fill=0)
    _draw_shapes(canvas, clipped.shapes)
    canvas.restoreState()


def _draw_label(canvas: Canvas, label: Label) -> None:
    font = BOLD if label.bold else REGULAR
    text = printable_line(label.text, font)
    width = width_of(text, font, label.size)
    x = -width * _ANCHORS[label.anchor]
    canvas.saveState()
    canvas.translate(label.x, label.y)
    canvas.scale(1, -1)  # `draw` flipped the canvas, which would mirror the letters
    canvas.rotate(label.angle)
    if label.backed:
        canvas.setFillGray(WHITE)
        canvas.rect(x - 1, -label.size * 0.22, width + 2, label.size, stroke=0, fill=1)
    canvas.setFillGray(BLACK)
    canvas.setFont(font, label.size)
    canvas.drawString(x, 0, text)
    canvas.restoreState()
