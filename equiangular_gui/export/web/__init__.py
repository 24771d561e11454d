"""A document or a lesson as one web page that needs no network. Its viewer is in `resources/viewer`.

Each slide is evaluated at each angle and step. Geometry is written as scene items, plots and heat maps as marks laid
out for three shapes of frame, and text as MathML. Equal records are written once. The steps move as in the window at
the slide's own angle; at other angles one step blends into the next.

The viewer is plain JavaScript with types in comments, joined into the page here. It projects, sorts, labels and draws
the items, and knows no construction, so a new one needs no JavaScript. Its camera and labels follow those of `scene`,
whose numbers the page carries (`viewer_rules`). `tests/export/web` holds the camera to the pixel in Chromium, and
`.ci/viewer` lints and type-checks the viewer.
"""

from __future__ import annotations

import base64
import hashlib
import html
import re
from collections.abc import Collection
from functools import partial
from pathlib import Path
from string import Template

from ...document.document import Document
from ...document.lessons import Lesson, Slide
from ...document.storage import RESOURCES
from ...formats.atomic import replacing
from ...jobs import Progress, caching
from ...typesetting.markup import plain, printable
from .. import embedded_document
from ..figure_page import title_of
from ..shared_work import SharedWork
from . import without_script
from .frames import Delivery, Order, deliver
from .grid import Grids
from .slides import PageSlide
from .viewer_rules import rules_element

VIEWER = RESOURCES / "viewer"

_SECONDS_A_SLIDE = 0.4  # a low guess
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def write_page(
    path: Path, content: Document | Lesson, progress: Progress, embed: bool = True, answers: bool = True
) -> list[str]:
    """Returns notices on anything that had to be left out. With `embed`, the page carries its source."""
    with SharedWork(deliver) as work:
        if isinstance(content, Lesson) and content.slides:  # the workers get ready while the slides are read
            work.expect(len(content.slides) * _SECONDS_A_SLIDE)
        text, notices = caching(_page, content, work, progress, embed, answers)
    with replacing(path) as temporary:
        temporary.write_bytes(text.encode(errors="replace"))
        progress(1, 1)  # the last chance to cancel
    return notices


def _page(
    content: Document | Lesson,
    work: SharedWork[Order, Delivery],
    progress: Progress,
    embed: bool,
    answers: bool,
) -> tuple[str, list[str]]:
    if isinstance(content, Lesson):
        title, slides = content.title, _slides_of(content, progress, answers)
        embed = embed and answers  # the source holds them
    else:
        title = plain(title_of(content.figure)) or content.declaration.title
        embed = embed and content.figure.embed
        slides = [PageSlide(Slide(content), alone=True)]
    first = slides[0]
    first_picture = work.aside(partial(without_script.picture, first.slide))
    grids = Grids(slides, work, progress)
    grids.survey()
    records = grids.records
    foreseen = frozenset(records.characters)  # other angles seldom bring new ones
    foreseen_fonts = work.aside(partial(_font_faces, foreseen))
    notices = grids.fill()
    for number, slide in enumerate(slides, 1):
        notices += (notice if slide.alone else f"Slide {number}: {notice}" for notice in slide.notices)
    packed = records.packed({"lesson": isinstance(content, Lesson), "slides": grids.slide_records()})
    carried = embedded_document.embedded(content) if embed else ""
    if carried is None:
        notices.append(
            f"The page does not carry its source: a matrix has over {embedded_document.MOST_ENTRIES:,} entries."
        )
    script = _bundle("main.js", set())
    digest = _base64(hashlib.sha256(script.encode()).digest())
    fonts = foreseen_fonts() if records.characters == foreseen else _font_faces(records.characters)
    style = [_resource("page.css"), grids.colours.stylesheet(), fonts]
    page = Template(_resource("page.html")).substitute(
        policy=(
            f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
            "font-src data:; img-src data:"
        ),
        title=html.escape(printable(title)),
        icon="data:image/svg+xml;base64," + _base64((RESOURCES / "icon.svg").read_bytes()),
        style=f"<style>{''.join(style)}</style>",
        source=embedded_document.page_element(carried) if carried else "",
        first_picture=without_script.figure(first_picture(), first.slide, first.alone),
        rules=rules_element(),
        records=f'<script type="text/plain" id="records">{_base64(packed)}</script>',
        script=f'<script type="module">{script}</script>',
    )
    return page, notices


def _font_faces(characters: Collection[str]) -> str:
    from .font import font_faces  # fontTools is slow to import

    return font_faces(characters)


def _slides_of(lesson: Lesson, progress: Progress, answers: bool) -> list[PageSlide]:
    if not lesson.slides:
        raise ValueError("The lesson has no slides yet.")
    slides: list[PageSlide] = []
    for number, slide in enumerate(lesson.slides, 1):
        progress(0, len(lesson.slides))
        try:
            slides.append(PageSlide(slide, answers=answers))
        except ValueError as error:
            raise ValueError(f"Slide {number} has no picture. {error}") from error
    return slides


def _resource(name: str) -> str:
    return (VIEWER / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _bundle(name: str, included: set[str]) -> str:
    """A module after those that it imports, as one module. No two of them may declare the same name."""
    if name in included:
        return ""
    included.add(name)
    text = _resource(name)
    return "".join(_bundle(other, included) for other in _IMPORT.findall(text)) + _IMPORT.sub("", text)
