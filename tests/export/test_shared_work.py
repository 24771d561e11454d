import os
import pickle
import sys
import time
from collections import Counter
from concurrent.futures import wait
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from equiangular_gui import process_pool
from equiangular_gui.document.document import Document
from equiangular_gui.document.entries import from_cells
from equiangular_gui.document.evaluation import evaluate
from equiangular_gui.document.lessons import Lesson, Slide
from equiangular_gui.document.storage import shipped_lessons
from equiangular_gui.document.style import Style
from equiangular_gui.export import shared_work
from equiangular_gui.export.animation import painting
from equiangular_gui.export.animation.animation import Animation, pages
from equiangular_gui.export.backends.matplotlib_backend import pixels
from equiangular_gui.export.shared_work import SharedWork
from equiangular_gui.export.sheets import write_worksheet
from equiangular_gui.export.sheets.exercises import Exercises
from equiangular_gui.export.web import frames, grid, write_page
from equiangular_gui.jobs import caching

HERE = os.getpid()


@pytest.fixture
def with_a_worker(monkeypatch, pytestconfig):
    """All work is shared with one worker, which is ready at once. Gives the processes that were started."""
    started, start, expect, aside = [], process_pool._start, SharedWork.expect, SharedWork.aside

    def expect_much(work, seconds):
        expect(work, 60)
        wait(work._loading)

    def aside_and_wait(work, errand):
        outcome = aside(work, errand)
        wait(work._errands)
        return outcome

    monkeypatch.syspath_prepend(pytestconfig.rootpath)  # so that a worker can import this file
    monkeypatch.setattr(process_pool, "_start", lambda: started.append(start()) or started[-1])
    monkeypatch.setattr(shared_work, "cores", lambda: 2)
    monkeypatch.setattr(SharedWork, "expect", expect_much)
    monkeypatch.setattr(SharedWork, "aside", aside_and_wait)
    return started


def doubled(part):
    """With the process that did it. This one dawdles, so that the workers get their turn."""
    number, parent, mishap = part
    if os.getpid() == parent:
        time.sleep(0.01)
    elif mishap == "dies":
        os._exit(1)
    if mishap == "refused":
        raise ValueError(f"not {number}")
    return 2 * number, os.getpid()


def loaded(module):
    return module in sys.modules


def parts(count, mishap=""):
    return [(number, HERE, mishap) for number in range(count)]


def test_parts_come_in_order_from_several_processes(with_a_worker):
    with SharedWork(doubled) as work:
        work.expect(60)
        numbers, processes = zip(*work.map(parts(20)), strict=True)
    assert numbers == tuple(range(0, 40, 2)) and len(set(processes)) == 2
    assert all(process.returncode is not None for process in with_a_worker)


def test_the_part_of_a_worker_that_dies_is_made_here(with_a_worker):
    with SharedWork(doubled) as work:
        work.expect(60)
        assert list(work.map(parts(6, "dies"))) == [(2 * number, HERE) for number in range(6)]
        assert with_a_worker[0].wait() == 1


def test_an_error_reaches_the_caller_and_ends_the_workers(with_a_worker):
    with pytest.raises(ValueError, match="not 0"), SharedWork(doubled) as work:
        work.expect(60)
        list(work.map([(0, HERE, "refused"), *parts(3)]))
    assert with_a_worker[0].returncode is not None


def test_a_part_that_stays_here_is_never_sent(with_a_worker):
    with SharedWork(doubled) as work:
        work.expect(60)
        processes = [process for _, process in work.map(parts(12), stays_here=lambda part: part[0] % 2 == 0)]
    assert set(processes[::2]) == {HERE} != set(processes[1::2])


@pytest.mark.parametrize(("mishap", "done_here"), [("", False), ("dies", True)])
def test_an_errand_is_done_by_a_worker_or_else_here(with_a_worker, mishap, done_here):
    with SharedWork(doubled) as work:
        work.expect(60)
        number, process = work.aside(partial(doubled, (4, HERE, mishap)))()
    assert (number, process == HERE) == (8, done_here)


def test_a_worker_draws_an_exact_lesson_without_sympy(with_a_worker, tmp_path, monkeypatch):
    document = Document(matrix=from_cells("1 1; 0 1"), style=Style(exact=True))
    found, finish = [], SharedWork.__exit__

    def ask_and_finish(work, *error):
        found.extend(
            work._pool.submit(loaded, name).result() for name in ("matplotlib", "fontTools", "sympy")
        )
        finish(work, *error)

    monkeypatch.setattr(SharedWork, "__exit__", ask_and_finish)
    monkeypatch.setattr(grid, "SPACINGS", (30, 10))
    write_page(tmp_path / "page.html", Lesson("L", (Slide(document),)), lambda done, total: None)
    assert found == [True, True, False]


@pytest.mark.parametrize(("cores", "seconds"), [(1, 60), (8, 0.5)])
def test_one_core_or_little_work_starts_no_process(monkeypatch, cores, seconds):
    monkeypatch.setattr(shared_work, "cores", lambda: cores)
    monkeypatch.setattr(shared_work, "ProcessPool", lambda count: pytest.fail("started"))
    with SharedWork(doubled) as work:
        work.expect(seconds)
        assert [number for number, _ in work.map(parts(3))] == [0, 2, 4]


