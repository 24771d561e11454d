"""The parser's short way through a cell that is only a number."""

from hypothesis import given
from hypothesis import strategies as st

from equiangular_gui.typesetting import parser

PIECES = [
    "1",
    "20",
    ".5",
    ".",
    "-",
    "−",
    " ",
    "&",
    "\\\\",
    "x",
    "^",
    "\\bf ",
    "\\end",
    "\\endgroup",
    "{",
    "}",
]


class LongWay(parser._Parser):
    def plain_number(self):
        return ()


@given(st.lists(st.sampled_from(PIECES), max_size=12), st.sampled_from(["", "\\bf "]))
def test_it_reads_what_the_long_way_reads(pieces, style):
    source = style + "\\begin{pmatrix}-1.5 & " + "".join(pieces) + "\\end{pmatrix}"
    short, long = (kind(source, [], 0) for kind in (parser._Parser, LongWay))
    assert (short.formula(False), short.problems) == (long.formula(False), long.problems)
