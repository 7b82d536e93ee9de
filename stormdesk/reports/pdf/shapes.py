"""A drawing as vectors on a canvas."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from stormdesk.reports.drawing import Clipped, Dot, Label, Path, Rectangle, Shape
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, printable_line, width_of
from stormdesk.reports.pdf.page import Placed

_HATCH = 4  # points between its lines


def draw(canvas: Canvas, placed: Placed, page_height: float) -> None:
    canvas.saveState()
    canvas.translate(placed.x, page_height - placed.y)
    canvas.scale(placed.scale, -placed.scale)
    canvas.setLineJoin(1)
    _shapes(canvas, placed.drawing.shapes)
    canvas.restoreState()


def _shapes(canvas: Canvas, shapes: Sequence[Shape]) -> None:
    for shape in shapes:
        match shape:
            case Rectangle():
                _box(canvas, shape)
            case Path():
                _path(canvas, shape)
            case Dot():
                _ink(canvas, 0.6, shape.gray, shape.fill)
                canvas.circle(shape.x, shape.y, shape.radius, stroke=1, fill=1)
            case Label():
                _label(canvas, shape)
            case Clipped():
                _clipped(canvas, shape)


def _ink(canvas: Canvas, weight: float, gray: float, fill: float | None) -> None:
    canvas.setLineWidth(weight)
    canvas.setStrokeGray(gray)
    if fill is not None:
        canvas.setFillGray(fill)


def _box(canvas: Canvas, box: Rectangle) -> None:
    _ink(canvas, box.outline, 0, box.fill)
    canvas.rect(box.x, box.y, box.width, box.height, stroke=int(box.outline > 0), fill=int(box.fill is not None))
    if box.hatched:
        starts = range(0, int(box.width + box.height) + 1, _HATCH)
        lines = [Path([(box.x + x, box.y), (box.x + x - box.height, box.y + box.height)]) for x in starts]
        _clipped(canvas, Clipped(box, lines))


def _path(canvas: Canvas, path: Path) -> None:
    _ink(canvas, path.weight, path.gray, path.fill)
    drawn = canvas.beginPath()
    drawn.moveTo(*path.points[0])
    for point in path.points[1:]:
        drawn.lineTo(*point)
    if path.fill is not None:
        drawn.close()
    canvas.drawPath(drawn, stroke=int(path.weight > 0), fill=int(path.fill is not None))


def _clipped(canvas: Canvas, clipped: Clipped) -> None:
    canvas.saveState()
    edge = canvas.beginPath()
    edge.rect(*clipped.box[:4])
    canvas.clipPath(edge, stroke=0, fill=0)
    _shapes(canvas, clipped.shapes)
    canvas.restoreState()


def _label(canvas: Canvas, label: Label) -> None:
    font = BOLD if label.bold else REGULAR
    text = printable_line(label.text, font)
    width = width_of(text, font, label.size)
    x = -width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    canvas.saveState()
    canvas.translate(label.x, label.y)
    canvas.scale(1, -1)
    canvas.rotate(label.angle)
    if label.backed:
        canvas.setFillGray(1)
        canvas.rect(x - 1, -label.size * 0.22, width + 2, label.size, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.setFont(font, label.size)
    canvas.drawString(x, 0, text)
    canvas.restoreState()
