"""The document: everything that makes the picture."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array
from ..constructions import CONSTRUCTIONS
from ..constructions.framework.declaration import Construction
from ..constructions.framework.parameters import Integer, Parameter, Stored, Value
from ..constructions.framework.results import Remedy
from ..constructions.framework.suitability import misfit
from ..numerics import InputError
from ..scene.camera.camera import AUTOMATIC, Camera
from .entries import Entries, from_cells, text_of
from .figure_settings import Figure
from .figure_sizes import with_panels
from .shared_parameters import handed_over
from .style import Style


@dataclass(frozen=True)
class RefusedText:
    """What was typed into a field and cannot be used. Cells and parameters keep their own."""

    field: str  # such as "degrees" or "rows"
    where: str  # the input that the field stands for: "angle", "matrix" or the name of a parameter
    text: str
    reason: str


@dataclass(frozen=True)
class Document:
    construction: str = "sr"
    matrix: Entries | None = None  # None until the user gives one: the construction shows its example
    aside: tuple[Entries, ...] = ()  # the user's matrices that did not suit a construction
    cos: float = 0.5
    parameters: Mapping[str, Value] = field(default_factory=dict)  # of every construction, by name
    step: int | None = None  # None is the finished picture
    view: str = ""  # empty is the first one
    camera: Camera = AUTOMATIC
    style: Style = field(default_factory=Style)
    figure: Figure = field(default_factory=Figure)
    refused: tuple[RefusedText, ...] = ()

    @property
    def declaration(self) -> Construction:
        return CONSTRUCTIONS[self.construction]

    @property
    def entries(self) -> Entries | None:
        """The matrix that the construction works on, if it takes one."""
        if not self.declaration.takes:
            return None
        return self.matrix or from_cells(self.declaration.example)

    def value(self, parameter: Parameter) -> Value:
        return self.parameters.get(parameter.name, parameter.default)

    def values(self) -> dict[str, Value]:
        """Of the present construction's parameters, as they were typed."""
        return {parameter.name: self.value(parameter) for parameter in self.declaration.parameters}

    def with_parameters(self, changes: Mapping[str, Value]) -> Document:
        return replace(self, parameters={**self.parameters, **changes})

    def check_typed(self) -> None:
        """Raises `InputError` while a field or a cell holds text that was refused."""
        if self.refused:
            raise InputError(self.refused[-1].reason, self.refused[-1].where)
        if entries := self.entries:
            entries.check_typed()

    def refused_in(self, field: str) -> str | None:
        return next((refused.text for refused in self.refused if refused.field == field), None)

    def refusing(self, refused: RefusedText) -> Document:
        return replace(self, refused=(*self.mended(refused.field).refused, refused))

    def mended(self, field: str) -> Document:
        if not self.refused:
            return self
        return replace(self, refused=tuple(refused for refused in self.refused if refused.field != field))

    def following(self, earlier: Document) -> Document:
        """Without the refused texts of inputs that have been set in another way since, as by the slider."""

        def untouched(where: str) -> bool:
            if where == "angle":
                return self.cos == earlier.cos
            if where == "matrix":
                return self.matrix is earlier.matrix
            return self.parameters.get(where) == earlier.parameters.get(where)

        if not self.refused:
            return self
        lasting = [refused for refused in self.refused if untouched(refused.where)]
        return replace(self, refused=tuple(lasting) if self.construction == earlier.construction else ())

    def switched(self, name: str) -> Document:
        """Go to another construction, with the user's latest matrix that suits it. The others are kept aside."""
        document = replace(
            self.without_panels(),
            construction=name,
            parameters=handed_over(self.parameters, self.declaration, CONSTRUCTIONS[name]),
            step=None,
            view="",
            camera=self.camera.centred(),
        )
        for p in document.declaration.parameters:  # a size is shared by name, but its limit is not
            if (
                isinstance(p, Integer)
                and isinstance(size := document.value(p), int)
                and not p.low <= size <= p.high
            ):
                document = document.with_parameters({p.name: min(max(size, p.low), p.high)})
        if not document.declaration.takes:
            return document
        owned = [entries for entries in (self.matrix, *self.aside) if entries]
        chosen = next(
            (entries for entries in owned if not misfit(entries.values, document.declaration)), None
        )
        return replace(
            document, matrix=chosen, aside=tuple(entries for entries in owned if entries is not chosen)
        )

    def ready_for(self, matrix: Entries, construction: str = "") -> Document:
        """In the construction named, or the present one; if that takes no matrix, in one that can show this."""
        name = construction or self.construction
        if not CONSTRUCTIONS[name].takes:
            name = "frame" if matrix.shape[1] > matrix.shape[0] else "sr"
        return self if name == self.construction else self.switched(name)

    def viewing(self, name: str) -> Document:
        """Make another view the main one. Zoom, pan and panels belonged to the old one."""
        if name == (self.view or self.declaration.views[0].name):
            return self
        return replace(self.without_panels(), view=name, camera=self.camera.centred())

    def without_panels(self) -> Document:
        """With a figure of the main view alone."""
        return replace(self, figure=with_panels(self.figure, ()))

    def only_shown(self) -> Document:
        """Without what belongs to other constructions, which the user would not expect to hand on."""
        declared = self.declaration
        parameters = {
            p.name: self.parameters[p.name] for p in declared.parameters if p.name in self.parameters
        }
        return replace(self, matrix=self.matrix if declared.takes else None, aside=(), parameters=parameters)

    def showing(self, matrix: Entries | None) -> Document:
        """Work on another matrix (or on the example), and keep the present one aside."""
        others = tuple(entries for entries in (self.matrix, *self.aside) if entries and entries is not matrix)
        return replace(self, matrix=matrix, aside=others)

    def with_column(self, target: str, column: int, values: Array) -> Document:
        """The outcome of dragging a tip."""
        for parameter in self.declaration.parameters:
            if parameter.name == target and isinstance(parameter, Stored):
                return self.with_parameters(
                    {target: parameter.with_column(self.value(parameter), column, values)}
                )
        if target != "matrix":
            return self.with_parameters({target: "[" + ", ".join(map(text_of, values)) + "]"})
        assert self.entries is not None
        return replace(self, matrix=self.entries.with_block(0, column, Entries(values[:, None])))

    def remedied(self, remedy: Remedy) -> Document:
        document = self.switched(remedy.construction) if remedy.construction else self
        if remedy.construction and self.entries and document.declaration.takes and remedy.matrix is None:
            document = document.showing(self.entries)  # as it was typed, even if it is only the example
        document = document.with_parameters(remedy.parameters)
        if remedy.matrix is not None:
            document = replace(document, matrix=Entries(np.array(remedy.matrix)))
        return document if remedy.cos is None else replace(document, cos=remedy.cos)
