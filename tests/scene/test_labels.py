"""Where labels land, judged from the finished drawing by plain geometry."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import Entries
from equiangular_gui.document.evaluation import draw, evaluate, views_of
from equiangular_gui.numerics import InputError
from equiangular_gui.scene.camera.camera import AUTOMATIC, Camera
from equiangular_gui.scene.layout.drawing import Label, Line, Vector
from equiangular_gui.scene.layout.layout import layout
from equiangular_gui.scene.model.palette import Look
from equiangular_gui.scene.model.primitives import Arrow, Curve, Space

COLUMN, WINDOW = ((241, 221), Look(font_size=9)), ((780, 420), Look())
FRONT = Camera(azimuth=0, elevation=0)
SHAPES = [(2, 2), (3, 3), (3, 3), (4, 4), (5, 3), (6, 6)]


def random_scenes(count, names=("sr", "inverse", "polar", "doubly")):
    for seed in range(count):
        random = np.random.default_rng(seed)
        A = random.integers(-4, 5, SHAPES[seed % len(SHAPES)]).astype(float)
        cos = float(random.choice([0.85, 0.5, 0.0, -0.15]))
        document = Document(names[seed // len(SHAPES) % len(names)], Entries(A), cos=cos)
        try:
            result = evaluate(document)
        except InputError:
            continue
        scene = draw(document, result, views_of(document, result)[0])
        if isinstance(scene, Space):
            yield scene


def dense(points):
    return np.concatenate([np.linspace(a, b, 600 // len(points) + 2) for a, b in pairwise(points)])


def faults(drawing):
    """What is wrong with the labels, by the name of the rule."""
    found = []
    objects = [
        (shape.item, dense(shape.points))
        for shape in drawing.shapes
        if shape.item.opacity > 0.2
        and (isinstance(shape.item, Arrow) or (isinstance(shape.item, Curve) and shape.item.label))
    ]
    arrows = [mark for mark in drawing.marks if isinstance(mark, Vector) and mark.shaft.opacity > 0.1]
    ink = np.concatenate([dense(part) for arrow in arrows for part in (arrow.shaft.points, arrow.head)])
    for placed in drawing.placed:
        corner, size = np.array(placed.box[:2]), np.array(placed.box[2:])
        centre = corner + size / 2
        if (np.abs(ink - centre) < size / 2 - 0.01).all(axis=1).any():
            found.append("on an arrow")
        if (corner < 0).any() or (corner + size > (drawing.width, drawing.height)).any():
            found.append("off the page")
        gaps = {item: np.nanmin(np.linalg.norm(points - centre, axis=1)) for item, points in objects}
        if (
            placed.item in gaps
            and not placed.leader
            and gaps[placed.item] > min(gaps.values()) + drawing.look.unit
        ):
            found.append("nearer to another")
    for a, b in combinations((placed.box for placed in drawing.placed), 2):
        if all(a[k] < b[k] + b[k + 2] - 0.01 and b[k] < a[k] + a[k + 2] - 0.01 for k in (0, 1)):
            found.append("on a label")
    labelled = {placed.item for placed in drawing.placed}
    return found + ["dropped" for item, _ in objects if item.label and item not in labelled]


@pytest.mark.parametrize(("size", "look"), [COLUMN, WINDOW])
def test_labels_of_random_matrices_keep_every_rule_and_seldom_need_a_leader(size, look):
    drawings = [layout(scene, size, AUTOMATIC, look) for scene in random_scenes(24)]
    assert len(drawings) > 12 and [fault for drawing in drawings for fault in faults(drawing)] == []
    assert np.mean([bool(placed.leader) for drawing in drawings for placed in drawing.placed]) < 0.1


def test_they_keep_the_rules_from_any_direction():
    random = np.random.default_rng(1)
    for scene in random_scenes(24):
        camera = Camera(random.uniform(-180, 180), random.uniform(-90, 90))
        assert faults(layout(scene, WINDOW[0], camera, Look())) == []


def fan(degrees, lengths):
    tips = np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]) * np.c_[lengths]
    arrows = (Arrow(tip, key=f"v.{k + 1}", label=f"$v_{{{k + 1}}}$") for k, tip in enumerate(tips))
    return Space(tuple(arrows), 2, 1.0)


def test_a_tip_that_is_hemmed_in_gets_a_leader_line():
    drawing = layout(fan([28, 30, 32], [1, 0.6, 1]), (400, 300), Camera(), Look())
    assert faults(drawing) == []
    assert [placed.item.key for placed in drawing.placed if placed.leader] == ["v.2"]
    (leader,) = [mark for mark in drawing.overlay if isinstance(mark, Line)]
    assert leader.points[1] == pytest.approx(drawing.hits[1].tip, abs=3)


def test_labels_that_find_no_room_are_counted_on_the_page():
    drawing = layout(fan(np.arange(0, 360, 9), np.ones(40)), (130, 130), Camera(), Look())
    texts = [mark.text for mark in drawing.overlay if isinstance(mark, Label)]
    assert len(drawing.placed) < 40 and f"No room for {40 - len(drawing.placed)} labels" in texts


def test_an_arrow_whose_tip_is_zoomed_out_of_view_keeps_its_label():
    drawing = layout(fan([0, 90, 180, 270], np.ones(4)), (300, 300), Camera(zoom=5), Look())
    assert len(drawing.placed) == 4 and faults(drawing) == []


def test_a_circle_is_labelled_on_its_near_side():
    t = np.linspace(0, 2 * np.pi, 61)  # its middle point is the farthest from the eye
    equator = Curve(np.column_stack([np.cos(t), np.sin(t), 0 * t]), fades=True, label="$c$")
    drawing = layout(Space((equator,), 3, 1), (400, 400), Camera(0, 30), Look())
    assert drawing.placed[0].box[1] > drawing.projection.origin[1]


def test_colour_has_no_say_in_where_labels_go():
    scene = next(random_scenes(2))
    pale = replace(scene, items=tuple(replace(item, colour=(200, 190, 180)) for item in scene.items))
    plain, recoloured = (layout(one, (400, 300), FRONT, Look()) for one in (scene, pale))
    assert [placed.box for placed in plain.placed] == [placed.box for placed in recoloured.placed]
    assert plain.spots == recoloured.spots


def test_a_hasty_frame_puts_the_labels_where_the_judged_one_did():
    for scene in random_scenes(8):
        careful = layout(scene, COLUMN[0], AUTOMATIC, COLUMN[1])
        hasty = layout(scene, COLUMN[0], AUTOMATIC, COLUMN[1], previous=careful, hasty=True)
        assert {p.item: p.box for p in hasty.placed} == {p.item: p.box for p in careful.placed}


@pytest.mark.parametrize(("size", "look"), [COLUMN, WINDOW])
def test_in_hasty_frames_labels_step_aside_for_arrows_and_for_each_other(size, look):
    kept = moved = 0
    for scene in random_scenes(12):
        before = layout(scene, size, FRONT, look)
        for azimuth in range(7, 64, 7):
            after = layout(scene, size, Camera(azimuth, azimuth / 3), look, previous=before, hasty=True)
            assert not {"on an arrow", "on a label", "off the page"} & set(faults(after))
            same = [after.spots[key] == spot for key, spot in before.spots.items() if key in after.spots]
            kept, moved, before = kept + sum(same), moved + same.count(False), after
    assert 20 < moved < kept / 3


def test_in_a_hasty_frame_a_label_leaves_a_spot_beside_the_tip_of_another_arrow():
    def frame(other_tip, **motion):
        arrows = (
            Arrow(np.array([0.5, 0.0]), key="a", label="$a$"),
            Arrow(np.array(other_tip), tail=np.array([other_tip[0], 1.0]), key="b", label="$b$", width=1),
        )
        extent = np.array([[[-1.0, -1.0], [1.0, 1.0]]] * 2)
        return layout(Space(arrows, 2, 1.0, extent=extent), (500, 500), FRONT, Look(), **motion)

    before = frame([-0.5, 0.5])
    x, y, width, _ = before.placed[0].box
    just_above = before.projection.unproject(np.array([x + width / 2, y - 1.5]), 0.0)
    after = frame(just_above, previous=before, hasty=True)
    assert after.spots["a"] != before.spots["a"]
    assert frame([-0.4, 0.5], previous=before, hasty=True).spots == before.spots


def test_no_leader_line_is_level_like_a_minus_sign():
    drawings = [layout(scene, COLUMN[0], AUTOMATIC, COLUMN[1]) for scene in random_scenes(24)]
    leaders = [placed.leader.points for drawing in drawings for placed in drawing.placed if placed.leader]
    across, down = np.abs([end - start for start, end in leaders]).T
    assert len(leaders) > 3 and (down > 0.35 * across).all()
