"""Documents and lessons to and from JSON values. docs/file-format.md describes the format."""

from __future__ import annotations

import base64
import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any, TypeVar

import numpy as np

from ..constructions import CONSTRUCTIONS
from ..formats.limits import MAX_ENTRIES
from ..numerics.angles import cosine
from ..scene import markup
from ..scene.camera import ZOOM_RANGE, Camera
from .entries import Entries, text_of
from .lessons import Lesson, Slide
from .state import Document, Figure, Style

VERSION = 1
DOCUMENT, LESSON = "equiangular-document", "equiangular-lesson"
PACKED_FROM = 100_000  # entries; nobody reads more than that, and text would be slow

RANGES: dict[str, tuple[float, float]] = {
    "azimuth": (-360, 360),
    "elevation": (-90, 90),
    "zoom": ZOOM_RANGE,
    "pan": (-1e6, 1e6),
    "coordinates": (0, MAX_ENTRIES),
    "digits": (0, 16),
    "width_mm": (20, 2000),
    "height_mm": (20, 2000),
    "font_pt": (4, 72),
    "dpi": (10, 4800),
}
_ELEMENTS: dict[str, tuple[type, tuple[int, ...]]] = {
    "pan": (float, (2,)),
    "coordinates": (int, (0, 3)),
    "hidden": (str, ()),
    "panels": (str, ()),
}
_KINDS = {
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    str: "text",
    list: "a list",
    dict: "an object",
}

T = TypeVar("T", Camera, Style, Figure)


def angle_of(cos: float) -> dict[str, float]:
    """The angle in degrees if that is short and loses nothing, and else as the cosine."""
    degrees = round(markup.degrees_of(cos), 4)
    return {"degrees": degrees} if cosine(degrees) == cos else {"cos": cos}


def encode(content: Document | Lesson) -> dict[str, Any]:
    if isinstance(content, Document):
        return {"format": DOCUMENT, "version": VERSION, **_document_data(content)}
    slides = [
        {"caption": s.caption, "typeset": s.typeset, "document": _document_data(s.document)}
        for s in content.slides
    ]
    return {"format": LESSON, "version": VERSION, "title": content.title, "slides": slides}


def _document_data(document: Document) -> dict[str, Any]:
    # The example is written out too, so the file keeps its picture even if a later version has another.
    matrix = document.matrix or document.entries
    return {
        "construction": document.construction,
        "matrix": _matrix_data(matrix) if matrix else None,
        "example": document.matrix is None,
        "aside": [_matrix_data(entries) for entries in document.aside],
        "angle": angle_of(document.cos),
        "parameters": dict(sorted(document.parameters.items())),
        "step": document.step,
        "view": document.view,
        "camera": asdict(document.camera),
        "style": asdict(document.style),
        "figure": asdict(document.figure),
    }


def _matrix_data(entries: Entries) -> Any:
    block = entries.block
    if block.size >= PACKED_FROM:
        kind = "<c16" if np.iscomplexobj(block) else "<f8"
        packed = [
            base64.b64encode(np.ascontiguousarray(part, dtype=kind).tobytes()).decode()
            for part in np.array_split(block, min(len(block), 500))
        ]
        typed = [[i, j, text] for (i, j), text in sorted(entries.typed.items())]
        return {"shape": list(block.shape), "type": kind, "packed": packed, "typed": typed}
    rows = [[text_of(x) if x.imag else x.real for x in row] for row in block.tolist()]
    for (i, j), text in entries.typed.items():
        rows[i][j] = text
    return rows


class TooNew(ValueError):
    """The file is sound, but this version cannot know what all of it means."""


def decode(data: Any) -> Document | Lesson:
    """Raises ValueError, naming the field, for anything that is not a sound document or lesson."""
    if not isinstance(data, dict) or data.get("format") not in (DOCUMENT, LESSON):
        raise ValueError('it has no "format" that marks an Equiangular document or lesson')
    version = _typed(data.get("version"), int, "version")
    if version > VERSION:
        raise TooNew(f"it has format version {version}, and this program reads up to {VERSION}")
    if data["format"] == DOCUMENT:
        return _document(data)
    slides = []
    for number, slide in enumerate(_typed(data.get("slides"), list, "slides"), 1):
        try:
            document = _document(_typed(_typed(slide, dict, "slide").get("document"), dict, "document"))
            caption = _typed(slide.get("caption", ""), str, "caption")
            slides.append(Slide(document, caption, _typed(slide.get("typeset", False), bool, "typeset")))
        except ValueError as error:
            raise type(error)(f"in slide {number}, {error}") from error
    return Lesson(_typed(data.get("title", ""), str, "title"), tuple(slides))


