"""What a packing search leaves in the document: its frame, and the way there.

Computing a result only reads this record. A search is run apart, by `document.packing_search`, and writes it.
"""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...numerics.packing.lines import coherence, resized, scattered, shaken, unit
from ...numerics.packing.pack import MAX_DIMENSION, MAX_LINES, measured
from ...scene.camera.camera import Camera
from .parameters import Stored, Value
from .results import Remedy

SEARCH, SETTLE = "search", "settle"
MOST_MOMENTS = 200
FILM_NUMBERS = 20_000  # in all the frames of a course, unless that leaves too few frames
_FEWEST_FRAMES = 8
_FULL_SCALE = 32767  # the 16-bit integer that stands for 1
_HARDLY_BETTER = 2e-5  # in coherence
_NOTICEABLE = 1e-8  # in coherence
_SIZE_NAME = re.compile(r"([0-9]{1,2})x([0-9]{1,3}) (real|complex)")

# For turning a finished packing so that it is easy to see.
_MOST_TURNED = 12  # lines
_TRIAL_TURNS = 400
_CLEAR_BEARING = math.radians(15)  # between two arrows in the picture
_CLEAR_LENGTH = 0.45  # of an arrow in the picture


class Moment(NamedTuple):
    coherence: float
    frame: str = ""  # as 16-bit integers in base64; only some moments keep theirs


