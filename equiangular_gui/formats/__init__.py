"""Reading matrices as people have them, and writing them as other programs need them."""

from .reader import parse_matrix, read_matrix
from .reading import AmbiguousMatrix
from .writer import format_matrix, write_matrix

__all__ = ["AmbiguousMatrix", "format_matrix", "parse_matrix", "read_matrix", "write_matrix"]
