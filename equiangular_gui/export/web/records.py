"""What a page knows, as lines of JSON that are compressed together. Equal records are written once.

A record is first named after its contents, so that several processes can write records without knowing of each
other. The page numbers them as it takes them in.
"""

from __future__ import annotations

import hashlib
import json
import re
import zlib
from typing import Any

import numpy as np
import orjson

from ...arrays import Array

Name = str
Reference = dict[str, Name]  # the viewer puts the record in its place; a bare name it reads when it needs to
Lines = dict[bytes, bytes]  # by their digests

_ASCII = bytes(range(128))
_NAME_BYTES = 12
_NAME_IN_JSON = re.compile(rb'"\\u0000([0-9a-f]{%d})"' % (2 * _NAME_BYTES))


def _encoded(record: Any) -> bytes:
    try:
        # A copy, since what orjson returns takes up a page of memory however short it is.
        return bytes(memoryview(orjson.dumps(record, option=orjson.OPT_SERIALIZE_NUMPY)))
    except orjson.JSONEncodeError:  # a user's text holds half of a surrogate pair, which UTF-8 cannot
        return json.dumps(record, ensure_ascii=False).encode(errors="replace")


class Records:
    """Each comes after those that it names."""

    def __init__(self) -> None:
        self.lines: Lines = {}
        self._points: dict[tuple[bytes, int, float], Reference] = {}

    def add(self, record: Any) -> Name:
        line = _encoded(record)
        digest = hashlib.blake2b(line, digest_size=_NAME_BYTES).hexdigest()
        self.lines[digest.encode()] = line
        return f"\0{digest}"

    def reference(self, record: Any) -> Reference:
        return {"$": self.add(record)}

    def points(self, points: Array, step: float) -> Reference:
        """Rounded to multiples of `step`. Second differences are kept, which are tiny along a smooth curve."""
        key = points.tobytes(), points.shape[1], step
        if key not in self._points:
            whole = np.zeros(
                (points.shape[1], 2 + len(points))
            )  # a row for each axis, from rest at the origin
            np.rint(points.T / step, out=whole[:, 2:])
            gaps = np.empty(0, int)
            if not np.isfinite(whole.sum()):
                gaps = np.flatnonzero(~np.isfinite(points.sum(axis=1)))
                whole[:, 2 + gaps] = 0
            slopes = whole[:, 1:] - whole[:, :-1]
            bends = (slopes[:, 1:] - slopes[:, :-1]).astype(np.int64)
            self._points[key] = self.reference({"step": step, "bends": bends, "gaps": gaps})
        return self._points[key]


class PackedRecords:
    """The records of a whole page, with numbers in place of their names."""

    def __init__(self) -> None:
        self.characters: set[str] = set()  # those beyond ASCII
        self._numbers: dict[bytes, bytes] = {}  # by digest
        self._compressor = zlib.compressobj(6)
        self._packed = bytearray()

    def take(self, lines: Lines) -> None:
        new = [digest for digest in lines if digest not in self._numbers]
        self._numbers |= {digest: b"%d" % number for number, digest in enumerate(new, len(self._numbers))}
        pieces = _NAME_IN_JSON.split(b"\n".join([*map(lines.__getitem__, new), b""]))
        # A user's text that only looks like a name stays as it was.
        pieces[1::2] = [self._numbers.get(digest) or b'"\\u0000%s"' % digest for digest in pieces[1::2]]
        numbered = b"".join(pieces)
        self.characters.update(numbered.translate(None, delete=_ASCII).decode())
        self._packed += self._compressor.compress(numbered)

    def size(self) -> int:
        """The bytes that the records so far take in a page, where they stand in base64."""
        self._packed += self._compressor.flush(zlib.Z_SYNC_FLUSH)
        return len(self._packed) * 4 // 3

    def packed(self, contents: Any) -> bytes:
        """All the records, and last of them the `contents`, from which the viewer starts."""
        last = Records()
        last.add(contents)
        self.take(last.lines)
        return bytes(self._packed + self._compressor.flush())