@dataclass(frozen=True, eq=False)
class Record:
    F: Array  # unit columns; of a complex type exactly when the field is complex
    course: tuple[Moment, ...]  # it ends with F
    seed: int = 0
    seconds: int = 0
    pending: str = ""  # what is still to be done with F: SEARCH, SETTLE or nothing
    earlier: float = 1.0  # the least coherence reached before the user last disturbed the lines
    kept: Mapping[str, str] = field(default_factory=dict)  # for each size, the best of the frames left behind
    workers: int = 0  # the most processes to search with, or 0 for one on each core; it is not stored

    @property
    def best_before(self) -> float:
        """The least coherence that this size had before the present course began."""
        F = self._kept_frame()
        return self.earlier if F is None else min(self.earlier, coherence(F.T))

    @property
    def was_better(self) -> bool:
        return self.best_before < coherence(self.F.T) - _NOTICEABLE

    def way_back(self) -> tuple[Remedy, ...]:
        """The offer to return to the best frame of this size, if that is not the present one."""
        F = self._kept_frame()
        if F is None or coherence(F.T) >= coherence(self.F.T) - _NOTICEABLE:
            return ()
        restored = replace(self, F=F, course=(_moment(F),), pending="")
        return (Remedy("Back to the best", parameters={PARAMETER.name: restored.encoded()}),)

    def keeping(self) -> Mapping[str, str]:
        """What is kept once the present frame is left behind."""
        if self.pending == SETTLE:
            return self.kept
        if (F := self._kept_frame()) is not None and coherence(F.T) <= coherence(self.F.T):
            return self.kept
        numbers = np.ascontiguousarray(self.F).view(float).astype("<f8")
        return {**self.kept, _size_name(self.F): base64.b64encode(numbers.tobytes()).decode()}

    def _kept_frame(self) -> Array | None:
        name = _size_name(self.F)
        return _kept_frame(name, self.kept[name]) if name in self.kept else None

    def disturbed(self, F: Array) -> Record:
        """The start of a new course, from lines that the user has moved and that are still to settle."""
        earlier = min(self.earlier, self.course[-1].coherence) if not self.pending else self.earlier
        return replace(_beginning(F, SETTLE), earlier=earlier, kept=self.keeping())

    def shaken(self) -> Record:
        angle = math.acos(min(self.course[-1].coherence, 0.98))
        return self.disturbed(shaken(np.random.default_rng(), self.F.T, 0.8 * angle).T)

    def improved(self, F: Array) -> Record:
        """With a better frame. One that is hardly better takes the place of the last."""
        moment, course = _moment(F), list(self.course)
        if len(course) > 1 and course[-2].coherence - course[-1].coherence < _HARDLY_BETTER:
            course.pop()
        if len(course) >= MOST_MOMENTS:
            course = course[::2]
        filmed = [k for k, earlier in enumerate(course) if earlier.frame]
        numbers = 2 * F.size if np.iscomplexobj(F) else F.size
        if len(filmed) >= max(_FEWEST_FRAMES, FILM_NUMBERS // numbers):
            # Drop the frame whose neighbours are nearest in time, so that those left stay evenly spread.
            k = filmed[1 + int(np.subtract(filmed[2:], filmed[:-2]).argmin())]
            course[k] = Moment(course[k].coherence)
        return replace(self, F=F, course=(*course, moment))

    def presented(self) -> Record:
        """A few lines in space, turned as little as it takes for none to hide another or to point at the eye."""
        if np.iscomplexobj(self.F) or len(self.F) != 3 or self.F.shape[1] > _MOST_TURNED:
            return self
        noise = np.random.default_rng(0).standard_normal((_TRIAL_TURNS, 3, 3))
        growing_nudges = np.linspace(0, 0.6, _TRIAL_TURNS)[:, None, None] * noise
        left, _, right = np.linalg.svd(np.eye(3) + growing_nudges)
        trials = left @ right @ self.F
        F = trials[_clarity(trials).argmax()]  # the first of the clearest, so the least turned
        return replace(self, F=F, course=(*self.course[:-1], _moment(F)))

    def replay(self) -> list[Record]:
        """The record as it was at each moment that kept its frame."""
        past = [
            replace(self, F=_unpacked(moment.frame, self.F), course=self.course[: k + 1])
            for k, moment in enumerate(self.course[:-1])
            if moment.frame
        ]
        return [*past, self]

    def encoded(self) -> dict[str, Any]:
        parts = {"real": self.F.real.tolist()}
        if np.iscomplexobj(self.F):
            parts["imaginary"] = self.F.imag.tolist()
        settings = {name: getattr(self, name) for name in ("seed", "seconds", "pending", "earlier")}
        kept = {"kept": dict(self.kept)} if self.kept else {}
        return {**parts, **settings, "course": [list(moment) for moment in self.course], **kept}


def _clarity(frames: Array) -> Array:
    """How well the usual camera shows each frame of a stack: 1 if no arrow is short or near another."""
    x, y = np.moveaxis(Camera().rotation()[:2] @ frames, 1, 0)
    bearings = np.sort(np.arctan2(y, x))
    narrowest = np.diff(bearings, append=bearings[:, :1] + 2 * np.pi).min(axis=1)
    shortest = np.hypot(x, y).min(axis=1)
    return np.minimum(np.minimum(narrowest / _CLEAR_BEARING, shortest / _CLEAR_LENGTH), 1)


def _moment(F: Array) -> Moment:
    numbers = np.rint(_FULL_SCALE * np.ascontiguousarray(F).view(float)).astype("<i2")
    return Moment(coherence(F.T), base64.b64encode(numbers.tobytes()).decode())


def _unpacked(text: str, like: Array) -> Array:
    numbers = np.frombuffer(base64.b64decode(text, validate=True), "<i2").astype(float)
    return _unit_columns(numbers.view(like.dtype).reshape(like.shape))


def _size_name(F: Array) -> str:
    return f"{F.shape[0]}x{F.shape[1]} {'complex' if np.iscomplexobj(F) else 'real'}"


def _kept_frame(name: str, text: str) -> Array:
    size = _SIZE_NAME.fullmatch(name)
    if size is None:
        raise ValueError("a kept frame has no size")
    numbers = np.frombuffer(base64.b64decode(text, validate=True), "<f8").astype(float)
    F = numbers.view(complex if size[3] == "complex" else float).reshape(int(size[1]), int(size[2]))
    return _as_saved(F)


def _as_saved(F: Array) -> Array:
    """With unit columns. A frame that we saved is kept to the last bit."""
    units = _unit_columns(F)
    return units if np.abs(F - units).max() > 1e-14 else F


def _unit_columns(F: Array) -> Array:
    peaks = np.abs(F).max(axis=0)
    if not ((peaks > 1e-100) & (peaks < 1e100)).all():
        raise ValueError("a column has no direction")
    return unit(F.T).T


def _beginning(F: Array, pending: str) -> Record:
    return Record(F, (_moment(F),), pending=pending)


def decoded(data: Mapping[str, Any]) -> Record:
    try:
        F = np.array(data["real"], dtype=float)
        if "imaginary" in data:
            F = F + 1j * np.array(data["imaginary"], dtype=float).reshape(F.shape)
        if F.ndim != 2 or len(F) > MAX_DIMENSION or F.shape[1] > MAX_LINES:
            raise ValueError("the frame has a wrong shape")
        F = _as_saved(F)
        kept = dict(data.get("kept", {}))
        for name, text in kept.items():
            _kept_frame(name, text)  # so that damage shows now
        course = tuple(Moment(float(value), frame) for value, frame in data["course"][:MOST_MOMENTS])
        earlier, packed = float(data["earlier"]), len(_moment(F).frame)
        if not (course and all(0 <= m.coherence <= 1 and len(m.frame) in (0, packed) for m in course)):
            raise ValueError("its course does not fit the frame")
        if data["pending"] not in ("", SEARCH, SETTLE) or not 0 <= earlier <= 1:
            raise ValueError("its state is unknown")
        return Record(
            F,
            course,
            seed=int(data["seed"]),
            seconds=int(data["seconds"]),
            pending=data["pending"],
            earlier=earlier,
            kept=kept,
        )
    except KeyError as error:
        raise ValueError(f"the stored frame cannot be read ({error} is missing)") from error
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"the stored frame cannot be read ({error})") from error