def test_a_page_is_the_same_whichever_process_draws_it(tmp_path, monkeypatch, request):
    chart = Document().viewing("gram")
    lesson = Lesson("L", (Slide(Document()), Slide(replace(Document(), step=3), answer="A"), Slide(chart)))
    drawn_here, result_of = [], frames.result_of
    monkeypatch.setattr(frames, "result_of", lambda problem: drawn_here.append(problem) or result_of(problem))
    monkeypatch.setattr(grid, "SPACINGS", (30,))
    monkeypatch.setattr(grid, "PICTURES_A_STEP", 1)
    monkeypatch.setattr(grid, "_ORDER_SECONDS", 0)

    def export():
        drawn_here.clear()
        write_page(tmp_path / "page.html", lesson, lambda done, total: None)
        return (tmp_path / "page.html").read_bytes(), len(drawn_here)

    monkeypatch.setattr(shared_work, "cores", lambda: 1)
    alone, solved = export()
    assert solved == 5  # 30°, 60°, 90°, the simplex and the motion: each once for all three slides
    request.getfixturevalue("with_a_worker")
    shared, solved = export()
    assert shared == alone and solved < 5


def test_every_built_in_slide_can_be_sent_to_a_worker():
    """What cannot be sent is made here without a word, so only the lost speed would tell."""
    for lesson in shipped_lessons():
        for slide in lesson.slides:
            entries = slide.document.entries
            values = entries.values if entries else None  # from now on it holds a weak reference
            arrived = pickle.loads(pickle.dumps(slide)).document.entries
            assert entries is None or (
                np.array_equal(arrived.values, values) and arrived.typed == entries.typed
            )
            assert entries is None or not arrived.block.flags.writeable


def test_no_part_of_a_page_with_typed_entries_fails_in_a_worker(with_a_worker, monkeypatch, tmp_path):
    sent, submit = [], process_pool.ProcessPool.submit
    monkeypatch.setattr(
        process_pool.ProcessPool, "submit", lambda *arguments: sent.append(submit(*arguments)) or sent[-1]
    )
    monkeypatch.setattr(grid, "SPACINGS", (30,))
    monkeypatch.setattr(grid, "PICTURES_A_STEP", 1)
    monkeypatch.setattr(grid, "_ORDER_SECONDS", 0)
    write_page(tmp_path / "page.html", Document(matrix=from_cells("1/2 1; 0 1")), lambda done, total: None)
    assert len(sent) > 1 and [future.exception() for future in sent] == [None] * len(sent)


@pytest.fixture
def made_here(monkeypatch):
    """The function of each part that this process makes."""
    made = []

    class Counted:
        def __call__(self, make, part):
            made.append(getattr(make, "func", make).__name__)
            return caching(make, part)

        def __reduce__(self):  # a worker gets the real one
            return partial, (caching,)

    monkeypatch.setattr(shared_work, "caching", Counted())
    return made


def test_a_worksheet_is_the_same_whichever_process_works_it(tmp_path, monkeypatch, request, made_here):
    def export():
        made_here.clear()
        write_worksheet(tmp_path / "a.pdf", Exercises(2, 2, count=5, key="worked"))
        return (tmp_path / "a.pdf").read_bytes(), Counter(made_here)

    monkeypatch.setattr(shared_work, "cores", lambda: 1)
    alone, all_parts = export()
    request.getfixturevalue("with_a_worker")
    shared, own_parts = export()
    assert shared == alone and len(all_parts) == 2
    assert all(own_parts[name] < count for name, count in all_parts.items())


@pytest.mark.parametrize(("room", "paintings"), [(10**9, 6), (0, 10)])
def test_the_way_back_of_a_sweep_is_not_painted_again_if_there_is_room(
    monkeypatch, made_here, room, paintings
):
    monkeypatch.setattr(painting, "MOST_KEPT_BYTES", room)
    sweep = [
        page for page, _ in pages(Document(), evaluate(Document()), Animation("angle", 0.5), lambda *_: None)
    ]
    with SharedWork(painting.paint) as work:
        images = list(painting.painted(sweep, 30, work))
    assert len(images) == 10 and len(made_here) == paintings
    assert all(
        np.array_equal(rgb, pixels(page, 30)[..., :3]) for rgb, page in zip(images, sweep, strict=True)
    )


def test_a_worker_paints_the_same_frames(with_a_worker, made_here):
    orbit = [
        page for page, _ in pages(Document(), evaluate(Document()), Animation("orbit", 0.2), lambda *_: None)
    ]
    with SharedWork(painting.paint) as work:
        work.expect(60)
        images = list(painting.painted(orbit, 30, work))
    assert len(made_here) < len(orbit)
    assert all(
        np.array_equal(rgb, pixels(page, 30)[..., :3]) for rgb, page in zip(images, orbit, strict=True)
    )
