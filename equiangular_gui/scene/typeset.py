"""Setting markup as positioned runs of text and a few rules, the same on screen and on paper.

Lengths are in ems, from the left end of the baseline, with y growing downward.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .markup import Decorated, Formula, Fraction, Nodes, Run, Scripts, parse, printable

FAMILY = "STIXGeneral"
RULE = 0.05  # the thickness of fraction bars and root signs

Advance = Callable[[str, bool], float]  # (text, italic) -> its width in ems


def font_files() -> tuple[Path, Path]:
    """The upright and italic faces. They come with matplotlib, which is slow to import, so it is only located."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return folder / "STIXGeneral.ttf", folder / "STIXGeneralItalic.ttf"


@dataclass
class Setting:
    width: float = 0.0
    ascent: float = 0.72
    descent: float = 0.22
    runs: list[tuple[float, float, float, Run]] = field(default_factory=list)  # x, y, size
    rules: list[list[tuple[float, float]]] = field(default_factory=list)

    def put(self, other: Setting, x: float, y: float = 0.0, size: float = 1.0) -> None:
        self.runs += [(x + size * a, y + size * b, size * s, run) for a, b, s, run in other.runs]
        self.rules += [[(x + size * a, y + size * b) for a, b in rule] for rule in other.rules]
        self.width = max(self.width, x + size * other.width)
        self.ascent = max(self.ascent, size * other.ascent - y)
        self.descent = max(self.descent, size * other.descent + y)


def typeset(markup: str, advance: Advance) -> Setting:
    return _row(parse(markup), advance)


def _row(nodes: Nodes, advance: Advance) -> Setting:
    row = Setting()
    for node in nodes:
        x = row.width
        match node:
            case Run(text, italic):
                text = printable(text)
                lean = 0.1 if italic and text[0] in "fjp" else 0.0  # these reach back under their neighbour
                row.runs.append((x + lean, 0.0, 1.0, Run(text, italic)))
                row.width += lean + advance(text, italic) + (0.1 if text[-1] == "f" else 0.03) * italic
            case Formula(body):
                row.put(_row(body, advance), x)
            case Scripts(sub, sup):
                for body, y in ((sub, 0.24 if sup else 0.2), (sup, -0.38)):
                    if body:
                        row.put(_row(body, advance), x + 0.03 * (y < 0), y, 0.7)
                row.width += 0.03
            case Fraction(top, bottom):
                upper, lower = _row(top, advance), _row(bottom, advance)
                size = 0.8
                wide = size * max(upper.width, lower.width) + 0.2
                row.put(upper, x + 0.05 + (wide - size * upper.width) / 2, -0.34 - size * upper.descent, size)
                row.put(lower, x + 0.05 + (wide - size * lower.width) / 2, -0.13 + size * lower.ascent, size)
                row.rules.append([(x + 0.05, -0.26), (x + 0.05 + wide, -0.26)])
                row.width = x + wide + 0.1
            case Decorated("sqrt", body):
                inner = _row(body, advance)
                high, low, end = -inner.ascent - 0.1, inner.descent - 0.08, x + 0.66 + inner.width
                knee = low - 0.42
                row.put(inner, x + 0.62)
                row.rules.append(
                    [
                        (x + 0.05, knee + 0.08),
                        (x + 0.17, knee),
                        (x + 0.33, low),
                        (x + 0.57, high),
                        (end, high),
                    ]
                )
                row.width, row.ascent = end + 0.05, max(row.ascent, 0.05 - high)
            case Decorated(kind, body):
                inner = _row(body, advance)
                tall = any(not run.text.islower() for *_, run in inner.runs)
                y, middle = -0.78 if tall else -0.57, x + inner.width / 2 + (0.08 if tall else 0.03)
                row.put(inner, x)
                peak = [(middle, y - 0.14)] if kind == "hat" else []
                row.rules.append([(middle - 0.17, y), *peak, (middle + 0.17, y)])
                row.ascent = max(row.ascent, 0.17 - y)
    return row
