"""The user's own changes to a picture. They are made to the scene, so every renderer and export has them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Array
from .palette import DASHED, Colour, colour_named
from .primitives import Arrow, Curve, Dots, Ellipsoid, Face, Heat, Item, Plot, Scene, Space, Text, member_key

DASH_STYLES = {"solid": (), "dashed": DASHED, "dotted": (1.0, 1.6), "dash-dot": (5.0, 1.5, 1.0, 1.5)}
WIDTH_RANGE = (0.25, 4.0)
LONGEST_TEXT = 500
FARTHEST = 1e300  # of a free text's coordinates
FREE_TEXT = "text"  # the set that holds the keys of free texts

# A label such as $s_1$ or $\bar{s}_{12}$: its symbol, and its index.
_INDEXED = re.compile(r"\$([^$_]+)(_(?:\{[^${}]*\}|\w))")


@dataclass(frozen=True)
class Override:
    """What was changed of one object, such as "s.1", or of a whole set, "s". None leaves a thing as it is."""

    key: str
    view: str = ""  # "construction/view", if it holds only there
    label: str | None = None  # markup; empty for no label
    symbol: str | None = None  # mathematics that stands in for the letter of each label
    colour: str | None = None  # see `colour_named`
    width: float | None = field(default=None, metadata={"range": WIDTH_RANGE})  # times its own
    dash: str | None = field(default=None, metadata={"choices": tuple(DASH_STYLES)})
    hidden: bool | None = None
    label_at: tuple[float, float] | None = field(default=None, metadata={"range": (-1e4, 1e4)})

    def __post_init__(self) -> None:
        if self.colour is not None:
            colour_named(self.colour)
        _check_length(self.label or "", self.symbol or "")

    @property
    def changes(self) -> dict[str, Any]:
        settings = {name: value for name, value in vars(self).items() if name not in ("key", "view")}
        return {name: value for name, value in settings.items() if value is not None}


@dataclass(frozen=True)
class FreeText:
    """Text in one view: at a point of the scene, or beside the object that it `follows`."""

    key: str
    view: str
    text: str  # markup
    # A point of the scene; or if it follows an object, the offset from that in ems.
    at: tuple[float, ...] = field(default=(), metadata={"range": (-FARTHEST, FARTHEST)})
    follows: str = ""

    def __post_init__(self) -> None:
        if not is_free_text(self.key):
            raise ValueError(f'the key of a text must start with "{FREE_TEXT}."')
        _check_length(self.text)


def _check_length(*texts: str) -> None:
    if max(map(len, texts)) > LONGEST_TEXT:
        raise ValueError(f"a text in a picture may have {LONGEST_TEXT} characters at most")


def set_of(key: str) -> str:
    return key.partition(".")[0]


def is_free_text(key: str) -> bool:
    return set_of(key) == FREE_TEXT


def override_for(key: str, overrides: Iterable[Override], view: str = "") -> Override:
    """All that applies to one object: its own overrides overrule its set's."""
    mine = [
        override
        for override in overrides
        if override.key in (key, set_of(key)) and override.view in ("", view)
    ]
    changes: dict[str, Any] = {}
    for override in sorted(mine, key=lambda override: (override.key == key, override.view)):
        changes |= override.changes
    return Override(key, **changes)


def symbol_in(label: str) -> str:
    """The part of a label that the symbol of a set replaces."""
    indexed = _INDEXED.match(label)
    return indexed[1] if indexed else label.strip("$")


def renamed(label: str, override: Override) -> str:
    if override.label is not None:
        return override.label
    if override.symbol is None or not label:
        return label
    indexed = _INDEXED.match(label)
    return f"${{{override.symbol}}}{label[indexed.end(1) :]}" if indexed else f"${override.symbol}$"


def heading(symbol: str, index: int, overrides: Iterable[Override]) -> tuple[str, Colour]:
    """The name and colour of a vector where it heads a row or a column."""
    override = override_for(member_key(symbol, index), overrides)
    name = f"${symbol}_{{{index + 1}}}$"
    colour = index if override.colour is None else colour_named(override.colour)
    return renamed(name, override) or name, colour


def anchor_of(item: Item) -> Array | None:
    """The point of the scene that an item's label, or a text that follows it, is counted from."""
    match item:
        case Arrow():
            return item.tip
        case Text():
            return item.point
        case Curve() | Face() | Dots():
            return anchor_among(item, item.points)
    return None


