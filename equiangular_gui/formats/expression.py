"""The arithmetic of one entry, by a parser of our own: nothing is run as code."""

import cmath
import math
import re
import unicodedata
from collections.abc import Callable

from .limits import MAX_EXPONENT, MAX_EXPRESSION_LENGTH, MAX_NESTING
from .reading import quoted

Number = float | complex

CONSTANTS: dict[str, Number] = {
    **dict.fromkeys(("pi", "π"), math.pi),
    **dict.fromkeys(("i", "j", "im"), 1j),
    **dict.fromkeys(("phi", "φ"), (1 + math.sqrt(5)) / 2),
    "e": math.e,
}


def _real_if_possible(name: str) -> Callable[[Number], Number]:
    def function(x: Number) -> Number:
        try:
            return getattr(math, name)(x)
        except (TypeError, ValueError):
            return getattr(cmath, name)(x)

    return function


_STANDARD = (
    "sqrt",
    "exp",
    "log",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
)
FUNCTIONS: dict[str, Callable[..., Number]] = {
    **{name: _real_if_possible(name) for name in _STANDARD},
    **{"arc" + name: _real_if_possible("a" + name) for name in ("sin", "cos", "tan")},
    "ln": _real_if_possible("log"),
    "log2": math.log2,
    "cbrt": math.cbrt,
    "abs": abs,
    "conj": lambda x: x.conjugate(),
    "sind": lambda x: math.sin(math.radians(x)),
    "cosd": lambda x: math.cos(math.radians(x)),
    "tand": lambda x: math.tan(math.radians(x)),
}

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒﹣", "-"),
        **dict.fromkeys("×·⋅∙∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("ⅈ𝑖", "i"),
        **{chr(0xFF01 + k): chr(0x21 + k) for k in range(94)},  # full-width forms
        "ℯ": "e",
    }
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|π|[a-zφ]+\d*|\S")
_NOT_FINITE = ("nan", "inf", "infinity", "∞", "oo", "zoo")


def plain_signs(text: str) -> str:
    """Replace typeset signs by those of the keyboard."""
    return text if text.isascii() else text.translate(_SIGNS)


def evaluate(text: str) -> Number:
    """The value of one entry; a float unless it has an imaginary part.

    Raises ValueError unless the text is arithmetic with a finite result.

    >>> evaluate("√9/2"), evaluate("−2^3"), evaluate("0,5"), evaluate("1+2i")
    (1.5, -8.0, 0.5, (1+2j))
    >>> evaluate("1/0")
    Traceback (most recent call last):
    ValueError: “1/0” divides by zero.
    """
    try:
        value = _Parser(_tokens(text)).whole()
    except ZeroDivisionError:
        raise ValueError(f"{quoted(text)} divides by zero.") from None
    except OverflowError:
        raise ValueError(f"{quoted(text)} is too large.") from None
    except _Refusal as refusal:
        raise ValueError(f"{quoted(text)} {refusal}.") from None
    return value


class _Refusal(Exception):
    """The end of a sentence whose subject is the entry."""


def _tokens(text: str) -> list[str]:
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise _Refusal(f"is longer than the limit of {MAX_EXPRESSION_LENGTH} characters")
    text = plain_signs(text).lower().strip().removeprefix("=").replace("**", "^").replace("//", "/")
    if not text:
        raise _Refusal("is empty")
    if not text.isascii():
        text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+", lambda m: f"^({m[0].translate(_RAISED)})", text)
        text = re.sub(r"(\d*) ?([¼-¾⅐-⅞])", _vulgar_fraction, text)
    if "," in text:
        if re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", text):
            raise _Refusal(
                "has a comma that could mark decimals or thousands: write it with a point or without"
            )
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return _TOKEN.findall(text)


def _vulgar_fraction(match: re.Match[str]) -> str:
    fraction = plain_signs(unicodedata.normalize("NFKC", match[2]))
    return f"({match[1] or 0}+{fraction})"


def _checked(value: Number) -> Number:
    if not cmath.isfinite(value):
        raise OverflowError
    # Dropping a zero imaginary part also drops its sign, which would choose the branch of a root.
    return value if value.imag else value.real


class _Parser:
    """Recursive descent that computes as it goes."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = ["", *reversed(tokens)]
        self.depth = 0

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def whole(self) -> Number:
        value = self.sum()
        if self.tokens[-1]:
            raise _Refusal(f"is not a number: {quoted(self.tokens[-1])} is out of place")
        return value

    def sum(self) -> Number:
        value = self.product()
        while sign := self.take("+", "-"):
            term = self.product()
            value = _checked(value + term if sign == "+" else value - term)
        return value

    def product(self) -> Number:
        value = self.signed()
        divided = False
        while True:
            if operator := self.take("*", "/"):
                divided = operator == "/"
                factor = self.signed()
                value = _checked(value / factor if divided else value * factor)
            elif self.tokens[-1][:1].isalpha() or self.tokens[-1] in ("(", "√", "∛"):
                factor = self.signed()
                if divided:  # 1/2√3 is 1/(2√3) to some and √3/2 to others
                    raise _Refusal("could be read two ways: add brackets or * after the division")
                value = _checked(value * factor)
            else:
                return value

    def signed(self) -> Number:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise _Refusal(f"is nested deeper than the limit of {MAX_NESTING}")
        if sign := self.take("+", "-"):
            value = self.signed() if sign == "+" else -self.signed()
        else:
            value = self.power()
        self.depth -= 1
        return _checked(value)

    def power(self) -> Number:
        value = self.atom()
        if unit := self.take("°", "%"):
            value = value * (math.pi / 180) if unit == "°" else value / 100
        if not self.take("^"):
            return value
        exponent = self.signed()
        if abs(exponent) > MAX_EXPONENT:
            raise _Refusal(f"has a power too large: the limit for an exponent is {MAX_EXPONENT:,}")
        return value**exponent

    def atom(self) -> Number:
        if not self.tokens[-1]:
            raise _Refusal("is not a number: it ends too soon")
        token = self.tokens.pop()
        if token == "(":
            value = self.sum()
            if not self.take(")"):
                raise _Refusal("is not a number: a bracket is not closed")
            return value
        if token in ("√", "∛"):
            if self.tokens[-1] in ("√", "∛"):
                raise _Refusal("needs brackets around the inner root")
            sign = -1 if self.take("-") else 1
            return self.call("sqrt" if token == "√" else "cbrt", sign * self.atom())
        if token in FUNCTIONS and self.tokens[-1] == "(":
            return self.call(token, self.atom())
        if token in CONSTANTS:
            return CONSTANTS[token]
        if token in _NOT_FINITE:
            raise _Refusal("is not a finite number")
        if token in FUNCTIONS:
            raise _Refusal(f"needs brackets after {token}")
        if token.lstrip(".")[:1].isdecimal():
            return _checked(float(token.replace("d", "e")))
        raise _Refusal("is not a number")

    def call(self, name: str, argument: Number) -> Number:
        try:
            value = _checked(FUNCTIONS[name](_checked(argument)))
        except (TypeError, ValueError):
            raise _Refusal(f"has no value: {name} is not defined there") from None
        # At a pole, rounding leaves a huge number instead of an error.
        if name in ("tan", "tand") and abs(value) > 1e15:
            raise _Refusal("is not a finite number")
        return value
