import errno
import os
import threading
import time

import pytest

from ignition.common import disk
from ignition.common.errors import InputError


def refusing(action, times):
    """`action`, refused at first as Windows refuses a file that is open elsewhere."""
    refusals = iter(range(times))

    def attempt(*arguments):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return action(*arguments)

    return attempt


@pytest.fixture
def log(write, monkeypatch):
    monkeypatch.setattr(disk, "_WINDOWS", True)
    return write("log.csv", "old")


def test_a_file_held_for_a_moment_is_waited_for(log, monkeypatch):
    monkeypatch.setattr(os, "replace", refusing(os.replace, 3))
    disk.write_whole(log, b"new")
    monkeypatch.setattr(disk, "open", refusing(open, 3), raising=False)
    assert disk.read_bytes(log, 1) == b"new"


def test_a_real_reader_is_waited_for(log):
    threading.Timer(0.3, log.open("rb").close).start()
    disk.write_whole(log, b"new")
    assert log.read_bytes() == b"new"


def test_a_file_that_stays_held_is_left_as_it_was(log, monkeypatch):
    monkeypatch.setattr(disk, "_PATIENCE", 0.05)
    monkeypatch.setattr(os, "replace", refusing(os.replace, 1000))
    with pytest.raises(disk.HeldFileError, match="spreadsheet"):
        disk.write_whole(log, b"new")
    assert (log.read_bytes(), os.listdir(log.parent)) == (b"old", ["log.csv"])
    monkeypatch.setattr(disk, "open", refusing(open, 1000), raising=False)
    with pytest.raises(disk.HeldFileError, match="spreadsheet"):
        disk.read_bytes(log, 1)


def test_other_refusals_are_final(log, monkeypatch):
    monkeypatch.setattr(disk, "open", refusing(open, 1), raising=False)
    with pytest.raises(InputError, match="cannot be read"):
        disk.read_bytes(log.parent, 1)
    monkeypatch.setattr(disk, "_WINDOWS", False)
    monkeypatch.setattr(os, "replace", refusing(os.replace, 1))
    with pytest.raises(InputError, match="could not be written"):
        disk.write_whole(log, b"new")


def test_a_write_clears_only_its_own_stale_drafts(log, write):
    others = [".log.csv.notes.tmp", ".logxcsv.0123abcd.tmp", ".log.csv.0123abcd.tmp.bak", ".log.csv.lock"]
    for name in [".log.csv.0123abcd.tmp", *others]:
        os.utime(write(name, ""), (time.time() - 600,) * 2)
    fresh = write(".log.csv.89abcdef.tmp", "")
    disk.write_whole(log, b"new")
    assert set(os.listdir(log.parent)) == {log.name, fresh.name, *others}
