"""Saying what a set of lines is: its angles, the lines that rattle, and the closed form of its coherence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..jobs import cached
from ..numerics import Frame
from ..numerics.core.rounding import entry_errors
from ..numerics.frames.recognition import Surd, recognised, square_root
from ..typesetting import markup
from .framework.results import FinePrint

MOST_ANGLES = 20  # among the values
MOST_NAMED = 4  # angles or lines in a sentence
FULL_PRECISION = 1e-12  # how far μ² may be off when no entry is rounded

rounding_of = cached(entry_errors)  # several notes ask for it

SCRIPT = (
    "distinct_angles, closest_pairs = len(f.cosines), f.pair_counts[:1].sum()\n"
    f"angles, angle_counts = np.degrees(np.arccos(f.cosines[:{MOST_ANGLES}])), f.pair_counts[:{MOST_ANGLES}]\n"
    "rattlers = [k + 1 for k in f.rattlers or ()]"
)
SYMBOLS = {
    "closest_pairs": "closest pairs",
    "distinct_angles": "distinct angles",
    "angles": "smallest angles in degrees",
    "angle_counts": "pairs at those angles",
    "rattlers": "lines free to rattle",
}


def values(found: Frame) -> dict[str, Any]:
    table: dict[str, Any] = {
        "closest_pairs": int(found.pair_counts[:1].sum()),
        "distinct_angles": len(found.cosines),
        "angles": np.degrees(np.arccos(found.cosines[:MOST_ANGLES])).tolist(),
        "angle_counts": found.pair_counts[:MOST_ANGLES].tolist(),
    }
    if found.rattlers is not None:
        table["rattlers"] = [k + 1 for k in found.rattlers]
    return table


def notes(found: Frame, columns: Array) -> list[str]:
    """`columns` are the vectors as they were given, whose digits say how well the coherence is known."""
    if not len(found.cosines):
        return []
    said = (_closed_form(found, columns), FinePrint(_angles(found)), FinePrint(_rattlers(found)))
    return [note for note in said if note]


def _listed(parts: Sequence[str], total: int, others: str) -> str:
    if total > len(parts):
        parts = [*parts, f"{total - len(parts)} {others}"]
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"


def _told_apart(degrees: Sequence[float]) -> list[str]:
    """With two decimals, or as many as it takes."""
    for decimals in range(2, 13):
        texts = [f"{angle:.{decimals}f}".rstrip("0").rstrip(".") for angle in degrees]
        if len(set(texts)) == len(texts):
            break
    return texts


def _angles(found: Frame) -> str:
    angles = _told_apart([markup.degrees_of(cos) for cos in found.cosines[:MOST_NAMED]])
    parts = [
        f"${angle}°$ ({count} {'pair' if count == 1 else 'pairs'})"
        for angle, count in zip(angles, found.pair_counts, strict=False)
    ]
    return f"The lines meet at {_listed(parts, len(found.cosines), 'more')}."


def _rattlers(found: Frame) -> str:
    free, count = found.rattlers, found.F.shape[1]
    if free is None:
        return ""
    if not free:
        return "No line is free to rattle."
    if len(free) == count:
        return "No line is held in place, so a small move lowers $μ$."
    named = _listed([f"$f_{{{k + 1}}}$" for k in free[:MOST_NAMED]], len(free), "more")
    return f"Free to rattle: {named}."


def written(form: Surd) -> str:
    """As mathematics on one line, such as (√13 − 1)/6."""
    whole, factor, radicand, denominator = form
    root = f"{abs(factor) if abs(factor) != 1 else ''}\\sqrt{{{radicand}}}"
    if not factor:
        top = str(whole)
    elif not whole:
        top = root
    elif whole < 0:
        top = f"({root} − {-whole})"
    else:
        top = f"({whole} {'+' if factor > 0 else '−'} {root})"
    return top.strip("()") if denominator == 1 else f"{top}/{denominator}"


def _closed_form(found: Frame, columns: Array) -> str:
    errors, error = rounding_of(columns), FULL_PRECISION
    if errors is not None:
        shares = errors.max(axis=0) / np.abs(columns).max(axis=0)
        error = max(error, 4 * math.sqrt(len(columns)) * float(shares.max()))
    square = recognised(found.coherence**2, error)
    if square is None:
        return ""
    root = square_root(square)
    equations = f"$μ^2 = {written(square)}$" + (f" and $μ = {written(root)}$" if root else "")
    return f"Recognised from the digits, not proved: {equations}."
