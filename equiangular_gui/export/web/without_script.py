"""What a page shows where its script does not run: the first picture, and its words."""

from __future__ import annotations

import io
from dataclasses import replace
from xml.etree import ElementTree

from ...document.evaluation import draw, evaluate, views_of
from ...document.figure_settings import Figure
from ...document.lessons import Slide
from ...document.slide_content import held_back, words
from ...scene.description import described
from ...typesetting.markup import printable
from ..figure_page import Page, compose
from . import texts
from .slides import problem_of, result_of

_FIGURE = Figure(width_mm=160, height_mm=120, font_pt=11)
_BITMAP_DPI = 100  # of a large heat map


def picture(slide: Slide) -> str:
    """As SVG, before anything is revealed."""
    document = replace(slide.document, figure=_FIGURE)
    result = evaluate(document, partial=True)
    view = views_of(document, result)[0]
    scene = held_back(draw(document, result, view), slide)
    description = described(scene, view.title, document.style.hidden)
    return _inline_svg(compose(document, result, [scene]), description)


def figure(svg: str, slide: Slide, alone: bool) -> str:
    """The slide's `picture` with its words, as HTML. `alone`, it is a document, which has a heading for a caption."""
    document = slide.document
    result = result_of(problem_of(document, document.cos))
    heading = texts.heading(document.declaration) if alone else ""
    caption = heading + texts.slide_words(words(slide, result, revealed=False))
    return f"<figure>{svg}<figcaption>{caption}</figcaption></figure>"


def _inline_svg(page: Page, description: str) -> str:
    """With no CSS in it, as a site that blocks scripts may block that too."""
    from ..backends import matplotlib_backend  # matplotlib is slow to import

    file = io.BytesIO()
    with matplotlib_backend.settings():
        matplotlib_backend.figure_of(page).savefig(file, format="svg", dpi=_BITMAP_DPI)
    root = ElementTree.fromstring(file.getvalue())
    for element in root.iter():
        element.tag = _local(element.tag)
        element[:] = [child for child in element if _local(child.tag) not in ("metadata", "style")]
        element.text = element.tail = None
        attributes = {_local(name): " ".join(value.split()) for name, value in element.attrib.items()}
        for declaration in filter(str.strip, attributes.pop("style", "").split(";")):
            name, _, value = declaration.partition(":")
            attributes[name.strip()] = value.strip()
        if element.tag == "g":  # its name could be that of a part of the page
            attributes.pop("id", None)
        element.attrib = attributes
    root.attrib |= {"stroke-linejoin": "round", "role": "img", "aria-label": printable(description)}
    return ElementTree.tostring(root, encoding="unicode")


def _local(name: str) -> str:
    """Without its namespace, which HTML does not need."""
    return name.rpartition("}")[2]
