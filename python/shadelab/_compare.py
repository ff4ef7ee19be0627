"""Comparing two pictures."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass

from . import _native
from ._errors import is_path, number_up_to, path_of, whole_number
from ._image import ImageLike, picture_of


@dataclass(frozen=True)
class Comparison:
    """The figures of `shadelab diff`. It is true if it has `passed`."""

    passed: bool
    differing_pixels: int
    differing_share: float
    max_error: int
    rmse: float
    psnr: float

    def __bool__(self) -> bool:
        return self.passed


def compare(
    a: ImageLike, b: ImageLike, tolerance: float = 2, allow: float = 0.001, slack: int = 0
) -> Comparison:
    """Passes if at most the share `allow` of the pixels differ by more than `tolerance` levels.

    With a `slack`, a pixel may find its match that many pixels away. Two files are compared at
    the precision that they have, and anything else in 8 bits.
    """
    limits = (
        number_up_to(255, tolerance, "tolerance"),
        number_up_to(1, allow, "allow"),
        whole_number(slack, "slack"),
    )
    if is_path(a) and is_path(b):
        text = _native.compare_files(path_of(a, "a"), path_of(b, "b"), limits)
    else:
        text = picture_of(a, "a").compare(picture_of(b, "b"), limits)
    figures = json.loads(text)
    return Comparison(
        passed=figures["passed"],
        differing_pixels=figures["differing_pixels"],
        differing_share=figures["differing_share"],
        max_error=figures["max_error"],
        rmse=figures["rmse"],
        psnr=math.inf if figures["psnr"] is None else figures["psnr"],
    )
