"""The `equiangular` command. Its flags are public; this package is not."""

from __future__ import annotations

import gc
import io
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NoReturn

from .. import failures
from ..document.document import Document
from ..document.evaluation import evaluate, exactly
from ..document.lessons import Lesson
from ..export.animation import animation
from ..export.document_options import starting_point
from ..jobs import Job
from ..process_pool import collect_garbage_seldom
from . import advice, arguments, ascii_spelling, export, options, packing_search, report, worksheet

DONE, DOES_NOT_EXIST, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def run() -> NoReturn:
    """As a process of its own."""
    collect_garbage_seldom()
    # Or a worker would stand idle while the thread that feeds it waits its turn.
    sys.setswitchinterval(0.0005)
    status = main()
    gc.freeze()  # or Python would search the libraries' objects for half a second before it exits
    sys.exit(status)


def main(words: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=ascii_spelling.ERRORS)
    notices: list[str] = []
    try:
        given = arguments.parse(sys.argv[1:] if words is None else words)
        status, cause = Job().run(lambda: _run(given, notices))
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except Exception as error:
        if not failures.expected(error):
            raise
        status, cause = BAD_INPUT, advice.explained(error)
    except KeyboardInterrupt:
        status, cause = INTERRUPTED, "Cancelled."
    if status:  # then all is said in one line
        notices = [" ".join([cause, *notices])]
    for line in notices:
        print(f"equiangular: {' '.join(line.split())}", file=sys.stderr)
    return status


def _run(given: Namespace, notices: list[str]) -> tuple[int, str]:
    if given.command == "list":
        print(report.listing())
        return DONE, ""
    if given.command == "worksheet":
        with _progress_bar() as progress:
            worksheet.run(given, progress)
        return DONE, ""
    start = starting_point(given.source, notices)
    if isinstance(start, Lesson):
        with _progress_bar() as progress:
            notices += export.write_lesson(start, given, progress)
        return DONE, ""
    document = options.with_inputs(start, given, notices)
    if given.command == "export":
        export.kind_of(document, given)
    document, why_stopped = packing_search.searched(document, given)
    status, cause = DONE, ""
    if given.command == "export":
        with _progress_bar() as progress:
            notices += export.write_document(document, given, progress)
    else:
        status, cause = _compute(document, given, notices)
    return (INTERRUPTED, why_stopped) if why_stopped else (status, cause)


def _compute(document: Document, given: Namespace, notices: list[str]) -> tuple[int, str]:
    result = exactly(document, evaluate(document))
    notices += filter(None, (result.unsure, result.exact.reason if result.exact else ""))
    # A link to another construction is worth a line only when this one has no answer.
    notices[:0] = advice.offers(
        remedy for remedy in result.remedies if result.missing or not remedy.construction
    )
    print((report.as_json if given.json else report.as_text)(document, result), flush=True)
    return (DOES_NOT_EXIST if result.missing else DONE), result.missing


@contextmanager
def _progress_bar() -> Iterator[animation.Progress]:
    """The bar appears with the first progress, and only in a terminal."""
    with ExitStack() as stack:
        bars: list[Any] = []

        def progress(done: int, total: int) -> None:
            from tqdm import tqdm

            if not bars:
                bars.append(stack.enter_context(tqdm(leave=False, disable=None)))
            bars[0].total = total
            bars[0].update(done - bars[0].n)

        yield progress
