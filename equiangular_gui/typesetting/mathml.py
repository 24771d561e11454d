"""Markup as HTML with MathML Core. Users' text becomes only character data, never a tag or an attribute."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from html import escape

from .parser import parse
from .symbols import styled
from .syntax import (
    Accent,
    Delimiter,
    Fenced,
    Formula,
    Fraction,
    Group,
    Node,
    Nodes,
    Root,
    Scripts,
    Space,
    Symbol,
    Table,
    Text,
    kind_of,
    solid,
)
from .typeset import printable

_PROSE = {"it": "<i>{}</i>", "bf": "<b>{}</b>", "bi": "<b><i>{}</i></b>"}
_CLINGING = tuple(".,;:!?)")  # a browser would let these start a line after a formula
_TEXT = {"it": "font-style:italic", "bf": "font-weight:bold", "bi": "font-style:italic;font-weight:bold"}
_ACCENTS = {
    "hat": "ˆ",
    "widehat": "ˆ",
    "check": "ˇ",
    "bar": "¯",
    "tilde": "˜",
    "widetilde": "˜",
    "dot": "˙",
    "ddot": "¨",
    "vec": "→",
    "overrightarrow": "→",
    "overbrace": "⏞",
    "underbrace": "⏟",
}
_LONGEST_UNBROKEN = 60  # characters of source
_UNDER_ACCENT = "0.07em"
_RULE = "0.05em solid"
_BORDERS = {
    "overline": f"border-top:{_RULE};padding-top:0.1em",
    "underline": f"border-bottom:{_RULE};padding-bottom:0.1em",
    "boxed": f"border:{_RULE};padding:0.3em",
}
_STRIKE = "\u0338"  # the slash that combines with the character before it
_ALIGN = {"l": "text-align:left;text-align:-webkit-left", "r": "text-align:right;text-align:-webkit-right"}


def html(markup: str) -> str:
    """Newlines are kept as they are."""
    out: list[str] = []
    after_inline_formula = False
    for node in parse(markup):
        if isinstance(node, Formula):
            display = ' display="block"' if node.display else ""
            out += [f'<math dir="ltr"{display}>{_row(piece)}</math>' for piece in _pieces(node)]
        elif isinstance(node, Text):
            text = node.text
            if after_inline_formula and node.style == "rm" and text.startswith(_CLINGING):
                out[-1] = f'<span style="white-space:nowrap">{out[-1]}{text[0]}</span>'
                text = text[1:]
            escaped = "\n".join(map(_escaped, text.split("\n")))
            out.append(_PROSE.get(node.style, "{}").format(escaped))
        after_inline_formula = isinstance(node, Formula) and not node.display
    return "".join(out)


def _pieces(formula: Formula) -> list[Nodes]:
    """A browser breaks no formula, so a long one in a line is given in pieces, each ending in an operation."""
    nodes = solid(formula.body)
    if formula.display or len(formula.source) <= _LONGEST_UNBROKEN:
        return [nodes]
    pieces: list[Nodes] = []
    start = depth = 0
    for k, node in enumerate(nodes[:-1]):
        kind = kind_of(node)
        depth += (kind == "open") - (kind == "close")
        if k > start and depth == 0 and kind in ("bin", "rel") and kind_of(nodes[k - 1]) in ("ord", "close"):
            pieces.append((*nodes[start : k + 1], Group(())))  # with something after it, it keeps its spaces
            start = k + 1
    return [*pieces, nodes[start:]]


def _escaped(text: str) -> str:
    return escape(printable(text))


def _row(nodes: Nodes) -> str:
    """Always one element."""
    nodes = solid(nodes)
    if len(nodes) == 1:
        return _node(nodes[0])
    out = []
    for k, node in enumerate(nodes):
        before, kind = kind_of(nodes[k - 1]) if k else "open", kind_of(node)
        if (before, kind) in (("op", "ord"), ("ord", "op"), ("close", "op"), ("op", "op")):
            out.append('<mspace width="0.17em"></mspace>')
        if isinstance(node, Symbol) and kind == "bin" and before not in ("ord", "close"):
            out.append(f'<mo lspace="0" rspace="0">{_escaped(node.text)}</mo>')  # a sign, not an operation
        else:
            out.append(_node(node))
    return f"<mrow>{''.join(out)}</mrow>"


@lru_cache(maxsize=4096)
def _symbol(symbol: Symbol) -> str:
    text = _escaped("".join(styled(c, symbol.style) for c in symbol.text))
    if symbol.kind in ("open", "close"):
        return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    if symbol.kind not in ("ord", "op"):
        return f'<mo stretchy="false">{text}</mo>'
    if symbol.text[0].isdigit():
        return f"<mn>{text}</mn>"
    if symbol.style == "rm" and len(symbol.text) == 1 and symbol.text.isalpha():
        return f'<mi mathvariant="normal">{text}</mi>'
    return f"<mi>{text}</mi>"


def _display(display: bool | None) -> str:
    return "" if display is None else f' displaystyle="{str(display).lower()}"'


def _fence(text: str, size: str = "") -> str:
    return f'<mo stretchy="true" symmetric="true" lspace="0" rspace="0"{size}>{text}</mo>' if text else ""


def _scripts(node: Scripts) -> str:
    if not (node.sub or node.sup):
        return _node(node.base)
    names = ("sub", "sup") if node.stacked == "never" else ("under", "over")
    parts = {name: part for name, part in zip(names, (node.sub, node.sup), strict=True) if part}
    base = _node(node.base)
    if isinstance(node.base, Symbol) and node.stacked != "never":
        movable = str(node.stacked == "display").lower()
        if node.base.kind in ("op", "big"):
            base = f'<mo movablelimits="{movable}" lspace="0">{_escaped(node.base.text)}</mo>'
    tag = "m" + "".join(parts)
    return f"<{tag}>{base}{''.join(map(_row, parts.values()))}</{tag}>"


def _accent(name: str, body: str) -> str:
    if name == "phantom":
        return f"<mphantom>{body}</mphantom>"
    if name in _BORDERS:
        return f'<mrow style="{_BORDERS[name]}">{body}</mrow>'
    stretchy = str(name.startswith(("wide", "over", "under"))).lower()
    size = ' mathsize="60%"' if name == "vec" else ""
    mark = f'<mo stretchy="{stretchy}"{size}>{_ACCENTS[name]}</mo>'
    if name == "underbrace":
        return f"<munder>{body}{mark}</munder>"
    # The page's font has its accents on the line, with no room under them.
    if stretchy == "true":
        body = f'<mrow style="padding-top:{_UNDER_ACCENT}">{body}</mrow>'
    else:
        mark = f'<mpadded depth="{_UNDER_ACCENT}">{mark}</mpadded>'
    return f'<mover accent="true">{body}{mark}</mover>'


def _table(table: Table) -> str:
    aligned = table.form == "aligned"
    has_no_style = not (aligned or table.column_rules or table.row_rules or table.align.strip("c"))

    def cell(i: int, j: int, body: Nodes) -> str:
        if has_no_style:
            return f"<mtd>{_row(body)}</mtd>"
        styles = [_ALIGN[table.align[j]]] if table.align[j] in _ALIGN else []
        if aligned:
            styles.append(f"padding-{'left' if j % 2 else 'right'}:0")
        edges = {
            "left": j in table.column_rules,
            "right": j + 1 == len(table.align) and j + 1 in table.column_rules,
            "top": i in table.row_rules,
            "bottom": i + 1 == len(table.rows) and i + 1 in table.row_rules,
        }
        styles += [f"border-{edge}:{_RULE}" for edge, ruled in edges.items() if ruled]
        style = f' style="{";".join(styles)}"' if styles else ""
        content = _row((Group(()), *body) if aligned and j % 2 else body)
        if table.align[j] in _ALIGN:  # WebKit would move each symbol to that side, and so onto the others
            content = f'<mrow style="text-align:start">{content}</mrow>'
        return f"<mtd{style}>{content}</mtd>"

    rows = ("".join(cell(i, j, body) for j, body in enumerate(row)) for i, row in enumerate(table.rows))
    form = {"matrix": "", "small": ' scriptlevel="1"', "aligned": _display(True)}[table.form]
    return f"<mtable{form}>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable>"


def _node(node: Node) -> str:
    match node:
        case Symbol():
            return _symbol(node)
        case Text(text, style):
            css = f' style="{_TEXT[style]}"' if style in _TEXT else ""
            return f"<mtext{css}>{_escaped(text).replace(' ', '&#160;')}</mtext>"
        case Group((Symbol("/"), Space(ems), Symbol(text, _, style)), _, "rel") if ems < 0:  # \not
            struck = unicodedata.normalize("NFC", "".join(styled(c, style) for c in text) + _STRIKE)
            return f'<mo stretchy="false" lspace="0.28em" rspace="0.28em">{_escaped(struck)}</mo>'
        case Formula() | Group():
            return f"<mrow{_display(node.display)}>{_row(node.body)}</mrow>"
        case Scripts():
            return _scripts(node)
        case Fraction(top, bottom, display, bar):
            thickness = "" if bar else ' linethickness="0"'
            return f"<mfrac{_display(display)}{thickness}>{_row(top)}{_row(bottom)}</mfrac>"
        case Root(body, degree):
            return f"<mroot>{_row(body)}{_row(degree)}</mroot>" if degree else f"<msqrt>{_row(body)}</msqrt>"
        case Accent(name, body):
            return _accent(name, _row(body))
        case Fenced(left, body, right):
            return f"<mrow>{_fence(left)}{_row(body)}{_fence(right)}</mrow>"
        case Delimiter(text, _, step):
            size = f"{0.6 + 0.6 * step:.1f}em"
            return _fence(text, f' minsize="{size}" maxsize="{size}"' if step else "") or "<mrow></mrow>"
        case Table():
            return _table(node)
    if node.ems < 0:  # a width cannot be negative
        return f'<mspace style="margin-left:{node.ems:.2f}em"></mspace>'
    return f'<mspace width="{node.ems:.2f}em"></mspace>'
