"""Angles as people type them."""

from __future__ import annotations

from ..formats.expression import evaluate
from ..numerics.angles import cosine


def typed_cos(text: str, degrees: bool) -> float:
    """The cosine meant by an expression, which is in degrees or is the cosine itself. Raises ValueError."""
    name, low, high = ("angle", 0, 180) if degrees else ("cosine", -1, 1)
    try:
        value = evaluate(text.strip().removesuffix("°"))
    except ValueError as error:
        raise ValueError(f"The {name} cannot be read: {error}") from error
    if isinstance(value, complex) or not low <= value <= high:
        unit = "°" * degrees
        raise ValueError(f"The {name} must be in the range {low}{unit} to {high}{unit}, not {text.strip()}.")
    return cosine(value) if degrees else value
