"""What is raised and warned, and the checks of plain arguments."""

from __future__ import annotations

import operator
import os
import reprlib
from typing import Any, Union

PathLike = Union[str, "os.PathLike[str]"]


class Error(Exception):
    """Bad input. Where they are known, `file` and `place` say where, and `cause` says what."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        place: str | None = None,
        cause: str | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.place = place
        self.cause = message if cause is None else cause


class ShadelabWarning(UserWarning):
    """Something in a file that is wrong or is not drawn, and did not stop the picture."""


def bad_argument(name: str, cause: str) -> Error:
    return Error(f"{name}: {cause}", None, name, cause)


def unexpected(name: str, expected: str, found: object) -> Error:
    return bad_argument(name, f"expected {expected}, found {reprlib.repr(found)}")


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_of(value: Any, name: str) -> str:
    if not is_path(value):
        raise unexpected(name, "a str or a Path", value)
    return os.fsdecode(value)


def text_of(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise unexpected(name, "a str", value)
    # Lone surrogates, as from a name in a legacy encoding, are no text.
    if any("\ud800" <= letter <= "\udfff" for letter in value):
        raise unexpected(name, "valid Unicode", value)
    return value


def whole_number(value: Any, name: str) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = -1
    if not 0 <= number < 2**32:
        raise unexpected(name, "a whole number, 0 or more", value)
    return number


def number_up_to(most: float, value: Any, name: str) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = -1
    if not 0 <= number <= most:
        raise unexpected(name, f"a number from 0 to {most}", value)
    return number
