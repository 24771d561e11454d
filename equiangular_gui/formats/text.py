"""Telling the kinds of text apart."""

import re

import numpy as np

from .expression import evaluate
from .reading import NoNumbers, Options, Reading, from_array


def read_text(text: str, options: Options) -> Reading:
    lines = re.split(r"[;\n]", re.sub(r"\]\s*,?\s*\[", ";", text).strip().strip("[]"))
    rows = [line.replace(",", " ").split() for line in lines if line.strip()]
    if not rows:
        raise NoNumbers
    return from_array(np.array([[evaluate(cell) for cell in row] for row in rows]))
