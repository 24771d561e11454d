"""Painting markup with Qt. Each typeset text is kept as a small picture, as most recur in every frame."""

from __future__ import annotations

import math
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGlyphRun,
    QPainter,
    QPen,
    QPixmap,
    QTextLayout,
    QTransform,
)

from ...typesetting.fonts import FALLBACK, MISSING, STIX, font_file, glyph
from ...typesetting.typeset import Setting, typeset

_EM = 100  # fonts are measured at this size and scaled, so that widths do not depend on hinting
_LONGEST = 8000  # pixels on a side of one text's picture


@cache
def _family(name: str) -> list[str]:
    return QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(font_file(name))))


@cache
def _font(name: str) -> tuple[QFont, QFontMetricsF]:
    font = QFont(_family(name))
    font.setPixelSize(_EM)
    font.setItalic(name in (STIX["it"], STIX["bi"]))
    font.setBold(name in (STIX["bf"], STIX["bi"]))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font, QFontMetricsF(font)


@lru_cache(maxsize=2048)
def _shaped(text: str, font: str) -> tuple[list[QGlyphRun], QPointF]:
    """The glyphs, and where to draw them for their baseline to start at the origin."""
    layout = QTextLayout(text, _font(font)[0])
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    return layout.glyphRuns(), QPointF(0, -line.ascent())


@cache
def _shown(character: str) -> str:
    """The character if some font has it. Qt would leave a blank for one that none has."""
    drawn = glyph(character, "rm", "stix")
    if not drawn.foreign or not drawn.size.advance:
        return character
    _family(FALLBACK)
    runs, _ = _shaped(character, STIX["rm"])
    return character if all(all(run.glyphIndexes()) for run in runs) else MISSING


def _legible(text: str) -> str:
    return text if text.isascii() else "".join(map(_shown, text))


@lru_cache(maxsize=2048)
def _measure(text: str, font: str) -> float:
    return _font(font)[1].horizontalAdvance(_legible(text)) / _EM


@lru_cache(maxsize=2048)
def setting(markup: str) -> Setting:
    return typeset(markup, measure=_measure)


@lru_cache(maxsize=1024)
def _picture(markup: str, size: float, rgb: tuple[int, int, int], ratio: float) -> tuple[QPixmap, int, int]:
    """The picture, and where its baseline starts, in device pixels."""
    text, scale, colour = setting(markup), size * ratio, QColor(*rgb)
    left, top = math.ceil(0.2 * scale), math.ceil((max(text.ascent, 0.7) + 0.2) * scale)
    width, height = math.ceil(text.width * scale) + 2 * left, top + math.ceil((text.descent + 0.3) * scale)
    pixmap = QPixmap(min(width, _LONGEST), min(height, _LONGEST))
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(colour)
    for points, thickness, filled in text.strokes:
        pen = QPen(colour, max(thickness * scale, 0.5 if filled else 0.8))
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen)
        outline = [QPointF(left + x * scale, top + y * scale) for x, y in points]
        if filled:
            painter.drawPolygon(outline)
        else:
            painter.drawPolyline(outline)
    painter.setPen(colour)
    for run in text.runs:
        zoom = scale * run.size / _EM
        painter.setTransform(QTransform(zoom, 0, 0, zoom, left + run.x * scale, top + round(run.y * scale)))
        glyph_runs, start = _shaped(_legible(run.codes), run.font)
        for glyphs in glyph_runs:
            painter.drawGlyphRun(start, glyphs)
    painter.end()
    pixmap.setDevicePixelRatio(ratio)
    return pixmap, left, top


def paint_text(
    painter: QPainter,
    markup: str,
    x: float,
    baseline: float,
    size: float,
    rgb: tuple[int, int, int],
    *,
    align: float = 0.0,
) -> None:
    """`align` is the share of the text's width that lies left of x."""
    ratio = painter.device().devicePixelRatioF()
    size = round(size * 4) / 4
    pixmap, left, top = _picture(markup, size, rgb, ratio)
    if align:
        x -= align * size * setting(markup).width
    painter.drawPixmap(
        QPointF((round(x * ratio) - left) / ratio, (round(baseline * ratio) - top) / ratio), pixmap
    )
