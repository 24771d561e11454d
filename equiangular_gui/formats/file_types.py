"""Telling the types of file apart, by their first bytes where they have a signature."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .. import jobs
from .binary.matfile import read_mat
from .binary.numpy_arrays import read_npy, read_npz
from .binary.workbook import read_workbook
from .limits import MAX_TEXT_BYTES, MAX_UNPACKED_BYTES
from .reading import Options, Reading, pick, quoted
from .text.encoding import decode_noting
from .text.matrix_market import declared_size
from .text.notations import read_quickly, read_text
from .text.sloanes import as_packing

_HDF5 = "This is an HDF5 file, as MATLAB's v7.3 format is: save the matrix again with save(..., '-v7')."
_UNREADABLE = {
    b"MATLAB 7.3": _HDF5,
    b"\x89HDF": _HDF5,
    b"\xd0\xcf\x11\xe0": "This is an old or password-protected Excel file: save it as plain .xlsx or as CSV.",
    b"Octave-1-": "This is Octave's own binary format: save the matrix again with save -v7 or save -text.",
    b"%PDF": "This is a PDF file: copy the matrix from it and paste it.",
}
_HEAD_BYTES = 128  # the length of MATLAB's header, which ends with its version and its byte order
_VERSION_7_3 = (b"\0\2IM", b"\2\0MI")
_BLOCK_BYTES = 2**20
_MARKET_LINE_BYTES = 100  # the most that one entry of a Matrix Market file is allowed


def read_file(path: Path, options: Options) -> Reading:
    """Read a matrix from a file of any kind."""
    with path.open("rb") as file:
        if not file.seekable():  # a pipe
            return _read_bytes(_text_bytes(file, size=0), path.name, options)
        head = _head(file)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            with _as_damage("workbook or archive"), zipfile.ZipFile(file) as archive:
                return _read_zip(path, archive, options)
        if head.startswith((b"\x1f\x8b", b"BZh")):
            with _as_damage("compressed file"):
                data = _unpacked(file, head)
            name = re.sub(r"(?i)\.(?:gz|bz2)$", "", path.name)  # Octave's save -zip adds no suffix
            return _read_arrays(io.BytesIO(data), name, options) or _read_bytes(data, name, options)
        if arrays := _read_arrays(file, path.name, options):
            return arrays
        return _read_bytes(_text_bytes(file, path.stat().st_size), path.name, options)


def _head(file: IO[bytes]) -> bytes:
    head = file.read(_HEAD_BYTES)
    file.seek(0)
    return head


def _read_arrays(file: IO[bytes], file_name: str, options: Options) -> Reading | None:
    """Read a file of NumPy's or MATLAB's; None if it may be text."""
    head = _head(file)
    for signature, message in _UNREADABLE.items():
        if head.startswith(signature):
            raise ValueError(message)
    if head.startswith(b"MATLAB") and head.endswith(_VERSION_7_3):
        raise ValueError(_HDF5)
    if head.startswith(b"\x93NUMPY"):
        with _as_damage("NumPy file"):
            return pick({"1": lambda: read_npy(file)}, options.name).written_in("a NumPy file")
    # Version 4 has no signature, and a .mat file may also be text.
    is_binary = b"\0" in head[:4] or b"\0" in head[_HEAD_BYTES - 4 : _HEAD_BYTES - 2]
    if is_binary and (head.startswith(b"MATLAB") or file_name.lower().endswith(".mat")):
        with _as_damage("MATLAB file"):
            return read_mat(file, options.name).written_in("a MATLAB file")
    return None


def _read_bytes(data: bytes, file_name: str, options: Options) -> Reading:
    # Decoding a large file in one call would copy it, and hold up the window meanwhile.
    ascii_text = not options.encoding and b"\0" not in data[:4096] and data.isascii()
    if ascii_text and (reading := read_quickly(data, options)):
        return as_packing(file_name, reading)
    text, notes = decode_noting(data, options.encoding)
    del data  # a large file is then in memory once
    return as_packing(file_name, read_text(text, options)).noting(*notes)


def _text_bytes(file: IO[bytes], size: int) -> bytes:
    """Pipes and devices claim a `size` of zero."""
    if 0 < size <= MAX_TEXT_BYTES:
        # Given no size, Python would copy it all once more, and hold up the window meanwhile.
        return file.read(size)
    if size == 0:
        data = file.read(MAX_UNPACKED_BYTES + 1)
        if len(data) <= MAX_UNPACKED_BYTES:
            return data
    limit = MAX_TEXT_BYTES if size else MAX_UNPACKED_BYTES
    raise ValueError(f"The text is longer than the limit of {limit:,} bytes.")


@contextmanager
def _as_damage(kind: str) -> Iterator[None]:
    """The libraries raise nearly every kind of exception on a damaged file."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        if isinstance(error, ValueError) and _raised_here(error):
            raise
        raise ValueError(f"The {kind} is damaged or incomplete: {quoted(error)}.") from error


def _raised_here(error: BaseException) -> bool:
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    return trace is not None and trace.tb_frame.f_globals["__name__"].startswith(f"{__package__}.")


def _read_zip(path: Path, archive: zipfile.ZipFile, options: Options) -> Reading:
    names = archive.namelist()
    if any(name.startswith("xl/") for name in names) and "xl/workbook.bin" not in names:
        return read_workbook(path, archive, options).written_in("a workbook")
    if any(name.endswith(".npy") for name in names):
        return read_npz(path, archive, options.name).written_in("a NumPy archive")
    raise ValueError(
        "This is neither an .xlsx workbook nor an .npz archive: save the matrix as .xlsx or CSV."
    )


def _unpacked(file: IO[bytes], head: bytes) -> bytes:
    import bz2
    import gzip

    opener: Any = bz2.open if head.startswith(b"BZh") else gzip.open
    with opener(file) as stream:
        parts = [stream.read(_BLOCK_BYTES)]
        # A Matrix Market header says how much text there can be.
        entries = declared_size(parts[0].decode("latin-1"))
        limit = (
            min(2 * _BLOCK_BYTES + _MARKET_LINE_BYTES * entries, MAX_TEXT_BYTES)
            if entries
            else MAX_UNPACKED_BYTES
        )
        while parts[-1]:
            jobs.checkpoint()
            if (len(parts) - 1) * _BLOCK_BYTES > limit:
                raise ValueError(f"The file unpacks to more than the limit of {limit:,} bytes.")
            parts.append(stream.read(_BLOCK_BYTES))
    return b"".join(parts)