class _LatestDecoded:
    """Each move of a drag reads one stored record three times. What a document holds is never changed in place."""

    def __init__(self) -> None:
        self._latest: tuple[Mapping[str, Any], Record] | None = None

    def __call__(self, data: Mapping[str, Any]) -> Record:
        latest = self._latest
        if latest is None or latest[0] is not data:
            latest = self._latest = data, decoded(data)
        return latest[1]

    def encoded(self, record: Record) -> dict[str, Any]:
        """What has just been written need not be checked when it is read."""
        data = record.encoded()
        self._latest = data, record
        return data


_read = _LatestDecoded()


def _with_column(value: Value, column: int, values: Array) -> Value:
    if not isinstance(value, dict):
        return value
    record = _read(value)
    F = record.F.copy()
    F[:, column] = unit(values)
    return _read.encoded(record.disturbed(F))


PARAMETER = Stored("search", _read, _with_column)


def current(parameters: Mapping[str, Any]) -> Record:
    """The record for these settings: the stored one if it answers them, and else the start of a search."""
    d, count, seed, seconds = (parameters[name] for name in ("d", "count", "seed", "seconds"))
    is_complex = parameters["field"] == "complex"
    stored: Record | None = parameters[PARAMETER.name]
    record = stored
    if not (
        record
        and (len(record.F), np.iscomplexobj(record.F)) == (d, is_complex)
        and (record.pending or record.seed == seed)
        and abs(record.F.shape[1] - count) <= 2
    ):
        F = scattered(np.random.default_rng(seed), (count, d), is_complex).T
        if d == 3 and not is_complex:  # tips on the near side are easier to see and to drag
            F = F * np.copysign(1, Camera().rotation()[2] @ F)
        record = _beginning(F, SEARCH)
    elif record.F.shape[1] != count:  # the other lines stay where they are, and make room
        record = _beginning(resized(np.random.default_rng(seed), record.F.T, count).T, SEARCH)
    elif record.seconds != seconds and not record.pending:
        record = replace(record, pending=SEARCH)
    if stored and record.F is not stored.F:
        record = replace(record, kept=stored.keeping())
    return replace(record, seed=seed, seconds=seconds, workers=parameters["workers"])


def improve(F: Array) -> tuple[Remedy, ...]:
    """The offer to search on from a frame with unit columns, if there is anything to gain."""
    d, count = F.shape
    if not (d <= MAX_DIMENSION and 2 <= count <= MAX_LINES) or measured(F.T).optimal:
        return ()
    settings: dict[str, Value] = {
        "d": d,
        "count": count,
        "field": "complex" if np.iscomplexobj(F) else "real",
        PARAMETER.name: _beginning(F, SEARCH).encoded(),
    }
    return (Remedy("Improve", parameters=settings, construction="packing"),)
