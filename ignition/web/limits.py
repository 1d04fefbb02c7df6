"""The most that the page takes at once. Each job and reader has its own limits too."""

from ignition.common.disk import MEGABYTE
from ignition.common.tables.reading import MOST_MEGABYTES

LARGEST_REQUEST = MOST_MEGABYTES * MEGABYTE + 20_000  # the largest table, and the form around it
MOST_FILES = 50  # in one upload, or ticked in one form
MOST_JOBS = 10  # running or waiting

TOO_LARGE = f"The upload is past the limit of {MOST_MEGABYTES} MB. Add fewer files at once, or check the file."
TOO_MANY = f"That is past the limit of {MOST_FILES} files at once. Choose fewer."
