"""A slider for an angle, with linked fields for its degrees and its cosine."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ...constructions.framework.parameters import Cosine
from ...document.document import Document, RefusedText
from ...document.typed_angles import radians_remark, typed_cos
from ...typesetting import markup
from ..session import Session
from ..widgets import controls
from ..widgets.angle_slider import AngleRange, AngleSlider
from ..widgets.fields import NumberField, labelled

_ROOTS = {math.sqrt(2) / 2: "√2/2", math.sqrt(3) / 2: "√3/2"}
_MOST_DENOMINATOR = 12


def _cos_text(cos: float) -> str:
    """As a textbook has it, where that is what the number stands for."""
    for value, text in _ROOTS.items():
        if math.isclose(abs(cos), value, rel_tol=1e-15):
            return text if cos > 0 else f"-{text}"
    simple = Fraction(cos).limit_denominator(_MOST_DENOMINATOR)
    return str(simple) if float(simple) == cos else f"{cos:.6g}"


class AngleEditor(QWidget):
    """For the document's angle, or for a second one that is a `parameter`."""

    remarked = Signal(str)  # on how an accepted angle was read

    def __init__(self, session: Session, parameter: Cosine | None = None) -> None:
        super().__init__()
        self.session, self._parameter = session, parameter
        self._where = parameter.name if parameter else "angle"
        self._name = name = markup.plain(parameter.label) if parameter else "Angle"
        self.slider = AngleSlider(name)
        self.slider.moved.connect(self._slide)
        self.slider.released.connect(session.end_gesture)
        self.degrees = NumberField(f"{name} in degrees", "In degrees; pi/3 and acos(1/3) work too")
        self.cos = NumberField(f"{name} as a cosine", "The cosine; 1/4 and sqrt(2)/2 work too")
        self._fields = {f"{self._where} in degrees": self.degrees, f"{self._where} as a cosine": self.cos}
        for key, field in self._fields.items():
            field.entered.connect(partial(self._enter, key))
        index = "₂" if parameter else ""
        rows = labelled(f"Angle θ{index}", self.degrees), labelled(f"Cosine α{index}", self.cos)
        self.setLayout(controls.column(self.slider, *rows, spacing=6))

    def follow(self, angles: AngleRange) -> None:
        """Move the slider alone, which keeps up with every move of a drag."""
        self.slider.display(self._cos_of(self.session.document), angles)

    def refresh(self, angles: AngleRange) -> None:
        self.follow(angles)
        document, error = self.session.document, self.session.error
        cos = self._cos_of(document)
        out_of_range = error is not None and error.where == self._where and not document.refused
        for (key, field), text in zip(
            self._fields.items(), (markup.angle(cos, 3), _cos_text(cos)), strict=True
        ):
            refused = document.refused_in(key)
            field.display(text if refused is None else refused, out_of_range or refused is not None)

    def _cos_of(self, document: Document) -> float:
        if self._parameter is None:
            return document.cos
        try:
            return self._parameter.read(document.value(self._parameter))
        except ValueError:  # from a file; the notice tells of it
            return self._parameter.default

    def _with_cos(self, cos: float) -> Document:
        document = self.session.document
        for key in self._fields:
            document = document.mended(key)
        return document.with_parameters({self._where: cos}) if self._parameter else replace(document, cos=cos)

    def _slide(self, cos: float) -> None:
        self.session.edit(self._with_cos(cos), self._name, gesture=True)

    def _enter(self, key: str, text: str) -> None:
        in_degrees = self._fields[key] is self.degrees
        try:
            document = self._with_cos(typed_cos(text, in_degrees))
        except ValueError as error:
            refused = RefusedText(key, self._where, text, reason=str(error))
            self.session.edit(self.session.document.refusing(refused), self._name)
        else:
            self.session.edit(document, self._name)
            self.remarked.emit(radians_remark(text) if in_degrees else "")
