"""Assertions for pytest and unittest."""

from __future__ import annotations

from ._diagnose import Diagnosis, diagnose
from ._errors import PathLike
from ._image import ImageLike
from ._scene import Scene

__all__ = ["Mismatch", "assert_matches"]

# unittest leaves this module out of its tracebacks.
__unittest = True


class Mismatch(AssertionError):
    """A picture is not the scene's. Its message is the text of its `diagnosis`."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        super().__init__(diagnosis)
        self.diagnosis = diagnosis


def assert_matches(theirs: ImageLike, scene: Scene | PathLike, *, exact: bool = False) -> None:
    """Raises `Mismatch` unless `theirs` is a right picture of `scene`.

    It may differ in the conventions that the scene leaves free, unless `exact` is given.
    """
    __tracebackhide__ = True
    found = diagnose(scene, theirs)
    if not found.is_right or (exact and found.verdict != "same"):
        raise Mismatch(found)
