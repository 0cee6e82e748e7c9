"""Lets the library ask a Python function whether it admits a point."""
from __future__ import annotations

import ctypes
from collections.abc import Callable, Generator
from typing import Any

from ._calls import floats
from ._variables import Space

# A regp_admits, less the two last arguments, which C lets it ignore.
_Callback = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(ctypes.c_double))

_END_THE_CALL = -1


class Admits:
    """Holds the function's exception until the library has returned.

    Ctrl+C is raised on entering a function, before any try block, and ctypes
    would swallow it. A generator is resumed within its try block.
    """

    def __init__(self, function: Callable[[Any], bool], space: Space) -> None:
        self.function = function
        self.errors: list[BaseException] = []
        answers = _answer(function, space, self.errors)
        next(answers)
        self.pointer = _Callback(answers.send)


def _answer(
    function: Callable[[Any], bool], space: Space, errors: list[BaseException]
) -> Generator[int, Any, None]:
    answer = 0
    while True:
        try:
            while True:
                numbers = yield answer
                point = space.decode(floats(numbers[:len(space)]))
                answer = int(bool(function(point)))
        except GeneratorExit:
            return
        except BaseException as error:
            errors.append(error)
            answer = _END_THE_CALL
