"""The `equiangular-gui` command. Qt is imported only once there is a display for it."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..process_pool import cores

_MOST_BLAS_THREADS = 8
_WITHOUT_WINDOW = "The command line needs none: try `equiangular --help`."


def _arguments(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="equiangular-gui", description="See and move equiangular vectors.")
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="a matrix, a document, a lesson, or an exported figure",
    )
    parser.add_argument(
        "--renderer",
        choices=("auto", "opengl", "software"),
        default="auto",
        help="for 3D; auto takes OpenGL on a GPU",
    )
    parser.add_argument(
        "--screenshot", type=Path, metavar="OUT.png", help="save the window with its first picture, and quit"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    if sys.stderr is not None:
        return parser.parse_args(words)
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            return parser.parse_args(words)
    finally:
        if printed.getvalue():
            _tell(printed.getvalue())


def _tell(text: str) -> None:
    """Windows gives a program without a console no standard error, so there the text goes in a box."""
    if sys.stderr is not None:
        print(text, file=sys.stderr, flush=True)
    elif sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Equiangular GUI", 0)


def give_up(cause: str) -> NoReturn:
    _tell(f"equiangular-gui: {cause}")
    os._exit(2)  # this may be called from inside Qt, which would abort next


def threads_for_the_window() -> dict[str, str]:
    return {
        # BLAS threads spin while they wait, and on every core they starve the window. So spare it one.
        "OMP_NUM_THREADS": str(max(1, min(cores() - 1, _MOST_BLAS_THREADS))),
        # Qt would share each translucent fill among threads, which take longer to wake than to fill it.
        "QT_NO_GUI_THREADPOOL": "1",
    }


def main(words: list[str] | None = None) -> int:
    if sys.stderr is None:  # until there is a window to show an error in
        sys.excepthook = lambda _, error, __: _tell("".join(traceback.format_exception(error)))
    given = _arguments(words)
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform not in ("win32", "darwin") and not any(map(os.environ.get, displays)):
        give_up(f"there is no display to open a window on. {_WITHOUT_WINDOW}")
    for name, value in threads_for_the_window().items():
        os.environ.setdefault(name, value)
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    gc.disable()  # importing makes no garbage worth finding; `start_qt` turns it on again
    try:
        # Before Qt: PySide reads the source of every module that is imported after it.
        from ..document import picture, storage  # noqa: F401
        from ..scene.layout import layout  # noqa: F401
        from . import application
    except ImportError as error:
        give_up(f"Qt cannot be loaded ({error}). packaging/start.py finds the missing libraries.")
    return application.run(
        given.file, given.renderer, given.screenshot, lambda cause: give_up(f"{cause} {_WITHOUT_WINDOW}")
    )


if __name__ == "__main__":
    sys.exit(main())
