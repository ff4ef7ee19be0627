"""Pictures."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Union

from . import _native
from ._errors import Error, PathLike, is_path, path_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike, NDArray

ImageLike = Union["Image", PathLike, "ArrayLike"]

EXTENSIONS = (".png", ".ppm", ".pgm", ".tga", ".bmp", ".exr", ".pfm")


class Image:
    """A picture of 8-bit RGBA, which shows itself in a notebook.

    `numpy.asarray(image)` is a copy of height × width × 4 levels, with the top row first.
    """

    _picture: _native.Picture

    def __init__(self, source: ImageLike) -> None:
        """From a path, a Pillow image or an array: grey, RGB or RGBA, as integers from 0 to 255
        or floats from 0 to 1."""
        self._picture = picture_of(source, "source")

    @classmethod
    def _of(cls, picture: _native.Picture) -> Image:
        image = cls.__new__(cls)
        image._picture = picture
        return image

    @property
    def width(self) -> int:
        """In pixels."""
        return self._picture.size()[0]

    @property
    def height(self) -> int:
        """In pixels."""
        return self._picture.size()[1]

    def save(self, path: PathLike) -> None:
        """Writes a PNG, PPM, PGM, TGA, BMP, EXR or PFM, by the extension.

        PPM, PGM and PFM hold no alpha, so they get the picture over black.
        """
        name = path_of(path, "path")
        if os.path.splitext(name)[1].lower() not in ("", *EXTENSIONS):
            cause = f"shadelab writes {', '.join(EXTENSIONS)}"
            raise Error(f"{name}: {cause}", name, None, cause)
        self._picture.save(name)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy as np

        pixels = np.frombuffer(self._picture.rgba(), np.uint8).reshape(self.height, self.width, 4)
        return pixels if dtype is None else pixels.astype(dtype, copy=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Image):
            return NotImplemented
        return self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __getstate__(self) -> tuple[int, int, bytes]:
        return self.width, self.height, bytes(self._picture.rgba())

    def __setstate__(self, state: tuple[int, int, bytes]) -> None:
        self._picture = _native.Picture.from_rgba(*state)

    def __repr__(self) -> str:
        return f"<shadelab.Image {self.width}x{self.height}>"

    def _repr_png_(self) -> bytes:
        return self._picture.png()


def picture_of(source: ImageLike, name: str) -> _native.Picture:
    if isinstance(source, Image):
        return source._picture
    if is_path(source):
        return _native.Picture.open(path_of(source, name))
    from ._arrays import rgba

    pixels = rgba(source, name)
    return _native.Picture.from_rgba(pixels.shape[1], pixels.shape[0], pixels.tobytes())
