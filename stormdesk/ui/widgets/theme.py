"""Night and day colors, the font, and the size that everything else is measured in."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
from msgspec import Struct
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

# Red is only for life safety, what is overdue, and a failed save. A "fill" is the ground of a badge in that tone.
THEMES = {
    "night": {
        "window": "#0e1218",
        "panel": "#171d26",
        "raised": "#273141",
        "line": "#2c3646",
        "edge": "#46546a",
        "field": "#0a0d12",
        "selected": "#1f3f66",
        "text": "#e9edf3",
        "dim": "#a3afbf",
        "accent": "#8cc2ff",
        "accent fill": "#1f62b3",
        "danger": "#ff9089",
        "danger fill": "#c62828",
        "warn": "#f5c35b",
        "warn fill": "#f0b63e",
        "unknown": "#d3b4ff",
        "unknown fill": "#7a45cf",
        "good": "#7fd8a0",
        "good fill": "#1d6b3e",
        "dim fill": "#3b475a",
    },
    "day": {
        "window": "#e6e9ee",
        "panel": "#ffffff",
        "raised": "#f3f5f8",
        "line": "#ccd2db",
        "edge": "#aab3c0",
        "field": "#ffffff",
        "selected": "#d3e5fd",
        "text": "#131922",
        "dim": "#4d5968",
        "accent": "#0f4f9e",
        "accent fill": "#1b5fb4",
        "danger": "#b01717",
        "danger fill": "#c62828",
        "warn": "#7a4d00",
        "warn fill": "#f5c04a",
        "unknown": "#6230b8",
        "unknown fill": "#7a45cf",
        "good": "#136334",
        "good fill": "#1d6b3e",
        "dim fill": "#d9dee6",
    },
}
SIZES = range(12, 29)
USUAL_SIZE = 15
_FILLED_TONES = ("accent", "danger", "warn", "unknown", "good", "dim")
_Role = QPalette.ColorRole
_PALETTE_ROLES = {
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "panel": (_Role.Base,),
    "raised": (_Role.AlternateBase, _Role.ToolTipBase),
    "dim": (_Role.PlaceholderText,),
    "accent": (_Role.Link,),
    "accent fill": (_Role.Highlight, _Role.Accent),
}


class Look(Struct):
    """A theme and a text size."""

    name: str = "night"
    em: int = USUAL_SIZE  # the font's size in pixels

    def color(self, tone: str) -> str:
        return THEMES[self.name][tone]

    def on_fill(self, tone: str) -> str:
        """The color of text on this tone's fill."""
        if tone == "warn":
            return "#1a1400"
        if tone == "dim":
            return self.color("text")
        return "#ffffff"

    def px(self, ems: float) -> int:
        return round(ems * self.em)

    def font(self, bold: bool = False, scale: float = 1) -> QFont:
        return _font(round(self.em * scale), bold)


look = Look()  # the one in force


@cache
def _font(pixels: int, bold: bool) -> QFont:
    font = QFont(_family())
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


@cache
def _family() -> str:
    """Load the font and give its name. It is the one bundled for the reports, so the window fits alike anywhere."""
    folder = Path(font_source_sans_pro.__file__).parent / "files"
    for face in ("Regular", "Bold"):
        QFontDatabase.addApplicationFont(str(folder / f"SourceSansPro-{face}.ttf"))
    return "Source Sans Pro"


def apply_theme(name: str, em: int) -> None:
    set_look(name, em)
    apply_style_sheet()


def set_look(name: str, em: int) -> None:
    """The fonts and the palette. Nothing may be shown until `apply_style_sheet` has followed."""
    app = _application()
    if name not in THEMES:
        name = "night"
    em = min(max(em, SIZES[0]), SIZES[-1])
    if look == Look(name, em) and app.styleSheet():
        return
    look.name = name
    look.em = em
    app.setFont(look.font())
    for kind in ("QMenuBar", "QMenu", "QMessageBox"):  # Windows gives these fonts of their own
        app.setFont(look.font(), kind)  # type: ignore[arg-type]  # the stub asks for bytes, and Qt for text
    app.setPalette(_palette())


def apply_style_sheet() -> None:
    """At launch this comes after the window is built: under a style sheet, each step of laying out costs far more."""
    app = _application()
    sheet = _style_sheet()
    if app.styleSheet() != sheet:
        app.setStyleSheet(sheet)


def _application() -> QApplication:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    return app


def _palette() -> QPalette:
    palette = QPalette(QColor(look.color("raised")), QColor(look.color("window")))
    for tone, roles in _PALETTE_ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(look.color(tone)))
    palette.setColor(_Role.HighlightedText, QColor("#ffffff"))
    for role in _PALETTE_ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(look.color("dim")).darker(140))
    return palette


