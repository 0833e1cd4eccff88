"""Where the compiled kernel is kept between runs."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

_KERNEL = Path(__file__).parent / "kernel"


@cache
def cache_folder() -> Path | None:
    """A writable folder outside the install, or None if there is none.

    It is named after all of the kernel's source, because numba only notices a change in the file of
    the function that it caches, and not in the files of the functions that this one calls.
    """
    digest = hashlib.sha256(f"{_KERNEL} {sys.version} {version('numba')}".encode())
    for source in sorted(_KERNEL.glob("*.py")):
        digest.update(source.read_bytes())
    default = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "vrpcoop"  # noqa: PTH111
    folder = Path(os.environ.get("VRPCOOP_CACHE_DIR") or default) / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def needs_compiling() -> bool:
    folder = cache_folder()
    return folder is None or not any(folder.rglob("*iterate*.nbc"))
