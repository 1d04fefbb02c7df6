"""Bytes in and out: size limits, and writes that leave either the old file or the new one."""

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from ignition.common.errors import InputError

PathLike = str | os.PathLike[str]
MEGABYTE = 1_000_000
_READABLE: ContextVar[tuple[Path, ...]] = ContextVar("readable", default=())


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


def read_bytes(path: PathLike, megabytes: int) -> bytes:
    """Read a whole file, unless it is larger than `megabytes`."""
    if not _is_readable(path):
        raise InputError(f"{path}: this is outside the folder that is served. Copy the file into the folder.")
    try:
        with open(path, "rb") as file:
            data = file.read(megabytes * MEGABYTE + 1)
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
            if target.exists():
                _copy_access(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    with suppress(OSError):  # Windows and some network drives cannot sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