def _fill_rule(tone: str) -> str:
    """The style of a button with this `tone` property, and of a label or a frame with this `fill` property."""
    parts = f'QPushButton[tone="{tone}"], QLabel[fill="{tone}"], QFrame[fill="{tone}"], QFrame[fill="{tone}"] QLabel'
    ground = look.color(f"{tone} fill")
    return f"{parts} {{ background: {ground}; color: {look.on_fill(tone)}; font-weight: bold; border-radius: 4px }}"


def _style_sheet() -> str:
    color = look.color
    px = look.px
    filled = "".join(map(_fill_rule, _FILLED_TONES))
    return f"""
        QWidget {{ font-size: {look.em}px }}
        QFrame#box {{ background: {color("panel")}; border: 1px solid {color("line")}; border-radius: 5px }}
        QFrame#box QAbstractScrollArea {{ background: {color("panel")}; border: none }}
        QFrame#script {{ background: {color("field")}; border-top: 1px solid {color("line")} }}
        QFrame#box QFrame#script QAbstractScrollArea {{ background: {color("field")} }}
        QWidget#page {{ background: {color("panel")} }}
        QLabel#title {{ font-weight: bold; font-size: {px(1.07)}px }}
        QLabel#large {{ font-weight: bold; font-size: {px(1.33)}px }}
        QLabel[fill] {{ padding: 2px {px(0.6)}px }}
        QPushButton {{ background: {color("raised")}; color: {color("text")}; border: 1px solid {color("line")};
            border-radius: 4px; padding: {px(0.17)}px {px(0.55)}px; outline: none }}
        QWidget#crowded > QPushButton {{ padding: {px(0.17)}px {px(0.15)}px }}
        QWidget#slim > QPushButton {{ padding: 0 {px(0.55)}px }}
        QPushButton[flat="true"] {{ background: transparent; border-color: transparent; color: {color("dim")};
            font-weight: bold }}
        QPushButton:checked {{ background: {color("selected")}; color: {color("text")}; font-weight: bold }}
        QWidget#slim > QPushButton[flat="false"]:checked {{ font-weight: normal; border-color: {color("accent")} }}
        QPushButton[alert="yes"] {{ color: {color("danger")} }}
        {filled}
        QPushButton:hover, QPushButton[flat="true"]:hover {{ border-color: {color("accent")} }}
        QPushButton:focus, QPushButton[flat="true"]:focus {{ border-color: {color("text")};
            text-decoration: underline }}
        QPushButton:disabled {{ background: transparent; color: {color("edge")} }}
        QPushButton::menu-indicator {{ width: 0 }}
        QLineEdit, QPlainTextEdit, QFrame#box QPlainTextEdit {{ background: {color("field")};
            border: 1px solid {color("edge")}; border-radius: 4px; padding: 2px 4px }}
        QLineEdit:focus, QPlainTextEdit:focus, QFrame#box QPlainTextEdit:focus {{ border-color: {color("accent")} }}
        QLineEdit#bar {{ font-size: {px(1.2)}px; padding: 3px 8px }}
        QMenu {{ background: {color("raised")}; border: 1px solid {color("line")}; menu-scrollable: 1 }}
        QMenu::item {{ padding: {px(0.3)}px {px(1.2)}px }}
        QMenu::item:selected {{ background: {color("accent fill")}; color: white }}
        QMenu::item:disabled {{ color: {color("dim")} }}
        QFileDialog QToolButton {{ background: #c5ccd6; border: 2px solid transparent; border-radius: 4px;
            padding: 2px }}  /* Qt draws their arrows in black, whatever the theme */
        QFileDialog QToolButton:checked, QFileDialog QToolButton:focus {{ border-color: {color("accent")} }}
        QToolTip {{ background: {color("raised")}; color: {color("text")}; border: 1px solid {color("line")} }}
        QTabWidget::pane {{ border: none }}
        QTabBar::tab {{ padding: {px(0.2)}px {px(0.7)}px; color: {color("dim")}; font-weight: bold;
            border-bottom: 2px solid transparent }}
        QTabBar::tab:selected {{ color: {color("text")}; border-bottom-color: {color("accent")} }}
        QScrollBar:vertical {{ background: transparent; width: {px(0.9)}px }}
        QScrollBar::handle:vertical {{ background: {color("edge")}; border-radius: 4px; margin: 2px;
            min-height: 28px }}
        QScrollBar::add-line:vertical, QScrollBar::sub-line:vertical {{ height: 0 }}
        QScrollBar::add-page:vertical, QScrollBar::sub-page:vertical {{ background: none }}
        QCheckBox::indicator, QListWidget::indicator {{ width: {px(0.9)}px; height: {px(0.9)}px; border-radius: 3px;
            border: 2px solid {color("dim")}; background: {color("field")} }}
        QCheckBox::indicator:checked, QListWidget::indicator:checked {{ background: {color("accent")} }}
        QSplitter::handle {{ background: {color("window")} }}
    """
