"""Loads the C library, on first use and once in each process."""
from __future__ import annotations

import ctypes
import os
import threading
from pathlib import Path

_CHOOSER = Path(__file__).parent / "lib" / "libregp_chooser.so"

_CLOSE_ON_EXEC = 1

_lock = threading.Lock()
_library: ctypes.CDLL | None = None

# The build that the loader chose, here or in a process that this forked from.
_chosen: Path | None = None


def library() -> ctypes.CDLL:
    global _library
    with _lock:
        if _library is None:
            _library = _load_best() if _chosen is None else _load_copy(_chosen)
        return _library


def _load_best() -> ctypes.CDLL:
    global _chosen
    loaded = ctypes.CDLL(str(_CHOOSER))
    _chosen = _file_of(loaded)
    return loaded


def _file_of(loaded: ctypes.CDLL) -> Path:
    # The four pointers of a Dl_info, of which the first is the file's name.
    info = (ctypes.c_char_p * 4)()
    ctypes.CDLL(None).dladdr(loaded.regp_version, info)
    return Path(os.fsdecode(info[0] or b""))


def _load_copy(path: Path) -> ctypes.CDLL:
    """A runtime does not survive a fork, but a new copy starts its own."""
    # It stays open, so that no later copy has the same name. Not every build
    # of Python has os.memfd_create, but glibc does.
    libc = ctypes.CDLL(None, use_errno=True)
    descriptor = libc.memfd_create(os.fsencode(path.name), _CLOSE_ON_EXEC)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), "The library could not be copied.")
    with open(descriptor, "wb", closefd=False) as copy:
        copy.write(path.read_bytes())
    return ctypes.CDLL(f"/proc/self/fd/{descriptor}")


def _forget() -> None:
    global _lock, _library
    _lock = threading.Lock()
    _library = None


os.register_at_fork(after_in_child=_forget)