def anchor_among(item: Item, points: Array) -> Array | None:
    points = points[~np.isnan(points[:, 0])]
    if not len(points):
        return None
    if isinstance(item, Curve):
        return points[len(points) // 2]
    return points[-1] if isinstance(item, Arrow) else points[0]


def with_overrides(
    scene: Scene, overrides: Sequence[Override], texts: Sequence[FreeText], view: str
) -> Scene:
    texts = [text for text in texts if text.view == view]
    if not overrides and not texts:
        return scene
    if isinstance(scene, Heat):
        free = [
            item for item in _restyled(_text_items(texts, (), 2), overrides, view) if isinstance(item, Text)
        ]
        return replace(scene, names=_headings(scene, overrides), texts=tuple(free))
    if isinstance(scene, Space):  # an override does not turn the camera
        scene = replace(scene, plan=scene.plan or scene.items)
    items = _restyled(scene.items, overrides, view)
    free_items = _text_items(texts, items, 2 if isinstance(scene, Plot) else scene.dim)
    return replace(scene, items=(*items, *_restyled(free_items, overrides, view)))


def _headings(heat: Heat, overrides: Sequence[Override]) -> dict[str, tuple[str, Colour]]:
    sets = {set_of(override.key) for override in overrides}
    headings = {}
    for heat_map in heat.maps:
        symbols = (heat_map.rows, heat_map.columns)
        for symbol, count, stride in zip(symbols, heat_map.values.shape, heat_map.strides, strict=True):
            if symbol and set_of(member_key(symbol, 0)) in sets:
                for index in range(0, count * stride, stride):
                    headings[member_key(symbol, index)] = heading(symbol, index, overrides)
    return headings


def _text_items(texts: Iterable[FreeText], items: Sequence[Item], dim: int) -> list[Item]:
    free: list[Item] = []
    for text in texts:
        at = (*text.at, 0.0, 0.0, 0.0)  # a text of the plane may come to stand in space
        if not text.follows:
            free.append(Text(np.array(at[:dim]), key=text.key, label=text.text, label_at=(0.0, 0.0)))
        elif (owner := bearer(items, text.follows)) and (point := anchor_of(owner)) is not None:
            free.append(
                Text(
                    point,
                    key=text.key,
                    label=text.text,
                    label_at=(at[0], at[1]),
                    layer=owner.layer,
                    opacity=min(1.0, 4 * owner.opacity),
                )
            )
    return free


def bearer(items: Iterable[Item], key: str) -> Item | None:
    """The part of an object that carries its name, or would."""
    parts = [item for item in items if item.key == key]
    return min(
        parts, key=lambda item: (not item.label, not item.legend, isinstance(item, Face)), default=None
    )


def _restyled(items: Sequence[Item], overrides: Sequence[Override], view: str) -> list[Item]:
    keys = {override.key for override in overrides}
    restyled = []
    for item in items:
        if not item.key or not (item.key in keys or set_of(item.key) in keys):
            restyled.append(item)
        elif not (override := override_for(item.key, overrides, view)).hidden:
            restyled.append(_overridden(item, override, bears_name=item is bearer(items, item.key)))
    return restyled


def _renaming(item: Item, override: Override) -> dict[str, Any]:
    """The fields that change in the part of an object that bears its name."""
    if item.legend and not item.label:
        return {"legend": renamed(item.legend, override)}
    label = renamed(item.label, override)
    changes = {"label": label, "label_at": item.label_at if is_free_text(item.key) else override.label_at}
    old = item.label.removesuffix("$")
    if label and old and item.legend.startswith(old):  # as in "θ = 60°", which explains the label
        rest = item.legend.removeprefix(old)
        changes["legend"] = label.removesuffix("$") + rest if label.endswith("$") else f"{label} ${rest}"
    return changes


def _overridden(item: Item, override: Override, bears_name: bool) -> Item:
    changes = _renaming(item, override) if bears_name else {}
    if override.colour is not None:
        changes["colour"] = colour_named(override.colour)
    if override.dash is not None:
        changes["dash"] = DASH_STYLES[override.dash]
    if override.width is not None and isinstance(item, Arrow | Curve | Ellipsoid):
        changes["width"] = override.width * item.width
    elif override.width is not None and isinstance(item, Dots):
        changes["radius"] = override.width * item.radius
    return item.changed(**changes)
