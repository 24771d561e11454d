"""A result's matrices and values as mathematics (without the dollars), exact where that is known."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Array
from ..constructions.framework.results import Result
from ..exact.written_forms import Form
from ..numerics.core.display import shown_indices
from ..typesetting import markup
from .document import Document

_NOISE = 1e-15  # beside the largest entry of a column
_MOST_CLEANED = 10_000  # entries of a matrix whose noise is removed
_LARGEST_PLAIN = 1e6  # of the decimals that are written without an exponent
_SAME = 1e-14  # a decimal that is so near to the number needs no trailing zeros


def without_noise(M: Array) -> Array:
    """Zero where an entry is rounding error beside its column, which would shout in exponent notation."""
    floor = _NOISE * np.abs(M).max(axis=0)
    real = np.where(np.abs(M.real) > floor, M.real, 0.0)
    return real + 1j * np.where(np.abs(M.imag) > floor, M.imag, 0.0) if np.iscomplexobj(M) else real


def decimal_markup(value: complex, digits: int) -> str:
    """With up to `digits` decimals, or with an exponent where those would hide the number."""
    if value.imag:
        size = decimal_markup(abs(value.imag), digits)
        imaginary = "i" if size == "1" else f"{size}i"
        if not value.real:
            return imaginary if value.imag > 0 else f"-{imaginary}"
        return f"{decimal_markup(value.real, digits)} {'+' if value.imag > 0 else '-'} {imaginary}"
    if not 0.5 * 10.0**-digits <= abs(value) < _LARGEST_PLAIN:
        return markup.number(value.real, max(digits - 2, 1))
    text = f"{value.real:.{digits}f}"
    if digits and abs(float(text) - value) < _SAME:
        return text.rstrip("0").removesuffix(".")
    return text


def form_markup(form: Form, digits: int) -> str:
    """A number that is too long to read stays a decimal, and is marked."""
    return form.markup if form.short else "{≈}" + decimal_markup(form.value, digits)


def matrix_markup(document: Document, result: Result, name: str) -> str:
    """A matrix of the result; "A" is the input, also where the result does not list it."""
    M = result.problem.A if name == "A" and name not in result.matrices else result.matrices[name]
    grid = result.exact.matrices.get(name) if result.exact else None
    digits = document.style.digits
    if M.size <= _MOST_CLEANED and name != "A":
        M = without_noise(M)

    def cell(i: int | None, j: int | None) -> str:
        if i is None:
            return "\\ddots" if j is None else "\\vdots"
        if j is None:
            return "\\cdots"
        return form_markup(grid[i][j], digits) if grid else decimal_markup(M.item(i, j), digits)

    columns = shown_indices(M.shape[1])
    rows = (" & ".join([cell(i, j) for j in columns]) for i in shown_indices(M.shape[0]))
    return "\\begin{pmatrix}" + " \\\\ ".join(rows) + "\\end{pmatrix}"


def value_markup(document: Document, result: Result, name: str) -> str:
    if result.exact and name in result.exact.values:
        return form_markup(result.exact.values[name], document.style.digits)

    def written(value: Any) -> str:
        if isinstance(value, bool | np.bool_):
            return f"\\text{{{document.declaration.verdict(name, bool(value))}}}"
        if isinstance(value, list | tuple | np.ndarray):
            return (
                "["
                + ", ".join("…" if k is None else written(value[k]) for k in shown_indices(len(value)))
                + "]"
            )
        return markup.number(value, document.style.digits + 1)

    return written(result.values[name])
