"""Thermal and electrical ignition safety and reliability: physics and go/no-go test statistics side by side.

The public API is listed in `__init__.pyi`. Each name loads when first used, so that the commands start quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
