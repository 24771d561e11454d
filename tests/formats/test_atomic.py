import errno
import os

import pytest

from equiangular_gui.formats.atomic import replacing

posix = pytest.mark.skipif(os.name != "posix", reason="permissions and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.csv"
    path.write_text("old")
    return path


def test_replaces_only_at_the_end(old):
    with replacing(old) as temporary:
        temporary.write_text("new")
        assert (temporary.suffix, old.read_text()) == (".csv", "old")
    assert old.read_text() == "new"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("error", [KeyboardInterrupt(), ValueError(), OSError(errno.ENOSPC, "No space left")])
def test_a_failure_leaves_the_old_file(old, error):
    with pytest.raises(type(error)) as caught, replacing(old) as temporary:
        temporary.write_text("half")
        raise error
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]
    if isinstance(error, OSError):
        assert (caught.value.errno, caught.value.filename) == (errno.ENOSPC, str(old))


def test_a_missing_folder_is_reported_for_the_target(tmp_path):
    with pytest.raises(FileNotFoundError) as caught, replacing(tmp_path / "no" / "a.csv"):
        pass
    assert caught.value.filename == str(tmp_path / "no" / "a.csv")


def test_refuses_a_read_only_file(old):
    old.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"), replacing(old):
        pass


@posix
def test_follows_a_link_and_keeps_permissions(old):
    old.chmod(0o640)
    link = old.with_name("link.csv")
    link.symlink_to(old)
    with replacing(link) as temporary:
        temporary.write_text("new")
    assert link.is_symlink()
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o640)


@posix
def test_a_new_file_has_the_usual_permissions(old):
    with replacing(old.with_name("new.csv")):
        pass
    assert old.with_name("new.csv").stat().st_mode == old.stat().st_mode
