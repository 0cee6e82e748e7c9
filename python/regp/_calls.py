"""Calls into regp.h: its argument types, its errors and its handles."""
from __future__ import annotations

import ctypes
import operator
import os
import weakref
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import library

Floats = NDArray[np.float64]

_ERRORS: dict[int, type[Exception]] = {
    1: ValueError,  # REGP_INVALID_ARGUMENT
    4: ValueError,  # REGP_INVALID_DATA
    6: OSError,  # REGP_IO_ERROR
    7: MemoryError,  # REGP_OUT_OF_MEMORY
}

_LONGEST_MESSAGE = 4096


def floats(numbers: ArrayLike) -> Floats:
    """Numbers in the layout of C, with at least one axis."""
    if np.iscomplexobj(numbers):
        raise ValueError("The numbers must be real, not complex.")
    return np.ascontiguousarray(numbers, dtype=np.float64)


def int32(value: SupportsIndex) -> ctypes.c_int32:
    """Unlike ctypes, it refuses a number that would wrap around."""
    converted = ctypes.c_int32(operator.index(value))
    if converted.value != value:
        raise ValueError(f"{value} is too large.")
    return converted


def call(name: str, *arguments: object) -> None:
    """Calls regp_<name>. An int is an int64_t, and an array is its address."""
    loaded = library()
    status = getattr(loaded, f"regp_{name}")(*map(_to_c, arguments))
    if status != 0:
        message = ctypes.create_string_buffer(_LONGEST_MESSAGE)
        loaded.regp_message(None, message, _to_c(len(message)))
        error = _ERRORS.get(status, RuntimeError)
        raise error(message.value.decode(errors="replace"))


def _to_c(argument: object) -> object:
    if isinstance(argument, Handle):
        return argument.token
    if isinstance(argument, np.ndarray):
        return ctypes.c_void_p(argument.ctypes.data)
    if isinstance(argument, float):
        return ctypes.c_double(argument)
    if isinstance(argument, int):
        if ctypes.c_int64(argument).value != argument:
            raise ValueError(f"{argument} is too large.")
        return ctypes.c_int64(argument)
    return argument


class Handle:
    """Owns a regp_<kind>, which a call makes through its last argument."""

    def __init__(self, kind: str, maker: str, *arguments: object) -> None:
        self._kind = kind
        self._process = os.getpid()
        self._token = ctypes.c_void_p()
        call(maker, *arguments, ctypes.byref(self._token))
        destroy = getattr(library(), f"regp_{kind}_destroy")
        end = weakref.finalize(
            self, _destroy, destroy, self._token, self._process
        )
        end.atexit = False

    @property
    def is_inherited(self) -> bool:
        return self._process != os.getpid()

    @property
    def token(self) -> ctypes.c_void_p:
        if self.is_inherited:
            raise RuntimeError(
                "This object was made before the process forked. Pass it to "
                "the child as a pickle, or make a new one there."
            )
        return self._token

    def get(self, field: int) -> Floats:
        return self._fetch("get", np.float64, int32(field))

    def to_bytes(self) -> bytes:
        return self._fetch("to_bytes", np.uint8).tobytes()

    def predict(self, points: Floats) -> tuple[Floats, Floats]:
        mean = np.empty(len(points))
        sd = np.empty(len(points))
        call(f"{self._kind}_predict", self, points, *points.shape, mean, sd)
        return mean, sd

    def is_only_bound(self, mean: ArrayLike) -> NDArray[np.bool_]:
        answers = np.zeros(np.shape(mean), dtype=np.bool_)
        answer = np.zeros(1, dtype=np.int32)
        for place, value in enumerate(floats(mean).flat):
            call(f"{self._kind}_is_only_bound", self, float(value), answer)
            answers.flat[place] = answer[0]
        return answers

    def _fetch(self, name: str, dtype: type, *first: object) -> NDArray[Any]:
        length = np.zeros(1, dtype=np.int64)
        call(f"{self._kind}_{name}", self, *first, None, 0, length)
        items: NDArray[Any] = np.empty(length[0], dtype=dtype)
        call(f"{self._kind}_{name}", self, *first, items, items.size, length)
        return items


def _destroy(destroy: Any, token: ctypes.c_void_p, process: int) -> None:
    if process == os.getpid():
        destroy(token)
