"""Black and white: a pattern of its own for each thing that colour told apart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count

from ..model.overrides import set_of
from ..model.palette import DASHED, DASHES, MARKERS, Look
from ..model.primitives import Arrow, Curve, Dots, Heat, Item, Scene
from .flatten import SCENERY

_Dash = tuple[float, ...]
# What an entry of the legend shows in colour. The items that share it are the ones that the entry explains.
_Sample = tuple[object, ...]

_PRINT = Look(mono=True)


def told_apart(scene: Scene) -> Scene:
    """The scene with no two entries of its legend alike in print. A dash that the user chose stays."""
    if isinstance(scene, Heat):
        return scene
    dashes = _legend_dashes([item for item in scene.items if isinstance(item, Arrow | Curve)])
    markers = _legend_markers([item for item in scene.items if isinstance(item, Dots)])
    column_dashes = _column_dashes([item for item in scene.items if isinstance(item, Arrow)])

    def patterned(item: Item) -> Item:
        if isinstance(item, Dots) and _sample(item) in markers:
            shape, hollow = markers[_sample(item)]
            return item.changed(shape=shape, hollow=hollow)
        if isinstance(item, Arrow | Curve) and _sample(item) in dashes:
            return item.changed(dash=dashes[_sample(item)])
        if isinstance(item, Arrow) and item.dash is None and item.column in column_dashes:
            return item.changed(dash=column_dashes[item.column])
        return item

    return replace(scene, items=tuple(map(patterned, scene.items)))


def _sample(item: Item) -> _Sample:
    if isinstance(item, Dots):
        return (item.colour, item.shape, item.hollow)
    dashed = isinstance(item, Arrow | Curve) and item.dashed
    return (item.colour, item.dash, dashed, set_of(item.key) in SCENERY)


def _legend_dashes(lines: list[Arrow | Curve]) -> dict[_Sample, _Dash]:
    """Lines whose dash the user chose come first, and then those that are dashed in colour too."""
    reserved = [DASHED] if any(line.dashed for line in lines) else []
    dashes: dict[_Sample, _Dash] = {}
    for line in sorted(lines, key=lambda line: (line.dash is None, not line.dashed)):
        if not line.legend or _sample(line) in dashes:
            continue
        if line.dash is None:
            taken = [*dashes.values(), *([] if line.dashed else reserved)]
            usual = _PRINT.dash(line.colour, line.dashed)
            dashes[_sample(line)] = _first_unlike(taken, chain([usual], _patterns()))
        else:
            dashes[_sample(line)] = line.dash
    return dashes


def _legend_markers(all_dots: list[Dots]) -> dict[_Sample, tuple[str, bool]]:
    """A shape, and whether it is hollow."""
    markers: dict[_Sample, tuple[str, bool]] = {}
    for dots in all_dots:
        if dots.legend and _sample(dots) not in markers:
            shapes = (dots.shape or _PRINT.marker(dots.colour), *MARKERS)
            choices = [(shape, hollow) for hollow in (dots.hollow, not dots.hollow) for shape in shapes]
            unused = (choice for choice in choices if choice not in markers.values())
            markers[_sample(dots)] = next(unused, choices[0])
    return markers


def _column_dashes(arrows: list[Arrow]) -> dict[int | None, _Dash]:
    """A dash that the user gave an arrow marks its whole column, and no other."""
    chosen: dict[int | None, _Dash] = {
        arrow.column: arrow.dash for arrow in arrows if arrow.dash is not None and arrow.column is not None
    }
    if not chosen or any(arrow.dashed for arrow in arrows):  # there dashes mean something else
        return {}
    for column in sorted({arrow.column for arrow in arrows if arrow.column is not None} - chosen.keys()):
        chosen[column] = _first_unlike(chosen.values(), _patterns())
    return chosen


def _patterns() -> Iterator[_Dash]:
    """The palette's, and after them a dash with ever more dots."""
    yield from DASHES
    for dots in count(3):
        yield (6.0, 1.0) + (1.0, 1.0) * dots


def _first_unlike(taken: Iterable[_Dash], choices: Iterable[_Dash]) -> _Dash:
    seen = {_likeness(dash) for dash in taken}
    return next(dash for dash in choices if _likeness(dash) not in seen)


def _likeness(dash: _Dash) -> tuple[object, ...]:
    """The pattern as the eye takes it, so that two which differ by a little are equal."""
    strokes = ["dot" if length < 2 else "dash" if length <= 5 else length for length in dash[::2]]
    gaps = ["wide" if gap > 2 else "narrow" for gap in dash[1::2]]
    return (*strokes, *gaps)
