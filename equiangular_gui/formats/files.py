"""Telling the kinds of file apart."""

from pathlib import Path

from .encoding import decode_noting
from .reading import Options, Reading
from .text import read_text


def read_file(path: Path, options: Options) -> Reading:
    text, notes = decode_noting(path.read_bytes(), options.encoding)
    return read_text(text, options).noting(*notes)
