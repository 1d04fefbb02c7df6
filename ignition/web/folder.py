"""The folder that is served: which of its files the page sees, and how one is added."""

import hashlib
import os
import re
from contextlib import AbstractContextManager
from itertools import count
from pathlib import Path
from threading import Lock

from flask import abort

from ignition.common.disk import is_inside, read_bytes, reading_only_from, write_whole, writing
from ignition.common.errors import InputError
from ignition.common.tables.reading import MOST_MEGABYTES
from ignition.measurement.materials.record import BUNDLED

CASE = ".toml"
SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".log", ".xlsx", ".xlsm", CASE)
_PLAIN_NAME = re.compile(r"[^./\\:\x00-\x1f\ud800-\udfff][^/\\:\x00-\x1f\ud800-\udfff]*")
_LONGEST_NAME = 200  # bytes


def is_case(path: Path) -> bool:
    """Tell whether a file is named as a case, and not as a table."""
    return path.suffix.lower() == CASE


def stamp(path: Path) -> tuple[int, str] | None:
    """Return a value that changes whenever a file does, or None if it cannot be read."""
    try:
        checksum = hashlib.sha256(read_bytes(path, MOST_MEGABYTES)).hexdigest()
        return path.stat().st_mtime_ns, checksum
    except (InputError, OSError):
        return None


class Folder:
    """The tables and cases that lie directly in `root`. Hidden files, and links that lead out, are not seen."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._adding = Lock()

    def confining(self) -> AbstractContextManager[None]:
        """Keep all reading to this folder and the bundled materials, whatever files a case names."""
        return reading_only_from(self.root, BUNDLED)

    def holds(self, name: str) -> bool:
        """Tell whether the folder has a table or case of this name."""
        path = self.root / name
        named_well = _PLAIN_NAME.fullmatch(name) and path.suffix.lower() in SUFFIXES
        return bool(named_well) and is_inside(path, self.root) and os.path.isfile(path)

    def files(self) -> list[Path]:
        """List every table and case, by name."""
        return [self.root / name for name in sorted(os.listdir(self.root), key=str.casefold) if self.holds(name)]

    def file(self, name: str) -> Path:
        """Find the table or case of this name, or refuse the request."""
        if not self.holds(name):
            abort(404, f'The folder has no file named "{name[:80]}". Choose one from the list.')
        return self.root / name

    def place_for(self, name: str) -> Path:
        """Return where a new file of this name would go, or refuse the name."""
        if not _PLAIN_NAME.fullmatch(name) or len(name.encode()) > _LONGEST_NAME:
            raise InputError(
                f'"{name[:80]}" cannot name a file here. Give a short name, such as lot-7, with no slash or colon '
                "and no dot at its start."
            )
        if Path(name).suffix.lower() not in SUFFIXES:
            raise InputError(f'"{name}" is not a kind of file that is read. Save it as one of: {", ".join(SUFFIXES)}.')
        return self.root / name

    def add(self, name: str, data: bytes) -> Path:
        """Keep a file. If another has its name, it gets a number: nothing is overwritten."""
        wanted = path = self.place_for(name)
        numbers = count(2)
        with self._adding, writing(wanted):
            while os.path.lexists(path):
                same_size = self.holds(path.name) and path.stat().st_size == len(data)
                if same_size and path.read_bytes() == data:
                    return path
                path = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
            write_whole(path, data)
        return path
