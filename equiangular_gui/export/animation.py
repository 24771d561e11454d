"""Animations: a sweep of the angle, an orbit of the camera, or the steps; as GIF or MP4."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..constructions.inputs import widest_degrees
from ..constructions.results import Result
from ..document.evaluation import draw, evaluate, steps_of, vector_count
from ..document.state import Document
from ..formats.atomic import replacing
from ..numerics.angles import cosine
from ..scene import markup
from ..scene.layout import steadied
from ..scene.primitives import Array, Scene, Space
from .page import Page, compose, panel_views

FORMATS = ("gif", "mp4")
KINDS = {"angle": "Sweep the angle", "orbit": "Orbit the camera", "steps": "Play the steps"}
PIXELS = {"gif": 640, "mp4": 1280}  # along the longer side, by default
GIF_BYTES = 3_000_000
FPS = 20
MOST_SECONDS = 60

Progress = Callable[[int, int], None]  # done, total; it may raise to cancel


@dataclass(frozen=True)
class Animation:
    kind: str
    seconds: float | None = None  # None: 4 for a sweep, 5 for an orbit, 2 for each step
    dpi: float | None = None  # None: PIXELS, and fewer for a GIF that comes out over GIF_BYTES


@dataclass(frozen=True, eq=False)
class _Shot:
    document: Document
    scenes: list[Scene]
    caption: str = ""
    frames: int = 1  # how long it is held


def kinds_of(document: Document, result: Result) -> list[str]:
    """The animations that make sense for this figure."""
    views = panel_views(document, result)
    scenes = [draw(document, result, view) for view in views]
    possible = {
        "angle": vector_count(document) is not None,
        "orbit": any(isinstance(scene, Space) and scene.dim == 3 for scene in scenes),
        "steps": bool(steps_of(document, result)) and document.declaration.views[0] in views,
    }
    return [kind for kind in KINDS if possible[kind]]


def _shots(document: Document, result: Result, animation: Animation, progress: Progress) -> Iterator[_Shot]:
    views = panel_views(document, result)

    def scenes(shown: Result, step: float | None = None) -> list[Scene]:
        return [draw(document, shown, view, step) for view in views]

    if animation.kind == "orbit":
        count, still = max(2, round(FPS * (animation.seconds or 5))), scenes(result)
        for k in range(count):
            yield _Shot(replace(document, camera=document.camera.orbited(360 * k / count, 0)), still)
    elif animation.kind == "steps":
        steps = steps_of(document, result)
        each = max(2, round(FPS * (animation.seconds or 2 * len(steps)) / len(steps)))
        moving = min(10, each // 2)
        for k, step in enumerate(steps):
            caption = f"{step.sentence}  {step.formula}"
            for part in range(1, moving if k else 0):
                yield _Shot(document, scenes(result, k - 1 + part / moving), caption)
            yield _Shot(document, scenes(result, k), caption, each - (moving - 1) * (k > 0))
    else:
        count = max(2, round(FPS * (animation.seconds or 4)))
        low, high = 20.0, widest_degrees(vector_count(document) or 1) - 3
        for k in range(count):  # there and back, so that it loops
            progress(0, count)
            cos = cosine(low + (high - low) * (1 - math.cos(2 * math.pi * k / count)) / 2)
            shown = evaluate(replace(document, cos=cos))
            yield _Shot(document, scenes(shown), f"$θ = {markup.angle(cos, 0)}$")


def pages(
    document: Document, result: Result, animation: Animation, progress: Progress
) -> Iterator[tuple[Page, int]]:
    """Each distinct page, with the number of frames it lasts."""
    if animation.kind not in (possible := kinds_of(document, result)):
        others = f"; try {' or '.join(possible)}" if possible else ""
        raise ValueError(f"This figure has no {animation.kind} animation{others}.")
    if animation.seconds is not None and not 0.1 <= animation.seconds <= MOST_SECONDS:
        raise ValueError(f"An animation lasts from 0.1 to {MOST_SECONDS} seconds, not {animation.seconds:g}.")
    shots = list(_shots(document, result, animation, progress))
    panels = [steadied(scenes) for scenes in zip(*(shot.scenes for shot in shots), strict=True)]
    longest = max((shot.caption for shot in shots), key=markup.width)
    page = None
    for k, shot in enumerate(shots):
        progress(k, len(shots))
        page = compose(shot.document, result, [scenes[k] for scenes in panels], shot.caption, longest, page)
        yield page, shot.frames
    progress(len(shots), len(shots))


def write_animation(
    path: Path, document: Document, result: Result, animation: Animation, progress: Progress
) -> None:
    from .canvas import pixels  # matplotlib is slow to import

    gif = path.suffix.lower() == ".gif"
    inches = document.figure.width_mm / 25.4
    dpi = animation.dpi or PIXELS["gif" if gif else "mp4"] / max(inches, document.figure.height_mm / 25.4)
    if max(inches, document.figure.height_mm / 25.4) * dpi > (most := 2000 if gif else 4096) + 0.5:
        raise ValueError(f"This animation can be at most {most} pixels on a side: lower the dpi or the size.")
    with replacing(path) as temporary:
        while True:
            frames = (
                (pixels(page, dpi)[..., :3], count)
                for page, count in pages(document, result, animation, progress)
            )
            (_write_gif if gif else _write_mp4)(temporary, frames)
            excess = temporary.stat().st_size / GIF_BYTES
            if not gif or excess < 1 or animation.dpi or animation.seconds:
                break
            dpi *= 0.9 / excess**0.7


def _write_gif(path: Path, frames: Iterator[tuple[Array, int]]) -> None:
    from PIL import Image

    images, durations = zip(
        *((Image.fromarray(rgb), 1000 * count // FPS) for rgb, count in frames), strict=True
    )
    # One palette and no dithering: what holds still then keeps its colour, so nothing flickers.
    sample = np.concatenate(
        [np.asarray(image).reshape(-1, 3) for image in images[:: math.ceil(len(images) / 8)]]
    )
    colours, counts = np.unique(
        sample.astype(np.uint32) @ np.array([65536, 256, 1], np.uint32), return_counts=True
    )
    colours = np.repeat(
        colours, np.ceil(np.sqrt(counts)).astype(int)
    )  # or large flat areas take all the entries
    swatch = Image.fromarray(np.stack([colours >> 16, colours >> 8, colours], axis=-1).astype(np.uint8)[None])
    table = swatch.quantize(127, Image.Quantize.MEDIANCUT).getpalette() or []
    # Pillow's colour look-up is coarse, so near-whites would take the paper's place.
    entries = [rgb for rgb in zip(table[::3], table[1::3], table[2::3], strict=True) if min(rgb) < 249]
    palette = Image.new("P", (1, 1))
    palette.putpalette([channel for rgb in [(255, 255, 255), *entries] for channel in rgb])
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(
        path,
        "gif",
        save_all=True,
        append_images=rest,
        duration=list(durations),
        loop=0,
        palette=palette.getpalette(),
    )


def _write_mp4(path: Path, frames: Iterator[tuple[Array, int]]) -> None:
    import imageio_ffmpeg

    writer = None
    try:
        for rgb, count in frames:
            even = np.ascontiguousarray(
                rgb[: len(rgb) // 2 * 2, : rgb.shape[1] // 2 * 2]
            )  # as H.264 requires
            if writer is None:
                size = even.shape[1::-1]
                writer = imageio_ffmpeg.write_frames(
                    str(path), size, fps=FPS, quality=7, macro_block_size=2, ffmpeg_log_level="quiet"
                )
                writer.send(None)
            for _ in range(count):
                writer.send(even)
    except BrokenPipeError as error:
        raise OSError("The video encoder stopped early; the disk may be full.") from error
    finally:
        if writer is not None:
            writer.close()
    # The encoder's exit status is not passed on. It writes the index last, so that shows it finished.
    if b"moov" not in path.read_bytes():
        raise OSError("The video encoder did not finish; the disk may be full.")
