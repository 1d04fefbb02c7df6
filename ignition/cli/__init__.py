"""The commands. Each imports what it needs when it runs, so that all start quickly."""

import gc
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and its threads only slow them
gc.set_threshold(100_000)  # importing makes many objects and no garbage
