import importlib.util
import shutil
import subprocess
from pathlib import Path

import pytest

from equiangular_gui import __version__

PACKAGING = Path(__file__).parent.parent / "packaging"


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
