"""Reading markup. It never fails: what is not understood stays as text, and is noted as a problem."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from .symbols import (
    ACCENTS,
    CHARACTERS,
    DELIMITERS,
    FENCES,
    INTEGRALS,
    LIMITS,
    MATRICES,
    SPACES,
    STYLES,
    SYMBOLS,
    TEXT_STYLES,
)
from .syntax import (
    TYPED_SPACE,
    Accent,
    Delimiter,
    Fenced,
    Formula,
    Fraction,
    Group,
    Kind,
    Node,
    Nodes,
    Root,
    Scripts,
    Space,
    Style,
    Symbol,
    Table,
    Text,
    kind_of,
    solid,
)

DEEPEST = 20

_PROSE = re.compile(
    r"""(?P<text>[^\\${}]+)
    | \$\$(?P<display>(?:\\.|[^$\\])++)\$\$
    | \$(?P<inline>(?:\\text\w*\{[^{}]*\}|\\.|[^$\\])++)\$
    | \\\[(?P<display_>(?:\\[^][]|[^\\])++)\\\]
    | \\\((?P<inline_>(?:\\[^()]|[^\\])++)\\\)
    | (?P<environment>\\begin\{(?P<name>[a-zA-Z]+\*?)\}[^$]*?\\end\{(?P=name)\})
    | \\(?P<accent>["'`^~]|[Hvc](?=\{))(?P<letter>[a-zA-Z]|\{[a-zA-Z]\})
    | \\(?P<command>[a-zA-Z]+)(?P<brace>\{\}?)?
    | \\(?P<escaped>.)
    | (?P<other>.)""",
    re.DOTALL | re.VERBOSE,
)
# A command, spaces, a number, a word in a script that is not mathematical, any other character, or the end.
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\s+|[0-9]+(?:\.[0-9]+)*|[^\W\x00-\u03ffℂ-ℵ⁰-ₜᵀ-ᵢⱼ𝔽]+|.|", re.DOTALL)
_NUMBER_CELL = re.compile(r" *([-−]?)([0-9]+(?:\.[0-9]+)?) *(?=&|\\\\|\\end\{)")
_LENGTH = re.compile(r"\s*(-?\d*\.?\d+)\s*(em|ex|pt|mm|cm)\s*")
_EMS = {"em": 1.0, "ex": 0.43, "pt": 0.1, "mm": 0.28, "cm": 2.8}
_TEXT_ACCENTS = dict(zip("\"'`^~Hvc", "\u0308\u0301\u0300\u0302\u0303\u030b\u030c\u0327", strict=True))
_WORDS = {"LaTeX": "LaTeX", "TeX": "TeX", "textbackslash": "\\", "quad": "\u2003", "qquad": "\u2003\u2003"}
_ACCENT_OF = {mark: name for name, mark in reversed(ACCENTS.items()) if mark}
_FRACTIONS = {"frac": None, "dfrac": True, "cfrac": True, "tfrac": False}
_BINOMIALS = {"binom": None, "dbinom": True, "tbinom": False}
_SIDES: dict[str, Kind] = {"": "ord", "l": "open", "r": "close", "m": "rel"}
_SIZES = {
    name + side: (step, kind)
    for step, name in enumerate(("big", "Big", "bigg", "Bigg"), 1)
    for side, kind in _SIDES.items()
}
_CLASSES: dict[str, Kind] = {"mathrel": "rel", "mathbin": "bin", "mathop": "op", "mathord": "ord"}
_SWITCHES: dict[str, Style] = {"rm": "rm", "bf": "bf", "it": "it", "cal": "cal"}
_ALIGNED = ("aligned", "align", "split", "eqnarray")
_CENTRED = ("gathered", "gather", "equation", "displaymath")
_ENVIRONMENTS = (*MATRICES, *_ALIGNED, *_CENTRED, "matrix", "smallmatrix", "array", "cases")
_FORMS: dict[str, Literal["matrix", "small", "aligned"]] = {
    "smallmatrix": "small",
    **dict.fromkeys((*_ALIGNED, *_CENTRED), "aligned"),
}
_ENDS = ("", "}", "&", "\\\\", "\\right", "\\end")
_STRUCTURES = ("sqrt", "left", "right", "begin", "end", "operatorname", "overset", "underset", "displaystyle")


def parse(markup: str) -> Nodes:
    """Prose as `Text`, and each formula as a `Formula`."""
    return _read(markup)[0]


def problem(markup: str) -> str:
    """A sentence on the first thing that is not understood; empty if all is."""
    found = _read(markup)[1]
    if not (unknown := re.fullmatch(r"Unknown command \\(\w+)\.", found)):
        return found
    from difflib import get_close_matches

    known = [*SYMBOLS, *STYLES, *TEXT_STYLES, *ACCENTS, *_FRACTIONS, *_BINOMIALS, *_STRUCTURES]
    near = get_close_matches(unknown[1], known, 1, 0.7)
    return f"{found} Did you mean \\{near[0]}?" if near else found


@lru_cache(maxsize=4096)
def _read(markup: str) -> tuple[Nodes, str]:
    problems: list[str] = []
    nodes = _prose(markup, "rm", problems, 0)
    return nodes, problems[0] if problems else ""


@lru_cache(maxsize=1024)  # a paragraph is read whole, and then line by line
def _formula(source: str, display: bool, depth: int) -> tuple[Formula, tuple[str, ...]]:
    problems: list[str] = []
    return _Parser(source, problems, depth).formula(display), tuple(problems)


def _prose(markup: str, style: Style, problems: list[str], depth: int) -> Nodes:
    nodes: list[Node] = []
    opened: list[Style | None] = []  # for each open brace the style to return to; None if it is only a brace

    def write(text: str) -> None:
        if nodes and isinstance(last := nodes[-1], Text) and last.style == style:
            nodes[-1] = Text(last.text + text, style)
        else:
            nodes.append(Text(text, style))

    for found in _PROSE.finditer(markup):
        group, text = found.lastgroup or "", found[found.lastgroup or 0]
        if group == "text":
            write(text)
        elif group.startswith(("inline", "display", "environment")):
            display = not group.startswith("inline") and "matrix" not in (found["name"] or "")
            formula, its_problems = _formula(text, display, depth)
            nodes.append(formula)
            problems += its_problems
        elif group == "letter":
            write(unicodedata.normalize("NFC", text.strip("{}") + _TEXT_ACCENTS[found["accent"]]))
        elif group == "escaped":
            if text in "([":
                problems.append(f"\\{text} is not closed.")
            write("\u2009" if text in ",;:" else text)
        elif (name := found["command"]) in TEXT_STYLES and found["brace"] == "{":
            opened.append(style)
            style = "bi" if {style, TEXT_STYLES[name]} == {"bf", "it"} else TEXT_STYLES[name]
        elif name:
            if name in _WORDS:
                write(_WORDS[name])
            elif name in SYMBOLS:
                nodes.append(Formula((SYMBOLS[name],), f"\\{name}"))
            elif name not in TEXT_STYLES:
                mathematical = name in (*STYLES, *ACCENTS, *_FRACTIONS, *_BINOMIALS, *_STRUCTURES)
                problems.append(
                    f"\\{name} needs $…$ round it." if mathematical else f"Unknown command \\{name}."
                )
                write(f"\\{name}")
            if found["brace"] == "{":
                opened.append(None)
                write("{")
        elif text == "}" and opened and (before := opened.pop()):
            style = before
        else:
            if text == "{":
                opened.append(None)
            elif text == "$":
                problems.append("A $ is not closed. For a dollar sign, type \\$.")
            write(text)
    if any(opened):
        problems.append("A { is not closed.")
    return tuple(nodes)


class _Parser:
    """Reads one formula."""

    def __init__(self, source: str, problems: list[str], depth: int) -> None:
        self.source = source
        self.at = 0  # how much of it has been read
        self.problems = problems
        self.depth = self.outermost = depth
        self.style: Style | None = None
        self.cuts: list[tuple[int, Kind]] = []

    def peek(self) -> str:
        found = _TOKEN.match(self.source, self.at)
        return found[0] if found else ""

    def take(self) -> str:
        token = self.peek()
        self.at += len(token)
        return token

    def skip(self, token: str) -> bool:
        """Pass over the token, if it is next after any spaces."""
        start = self.at
        self.pass_spaces()
        if self.take() != token:
            self.at = start
        return self.at != start

    def pass_spaces(self) -> None:
        while self.source[self.at : self.at + 1].isspace():
            self.at += 1

    def formula(self, display: bool) -> Formula:
        body = self.until("")
        return Formula(body, self.source, display, tuple(self.cuts))

    def until(self, *ends: str) -> Nodes:
        """Everything up to one of the `ends`, which is left unread, or up to the end of the source."""
        nodes = self.row(ends)
        while (token := self.peek()) and token not in ends:
            self.take()
            opener = {"}": "{", "\\right": "\\left"}.get(token, "\\begin{…}")
            self.problems.append(f"{token} has no {opener} before it.")
            nodes += (Text(token), *self.row(ends))
        return nodes

    def row(self, ends: tuple[str, ...]) -> Nodes:
        nodes: list[Node] = []
        style = self.style
        while (token := self.peek()) not in _ENDS and token not in ends:
            start = self.at
            self.at += len(token)
            if token.isspace():
                if nodes and kind_of(nodes[-1]) != "open":
                    nodes.append(TYPED_SPACE)
            elif token in ("_", "^", "\\limits", "\\nolimits") or token in _ACCENT_OF:
                while nodes and nodes[-1] is TYPED_SPACE:
                    nodes.pop()
                nodes += self.attached(nodes.pop() if nodes else Group(()), token)
            elif token[0] == "\\" and token[1:] in _SWITCHES:
                self.style = _SWITCHES[token[1:]]
            elif token in ("\\displaystyle", "\\textstyle") and self.depth < DEEPEST:
                self.depth += 1
                nodes.append(Group(self.row(ends), token == "\\displaystyle"))
                self.depth -= 1
            elif token not in ("\\nonumber", "\\notag"):
                node = self.atom(token)
                kind = kind_of(node)
                if kind == "close" and nodes and nodes[-1] is TYPED_SPACE:
                    nodes.pop()
                if self.depth == self.outermost and nodes and kind in ("rel", "bin", "punct"):
                    self.cuts.append((self.at if kind == "punct" else start, kind))
                nodes.append(node)
        self.style = style
        return tuple(nodes)

    def attached(self, base: Node, token: str) -> Nodes:
        """The base with the script, or the combining accent, that the token starts."""
        if _height(base) > DEEPEST:
            self.problems.append("The formula is nested too deeply.")
            return base, Text(token)
        if token in _ACCENT_OF:
            return (Accent(_ACCENT_OF[token], (base,)),)
        scripts = base if isinstance(base, Scripts) else Scripts(base, stacked=_stacking(base))
        if token.endswith("limits"):
            return (scripts._replace(stacked="always" if token == "\\limits" else "never"),)
        body = self.argument(token)
        if token == "_":
            return (Scripts(base, sub=body) if scripts.sub else scripts._replace(sub=body),)
        if body == (SYMBOLS["circ"],):
            return base, CHARACTERS["°"]
        if body and all(node == SYMBOLS["prime"] for node in body):  # these two stand high by themselves
            return base, *body
        for transpose in "TH":  # and the conjugate transpose
            if body == (CHARACTERS[transpose],):
                body = (Symbol(transpose, "ord", "sf"),)
        return (Scripts(base, sup=body) if scripts.sup else scripts._replace(sup=body),)

    def argument(self, owner: str) -> Nodes:
        self.pass_spaces()
        token = self.peek()
        if token in _ENDS or token in "_^":
            self.problems.append(f"Something is missing after {owner}.")
            return ()
        token = token if token[0] == "\\" else token[0]
        self.at += len(token)
        node = self.atom(token)
        return node.body if token == "{" and isinstance(node, Group) else (node,)

    def raw(self, opening: str = "{", closing: str = "}") -> str:
        """The text between a pair of brackets, if one is next."""
        if not self.skip(opening):
            return ""
        start, level = self.at, 1
        while token := self.take():
            level += (token == opening) - (token == closing)
            if not level:
                return self.source[start : self.at - 1]
        self.problems.append(f"A {opening} is not closed.")
        return self.source[start:]

    def atom(self, token: str) -> Node:
        if token == "{" or (token[0] == "\\" and len(token) > 1):
            if self.depth >= DEEPEST:
                self.problems.append("The formula is nested too deeply.")
                return Text(token)
            self.depth += 1
            node = self.group() if token == "{" else self.command(token[1:])
            self.depth -= 1
            return node
        if token == "~":
            return Space(SPACES[" "])
        if token not in CHARACTERS and not token.isascii():
            return Text(token)
        return self.dressed(CHARACTERS.get(token) or Symbol(token))

    def dressed(self, symbol: Symbol) -> Symbol:
        if self.style is None or symbol.kind != "ord" or not symbol.text[0].isalnum() or symbol.style == "bb":
            return symbol
        if not symbol.text.isascii() and symbol.style == "mi":  # small Greek letters stay italic, as in TeX
            return symbol._replace(style="bi") if self.style in ("bf", "bi") else symbol
        return symbol._replace(style="bf" if self.style == "bi" and symbol.style == "rm" else self.style)

    def group(self) -> Node:
        body = self.until("}", "\\over", "\\choose")
        if (token := self.take()) in ("\\over", "\\choose"):
            fraction = Fraction(body, self.until("}"), bar=token == "\\over")
            body, token = (fraction if fraction.bar else Fenced("(", (fraction,), ")"),), self.take()
        if not token:
            self.problems.append("A { is not closed.")
        return Group(body)

    def delimiter(self, owner: str) -> str:
        self.pass_spaces()
        token = self.peek()
        symbol = SYMBOLS.get(token[1:]) if token.startswith("\\") else None
        text = symbol.text if symbol else {"<": "⟨", ">": "⟩", "{": "?", "}": "?"}.get(token, token)
        text = {"∣": "|", "∥": "‖"}.get(text, text)
        if text != "." and not (len(text) == 1 and text in DELIMITERS):
            self.problems.append(f"{owner} needs a bracket after it.")
            return ""
        self.take()
        return text.strip(".")

    def command(self, name: str) -> Node:
        token = f"\\{name}"
        if name in SYMBOLS:
            return self.dressed(SYMBOLS[name])
        if name in SPACES or name.isspace():
            return Space(SPACES.get(name, SPACES[" "]))
        if name in STYLES:
            outer, self.style = self.style, STYLES[name]
            body, self.style = self.argument(token), outer
            return body[0] if len(body) == 1 else Group(body)
        if name in TEXT_STYLES:
            return Group(_prose(self.raw(), TEXT_STYLES[name], self.problems, self.depth))
        if name in ACCENTS:
            return Accent(name, self.argument(token))
        if name in _FRACTIONS:
            return Fraction(self.argument(token), self.argument(token), _FRACTIONS[name])
        if name in _BINOMIALS:
            top, bottom = self.argument(token), self.argument(token)
            return Fenced("(", (Fraction(top, bottom, display=_BINOMIALS[name], bar=False),), ")")
        if name in FENCES:
            left, right = FENCES[name][0], FENCES[name][1]
            return Fenced(left, self.argument(token), right)
        if name in _CLASSES:
            return Group(self.argument(token), kind=_CLASSES[name])
        if name in _SIZES:
            step, kind = _SIZES[name]
            text = self.delimiter(token)
            if kind == "ord" and text in CHARACTERS:  # with no side given, a bracket has its own
                kind = CHARACTERS[text].kind
            return Delimiter(text, kind, step)
        return self.structure(name)

    def structure(self, name: str) -> Node:
        """A command that has a syntax of its own."""
        token = f"\\{name}"
        match name:
            case "sqrt":
                degree: Nodes = ()
                if self.skip("["):
                    degree = self.until("]")
                    self.take()
                return Root(self.argument(token), degree)
            case "left":
                left, body = self.delimiter(token), self.until("\\right")
                if not self.take():
                    self.problems.append("\\left has no \\right after it.")
                return Fenced(left, body, self.delimiter("\\right"))
            case "middle":
                return Delimiter(self.delimiter(token), "ord", 0)
            case "begin":
                return self.environment(self.raw())
            case "operatorname":
                starred = self.skip("*")
                operator = Symbol(re.sub(r"\s*\\[,;: ]\s*", " ", self.raw()).strip() or " ", "op")
                return Scripts(operator, stacked="display") if starred else operator
            case "overset" | "stackrel" | "underset":
                script, body = self.argument(token), solid(self.argument(token))
                base = body[0] if len(body) == 1 else Group(body)
                sub, sup = (script, ()) if name == "underset" else ((), script)
                return Scripts(base, sub, sup, "always")
            case "xrightarrow":
                below = _Parser(self.raw("[", "]"), self.problems, self.depth).until("")
                return Scripts(SYMBOLS["longrightarrow"], below, self.argument(token), "always")
            case "not":
                body = self.argument(token)
                text = body[0].text if body and isinstance(body[0], Symbol) else ""
                if negated := CHARACTERS.get(unicodedata.normalize("NFC", text + "\u0338")):
                    return negated
                return Group((Symbol("/"), Space(-0.6), *body), kind="rel")
            case "pmod":
                return Group((Space(0.4), Fenced("(", (Symbol("mod", "op"), *self.argument(token)), ")")))
            case "hspace":
                if length := _LENGTH.fullmatch(self.raw()):
                    return Space(max(-2.0, min(float(length[1]) * _EMS[length[2]], 20.0)))
                self.problems.append("\\hspace needs a length, such as {1em}.")
                return Group(())
        self.problems.append(f"Unknown command {token}.")
        return Text(token)

    def environment(self, name: str) -> Node:
        kind = name.removesuffix("*")
        if kind not in _ENVIRONMENTS:
            self.problems.append(f"Unknown environment {name}.")
        columns = self.raw() if kind == "array" else self.raw("[", "]") if name.endswith("matrix*") else ""
        rows, row_rules = self.rows(name)
        if kind in _CENTRED and len(rows) == len(rows[0]) == 1:
            return Group(rows[0][0], display=True)
        count = max(map(len, rows))
        columns = re.sub(r"\{[^}]*\}|[^lcr|]", "", columns)
        given = columns.replace("|", "")
        pattern = "rl" if kind in _ALIGNED else "l" if kind == "cases" else given[-1:] or "c"
        bars = {len(columns[:k].replace("|", "")) for k, c in enumerate(columns) if c == "|"}
        table = Table(
            rows=tuple((*row, *[()] * (count - len(row))) for row in rows),
            align=(given + pattern * count)[:count],
            form=_FORMS.get(kind, "matrix"),
            column_rules=tuple(sorted(bar for bar in bars if bar <= count)),
            row_rules=row_rules,
        )
        if kind == "cases":
            return Fenced("{", (table,), "")
        return Fenced(MATRICES[kind][0], (table,), MATRICES[kind][1]) if kind in MATRICES else table

    def plain_number(self) -> Nodes:
        """A short way through the commonest cell of a table. Nothing is read if the next cell is any other."""
        found = _NUMBER_CELL.match(self.source, self.at)
        if found is None:
            return ()
        self.at = found.end()
        return tuple(self.atom(token) for token in found.groups() if token)

    def rows(self, name: str) -> tuple[list[list[Nodes]], tuple[int, ...]]:
        """The cells up to the environment's end, and the rows that have a line above them."""
        rows: list[list[Nodes]] = [[]]
        rules = []
        while True:
            if not rows[-1] and self.skip("\\hline"):
                rules.append(len(rows) - 1)
            cell = self.plain_number() or self.until("&", "\\\\", "\\end")
            rows[-1].append(cell[:-1] if cell and cell[-1] is TYPED_SPACE else cell)
            if (token := self.take()) == "\\\\":
                if re.match(rf"\[{_LENGTH.pattern}\]", self.source[self.at : self.at + 20]):
                    self.raw("[", "]")  # rows get the room that they need anyway
                rows.append([])
            elif token != "&":
                break
        if not token or self.raw() != name:
            self.problems.append(f"\\begin{{{name}}} has no \\end{{{name}}} after it.")
        return rows[:-1] if len(rows) > 1 and rows[-1] == [()] else rows, tuple(rules)


def _stacking(base: Node) -> Literal["never", "display", "always"]:
    if isinstance(base, Accent) and base.name.endswith("brace"):
        return "always"
    if isinstance(base, Symbol) and (
        base.text in LIMITS or (base.kind == "big" and base.text not in INTEGRALS)
    ):
        return "display"
    return "never"


def _height(node: Node) -> int:
    """How many scripts and accents are piled on one base."""
    if isinstance(node, Scripts):
        return 1 + _height(node.base)
    return 1 + _height(node.body[0]) if isinstance(node, Accent) and node.body else 0
