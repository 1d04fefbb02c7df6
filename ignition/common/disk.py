"""Bytes in and out: size limits, and writes that leave either the old file or the new one."""

import os
import re
import shutil
import stat
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from ignition.common.errors import InputError

PathLike = str | os.PathLike[str]
MEGABYTE = 1_000_000
_READABLE: ContextVar[tuple[Path, ...]] = ContextVar("readable", default=())
_WINDOWS = os.name == "nt"
_PATIENCE = 5.0  # seconds to wait for another program to let go of a file
_STALE = 60  # seconds after which a draft is taken to have lost its writer
_T = TypeVar("_T")


class HeldFileError(InputError):
    """Windows kept refusing a file, as it does while another program has it open. The file is as it was."""


def _patiently(path: PathLike, action: Callable[[], _T]) -> _T:
    """Do something to a file. Windows refuses while another program has it open, so there keep trying for a while."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            return action()
        except PermissionError:
            if not _WINDOWS or os.path.isdir(path):
                raise
        if time.monotonic() >= deadline:
            raise HeldFileError(
                f"{path}: access is denied, and nothing was changed. A spreadsheet or another program may hold the "
                "file. Close it there and try again, or check that you may use the file."
            )
        time.sleep(0.02)


def is_inside(path: PathLike, folder: PathLike) -> bool:
    """Whether a path, with its links followed, leads into a folder."""
    return "\0" not in str(path) and Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


@contextmanager
def reading_only_from(*folders: Path) -> Iterator[None]:
    """Refuse, on this thread, to read any file that lies outside these folders."""
    before = _READABLE.set(folders)
    try:
        yield
    finally:
        _READABLE.reset(before)


def _is_readable(path: PathLike) -> bool:
    folders = _READABLE.get()
    return not folders or any(is_inside(path, folder) for folder in folders)


def _first_bytes(path: PathLike, count: int) -> bytes:
    with open(path, "rb") as file:
        return file.read(count)


def read_bytes(path: PathLike, megabytes: int) -> bytes:
    """Read a whole file, unless it is larger than `megabytes`."""
    if not _is_readable(path):
        raise InputError(f"{path}: this is outside the folder that is served. Copy the file into the folder.")
    try:
        data = _patiently(path, lambda: _first_bytes(path, megabytes * MEGABYTE + 1))
    except HeldFileError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path}: it cannot be read ({reason}). Name a file that you may read.") from None
    if len(data) > megabytes * MEGABYTE:
        raise InputError(f"{path}: the file is past the limit of {megabytes} MB. Check that it is the right one.")
    return data


def check_output(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Refuse, before any work is done, an output that could not be written or that would replace an input."""
    with writing(path):
        target = Path(path).resolve()
        if not target.parent.is_dir():
            raise InputError(f"{path}: the folder {Path(path).parent} does not exist. Create it, or name another.")
        if target.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file.")
        if target.exists() and any(os.path.exists(source) and target.samefile(source) for source in inputs):
            raise InputError(f"{path}: this is one of the inputs, and would be lost. Name another file.")
        for place in (target.parent, target) if target.is_file() else (target.parent,):
            if not os.access(place, os.W_OK) or not place.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
                raise InputError(f"{path}: {place.name} is read-only. Make it writable, or name another place.")


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Turn the system's refusal into a message."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: it could not be written ({error.strerror or error}), and nothing was changed. Check that the "
            "disk has room, that you may write there, and that no other program holds the file."
        ) from None


def _copy_access(old: Path, new: Path) -> None:
    """Let the same people use the new file: its group, its mode and access list, and its owner if we may set that."""
    status = old.stat()
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(new, owner, group)
    shutil.copystat(old, new)
    os.utime(new)


def _put_in_place(draft: Path, target: Path) -> None:
    if target.exists():
        _copy_access(target, draft)
    os.replace(draft, target)


def _clear_stale_drafts(target: Path) -> None:
    """Delete the drafts of a file just written that killed writers left. Their age is by the disk's own clock."""
    pattern = re.compile(rf"\.{re.escape(target.name[:80])}\.[0-9a-f]{{8}}\.tmp")
    now = target.stat().st_mtime
    for name in filter(pattern.fullmatch, os.listdir(target.parent)):
        draft = target.with_name(name)
        with suppress(OSError):
            if now - draft.lstat().st_mtime > _STALE:
                draft.unlink()


def write_whole(path: PathLike, data: bytes) -> None:
    """Put `data` on disk under `path`. After a kill or a full disk the file is either as it was or complete."""
    if os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):  # a device or a pipe
        with writing(path):
            Path(path).write_bytes(data)
        return
    check_output(path)
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.tmp")
    with writing(path):
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            _patiently(path, lambda: _put_in_place(draft, target))
        finally:
            with suppress(OSError):
                draft.unlink()
    with suppress(OSError):
        _clear_stale_drafts(target)
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
