"""Which cosines are exact. A document keeps α as a double, so these are the doubles that stand for one."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

from ..numerics.core.angles import cosine
from .answer import NotExact

_DEGREES = sorted({*range(15, 180, 15), *range(36, 180, 36)})  # whose cosines are made of square roots
_MOST_DENOMINATOR = 1000
_MOST_DENOMINATOR_UNDER_ROOT = 100
_MOST_DECIMALS = 4


def _meets(cos: float, value: float) -> bool:
    """Equal but for the last two bits, in which sqrt(2)/2, 1/sqrt(2) and cos 45° may differ."""
    return abs(cos - value) <= 2 * math.ulp(value)


def rational_cos(cos: float) -> Fraction | None:
    """The fraction, with a denominator up to 1000 or of up to four decimals, that rounds to this cosine."""
    simple = Fraction(cos).limit_denominator(_MOST_DENOMINATOR)
    decimal = round(Fraction(cos), _MOST_DECIMALS)
    return next((fraction for fraction in (simple, decimal) if float(fraction) == cos), None)


def cos_text(cos: float) -> str:
    """The cosine as an entry would be typed. Raises `NotExact`.

    >>> cos_text(-1 / 3), cos_text(0.5**0.5), cos_text(1 / 3**0.5)
    ('-1/3', 'cosd(45)', 'sqrt(1/3)')
    """
    if not (text := _text_if_exact(cos)):
        raise NotExact(
            "This angle has no exact cosine here: try 30°, 45°, 60°, 90°, 120°, or α as a fraction."
        )
    return text


@lru_cache(maxsize=256)  # a web page asks about every degree, for each of its problems
def _text_if_exact(cos: float) -> str:
    if (fraction := rational_cos(cos)) is not None:
        return str(fraction)
    for degrees in _DEGREES:
        if _meets(cos, cosine(degrees)):
            return f"cosd({degrees})"
    square = Fraction(cos * cos).limit_denominator(_MOST_DENOMINATOR_UNDER_ROOT)
    if square and _meets(abs(cos), math.sqrt(square)):
        return f"{'-' if cos < 0 else ''}sqrt({square})"
    return ""


def is_exact(cos: float) -> bool:
    """Whether there can be exact results at this angle."""
    return bool(_text_if_exact(cos))


def typed_or_rounded(cos: float) -> str:
    """The cosine as an entry. One that is not exact is a fraction too long to be written but as a decimal."""
    return _text_if_exact(cos) or str(Fraction(f"{cos:.14e}"))