def _typed(value: Any, kind: Any, name: str) -> Any:
    if kind is float and type(value) is int and abs(value) < 1e300:
        value = float(value)
    if type(value) is not kind or (kind is float and not math.isfinite(value)):
        raise ValueError(f'"{name}" should be {_KINDS[kind]}')
    if name in RANGES and kind is not list and not RANGES[name][0] <= value <= RANGES[name][1]:
        raise ValueError(f'"{name}" should be from {RANGES[name][0]} to {RANGES[name][1]}, not {value}')
    return value


def settings(kind: type[T], data: Mapping[str, Any]) -> T:
    """A camera, style or figure from checked values; what is absent keeps its default."""
    found: dict[str, Any] = {}
    for field in fields(kind):
        name = field.name
        if name in data and name in _ELEMENTS:
            element, counts = _ELEMENTS[name]
            given = list(data[name]) if isinstance(data[name], tuple) else data[name]
            found[name] = tuple(_typed(item, element, name) for item in _typed(given, list, name))
            if counts and len(found[name]) not in counts:
                raise ValueError(f'"{name}" should hold {counts[-1]} numbers')
        elif name in data:
            found[name] = _typed(data[name], type(field.default), name)
    return kind(**found)


def _document(data: dict[str, Any]) -> Document:
    name = _typed(data.get("construction"), str, "construction")
    if name not in CONSTRUCTIONS:
        raise ValueError(f"the construction {name[:40]!r} is unknown")
    angle = _typed(data.get("angle", {"degrees": 60}), dict, "angle")
    cos = _typed(angle["cos"], float, "cos") if "cos" in angle else _degrees(angle.get("degrees"))
    parameters = _typed(data.get("parameters", {}), dict, "parameters")
    for key, value in parameters.items():
        _typed(value, type(value) if isinstance(value, bool | int | float) else str, f"parameters.{key}")
    matrix = None if data.get("matrix") is None else _matrix(data["matrix"])
    if data.get("example") is True and matrix == Document(name).entries:
        matrix = None
    step = None if data.get("step") is None else max(0, _typed(data["step"], int, "step"))
    return Document(
        name,
        matrix,
        tuple(_matrix(entries) for entries in _typed(data.get("aside", []), list, "aside")),
        cos,
        parameters,
        step,
        _typed(data.get("view", ""), str, "view"),
        settings(Camera, _typed(data.get("camera", {}), dict, "camera")),
        settings(Style, _typed(data.get("style", {}), dict, "style")),
        settings(Figure, _typed(data.get("figure", {}), dict, "figure")),
    )


def _degrees(value: Any) -> float:
    if not 0 <= _typed(value, float, "degrees") <= 180:
        raise ValueError(f'"degrees" should be from 0 to 180, not {value}')
    return cosine(value)


def _matrix(data: Any) -> Entries:
    if isinstance(data, dict):
        return _packed_matrix(data)
    rows = [_typed(row, list, "a row of the matrix") for row in _typed(data, list, "matrix")]
    if not rows or not rows[0]:
        raise ValueError("the matrix is empty")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(
                f"row {i + 1} of the matrix has {len(row)} entries, and row 1 has {len(rows[0])}"
            )
    block, texts = np.zeros((len(rows), len(rows[0]))), {}
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            if isinstance(cell, str):
                texts[i, j] = cell
            else:
                block[i, j] = _typed(cell, float, f"row {i + 1}, column {j + 1}")
    return Entries(block).with_texts(texts)


def _packed_matrix(data: dict[str, Any]) -> Entries:
    try:
        rows, columns = (_typed(size, int, "shape") for size in data["shape"])
        if data["type"] not in ("<f8", "<c16") or min(rows, columns) < 1 or rows * columns > MAX_ENTRIES:
            raise ValueError("its shape or type is not allowed")
        parts = [
            np.frombuffer(base64.b64decode(part, validate=True), data["type"]) for part in data["packed"]
        ]
        block = np.concatenate(parts).reshape(rows, columns)
        texts = {
            (range(rows)[i], range(columns)[j]): _typed(text, str, "typed") for i, j, text in data["typed"]
        }
        if not np.isfinite(block).all():
            raise ValueError("an entry is not finite")
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise ValueError(f"the packed matrix cannot be read ({error})") from error
    return Entries(block).with_texts(texts)
