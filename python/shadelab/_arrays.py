"""Arrays as they come, checked. Only this module and `_mesh` load numpy, and only when needed."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import bad_argument, unexpected

# Rounding may carry a colour this far past 0 or 1.
ROUNDING = 1e-4


def numbers(value: Any, name: str) -> NDArray[Any]:
    """Any array or nested list of finite numbers."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = np.array(array.tolist())
    except (TypeError, ValueError):
        raise bad_argument(name, "expected an array, or lists that are all of one length") from None
    if array.dtype.kind not in "biuf":
        raise unexpected(name, "an array of numbers", value)
    if array.dtype.kind == "f":
        require(np.isfinite(array), array, name, "is not a finite number")
    return array


def require(is_right: NDArray[Any], array: NDArray[Any], name: str, complaint: str) -> None:
    """Names the first element that is not right."""
    if not is_right.all():
        place = np.unravel_index(np.argmin(is_right), array.shape)
        index = ", ".join(str(number) for number in place)
        raise bad_argument(name, f"{array[place]} at [{index}] {complaint}")


def shares(array: NDArray[Any], name: str) -> NDArray[np.float64]:
    """Colours from 0 to 1."""
    floats = array.astype(np.float64)
    is_inside = (floats >= -ROUNDING) & (floats <= 1 + ROUNDING)
    complaint = "is outside 0 to 1; clip the floats, or give integers from 0 to 255"
    require(is_inside, array, name, complaint)
    return floats.clip(0, 1)


def levels(array: NDArray[Any], name: str) -> NDArray[np.uint8]:
    """Colours from 0 to 255."""
    if array.dtype.kind in "bf":
        return np.floor(255 * shares(array, name) + 0.5).astype(np.uint8)
    if array.dtype != np.uint8:
        wide = array.astype(np.float64)
        require((wide >= 0) & (wide <= 255), array, name, "is outside 0 to 255")
    return array.astype(np.uint8)


def rgba(picture: Any, name: str) -> NDArray[np.uint8]:
    """An array or a Pillow image, as height × width × 4."""
    if hasattr(picture, "getbands"):
        picture = _of_pillow(picture)
    array = numbers(picture, name)
    if array.ndim == 2:
        array = array[:, :, np.newaxis]
    if array.ndim != 3 or not 1 <= array.shape[2] <= 4 or array.size == 0:
        expected = "height × width, with 1 to 4 channels last"
        raise bad_argument(name, f"expected {expected}, found the shape {array.shape}")
    given = levels(array, name)
    height, width, channels = given.shape
    pixels = np.full((height, width, 4), 255, np.uint8)
    pixels[:, :, :3] = given[:, :, :3] if channels >= 3 else given[:, :, :1]
    if channels in (2, 4):
        pixels[:, :, 3] = given[:, :, -1]
    return pixels


def _of_pillow(picture: Any) -> Any:
    # Pillow's own conversion would clip these.
    if picture.mode.startswith("I;16"):
        return np.asarray(picture) / 65535
    return picture if picture.mode in ("I", "F") else picture.convert("RGBA")
