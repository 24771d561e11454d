import ctypes
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from equiangular_gui import __version__
from equiangular_gui.ui import launch

PACKAGING = Path(__file__).parents[2] / "packaging"


@pytest.fixture
def start():
    spec = importlib.util.spec_from_file_location("start", PACKAGING / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_the_desktop_files_pass_their_validators(need, tmp_path):
    for tool in ("desktop-file-validate", "appstreamcli", "update-mime-database"):
        need(tool)
    (metainfo,) = PACKAGING.glob("*.metainfo.xml")
    assert f'version="{__version__}"' in metainfo.read_text()
    assert not subprocess.run(
        ["desktop-file-validate", PACKAGING / "equiangular-gui.desktop"], check=True, capture_output=True
    ).stdout
    subprocess.run(["appstreamcli", "validate", "--no-net", metainfo], check=True)
    (tmp_path / "packages").mkdir()
    shutil.copy(PACKAGING / "equiangular-gui.mime.xml", tmp_path / "packages")
    subprocess.run(["update-mime-database", tmp_path], check=True, capture_output=True)
    assert "application/x-equiangular+json:*.equiangular" in (tmp_path / "globs").read_text()


def test_a_missing_library_is_found_and_without_rights_the_command_is_printed(start, monkeypatch, capsys):
    monkeypatch.setattr(start, "_loads", lambda library: "cursor" not in library)
    monkeypatch.setattr(start, "_succeeds", lambda *command: command[0] != "sudo")
    monkeypatch.setattr(start.shutil, "which", lambda tool: tool != "Xvfb")
    monkeypatch.setattr(start.os, "geteuid", lambda: 1000, raising=False)
    with pytest.raises(SystemExit):
        start.install_packages(start.missing_packages(testing=True))
    assert "sudo apt-get install -y --no-install-recommends libxcb-cursor0 xvfb" in capsys.readouterr().err


def test_the_link_to_the_checkout_can_be_read_in_any_locale(start, monkeypatch, tmp_path):
    root = tmp_path / os.fsdecode("Übung".encode())
    site = root / ".venv/lib/python3/site-packages"
    site.mkdir(parents=True)
    (site / "_editable_impl_equiangular_gui.pth").write_bytes(os.fsencode(root))
    (root / "in_the_checkout.py").touch()
    monkeypatch.setattr(start, "ROOT", root)
    monkeypatch.setattr(start, "ENVIRONMENT", root / ".venv")
    start.link_checkout()
    code = "import site, sys; site.addsitedir(sys.argv[1]); import in_the_checkout"
    subprocess.run([sys.executable, "-c", code, site], env=os.environ | {"LC_ALL": "C"}, check=True)


def test_without_standard_error_windows_shows_a_box(monkeypatch):
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda window, text, title, style: shown.append(text))
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
        patch.setattr(os, "_exit", sys.exit)
        for name, value in {"platform": "win32", "stderr": None, "excepthook": None}.items():
            patch.setattr(sys, name, value)
        for fail in (lambda: launch.give_up("Qt is missing."), lambda: launch.main(["--colour"])):
            with pytest.raises(SystemExit):
                fail()
    assert "Qt is missing." in shown[0]
    assert "--colour" in shown[1]


@pytest.mark.parametrize(("allowed", "threads"), [(1, "1"), (4, "3"), (64, "8")])
def test_the_window_spares_one_of_the_cores_that_it_may_use(monkeypatch, allowed, threads):
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(allowed), raising=False)
    assert launch.threads_for_the_window() == {"OMP_NUM_THREADS": threads, "QT_NO_GUI_THREADPOOL": "1"}


def test_declaring_the_constructions_imports_no_heavy_library():
    code = "import sys, equiangular_gui.constructions; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    assert not {"flint", "scipy", "sympy", "mpmath", "matplotlib"} & set(imported.split())


def test_the_window_starts_without_the_libraries_for_opengl():
    code = "import sys, equiangular_gui.ui.application; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "PySide6.QtWidgets" in loaded.split() and not {"pyqtgraph", "OpenGL"} & set(loaded.split())
