"""Undo and redo: a list of documents and a place in it."""

from __future__ import annotations

from .state import Document

MOST_BYTES = 2**30  # of matrices; only past this are the oldest steps forgotten


class History:
    def __init__(self, document: Document) -> None:
        self._past: list[tuple[Document, str]] = [(document, "")]
        self._at = 0
        self._gesture: str | None = None

    @property
    def document(self) -> Document:
        return self._past[self._at][0]

    @property
    def undo_label(self) -> str:
        return self._past[self._at][1] if self._at else ""

    @property
    def redo_label(self) -> str:
        return self._past[self._at + 1][1] if self._at + 1 < len(self._past) else ""

    def record(self, document: Document, label: str, gesture: bool = False) -> None:
        """Make an edit. Edits of one `gesture` (a drag) merge into one step, until `end_gesture`."""
        new_matrix = document.matrix is not self.document.matrix
        if not (gesture and self._gesture == label):
            self._at += 1
        self._past[self._at :] = [(document, label)]
        self._gesture = label if gesture else None
        if new_matrix and document.matrix and document.matrix.block.size > 10_000:
            self._trim()

    def end_gesture(self) -> None:
        if self._gesture and self._at and self._past[self._at - 1][0] == self.document:
            del self._past[self._at :]  # it ended where it began
            self._at -= 1
        self._gesture = None

    def undo(self) -> None:
        self.end_gesture()
        self._at = max(self._at - 1, 0)

    def redo(self) -> None:
        self.end_gesture()
        self._at = min(self._at + 1, len(self._past) - 1)

    def _trim(self) -> None:
        sizes: dict[int, int] = {}
        for k in range(self._at, -1, -1):
            if matrix := self._past[k][0].matrix:
                sizes[id(matrix.block.base)] = matrix.block.nbytes
            if sum(sizes.values()) > MOST_BYTES and k < self._at - 1:
                del self._past[: k + 1]
                self._at -= k + 1
                return
