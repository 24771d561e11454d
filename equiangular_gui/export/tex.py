"""Markup as TeX. Whatever is not our own mathematics is escaped, so it can only ever be text."""

from __future__ import annotations

import unicodedata

from ..scene.markup import Decorated, Formula, Fraction, Nodes, Run, Scripts, parse, printable


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    return f"\\{name.capitalize() if letter.isupper() else name} "


_MATH = {letter: _greek(letter) for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"} | {
    "φ": r"\varphi ",
    "−": "-",
    "°": r"^\circ ",
    "′": "'",
    "‖": r"\|",
    "×": r"\times ",
    "±": r"\pm ",
    "·": r"\cdot ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "≈": r"\approx ",
    "→": r"\to ",
    "∞": r"\infty ",
    "√": r"\surd ",
    "…": r"\dots ",
    "ℝ": r"\mathbb{R}",
    "ℂ": r"\mathbb{C}",
    "ᵀ": r"{}^\mathsf{T}",
    "ⁿ": "{}^n",
    **{c: f"{{}}^{{{d}}}" for c, d in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)},
    **{c: f"{{}}_{{{d}}}" for c, d in zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)},
}
_TEXT = {
    **{c: "\\" + c for c in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    "-": "-{}",  # or two would fuse into a dash
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
}
_UNSET = "ĦħĸĿŀŉŦŧſ"  # Latin letters that pdfLaTeX's fonts lack


def beyond_pdflatex(text: str) -> str:
    """The characters that pdfLaTeX cannot set."""
    known = _MATH.keys() | _TEXT.keys()
    return "".join(
        c for c in dict.fromkeys(text) if c not in known and (c > "ž" or c in _UNSET) and c.isprintable()
    )


def tex(markup: str) -> str:
    return "".join(
        f"${_math(node.body)}$" if isinstance(node, Formula) else _prose(node.text)
        for node in parse(markup)
        if isinstance(node, Formula | Run)
    )


def _prose(text: str) -> str:
    return "".join(
        _TEXT.get(c) or (f"\\ensuremath{{{_MATH[c]}}}" if c in _MATH else c) for c in printable(text)
    )


def _math(nodes: Nodes) -> str:
    out = []
    for node in nodes:
        match node:
            case Run("T", False):
                out.append(r"\mathsf{T}")
            case Run(text):
                out += [
                    _MATH.get(c)
                    or (c if c.isascii() and c not in "#$%&_{}\\^~" else f"\\mbox{{{_prose(c)}}}")
                    for c in text
                ]
            case Scripts(sub, sup):
                out.append(f"_{{{_math(sub)}}}" * bool(sub) + f"^{{{_math(sup)}}}" * bool(sup))
            case Fraction(top, bottom):
                out.append(f"\\frac{{{_math(top)}}}{{{_math(bottom)}}}")
            case Decorated(kind, body):
                out.append(f"\\{kind}{{{_math(body)}}}")
    return "".join(out).strip()
