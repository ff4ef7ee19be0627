"""Scenes."""

from __future__ import annotations

import json
import os
import sys
import warnings
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import PathLike, ShadelabWarning, path_of, text_of, unexpected, whole_number
from ._image import Image

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

BufferName = Literal["color", "depth", "normal", "position", "face"]


class Scene:
    """Meshes, materials, lights, a camera and every other setting of one picture.

    `scene[key] = value` changes a key of the scene file, and loads nothing again. Reading a key
    gives the value in force, and `del scene[key]` brings its default back. A pickle holds the
    scene's files too.
    """

    _scene: _native.Scene
    _name: str
    _warned: set[str]
    # With the scene and the process that it is for.
    _diagnoser: tuple[_native.Scene, int, _native.Diagnoser] | None

    def __init__(self, input: PathLike) -> None:
        """Loads a mesh file, a scene file, `builtin:NAME` or `lesson:NAME`."""
        name = path_of(input, "input")
        self._adopt(_native.Scene.open(name), name, set())

    @classmethod
    def from_toml(cls, text: str, folder: PathLike = ".") -> Scene:
        """From the text of a scene file. Its paths are relative to `folder`."""
        scene = _native.Scene.from_toml(text_of(text, "text"), path_of(folder, "folder"))
        return cls.__new__(cls)._adopt(scene, "from TOML", set())

    @classmethod
    def from_arrays(
        cls,
        positions: ArrayLike,
        faces: ArrayLike,
        normals: ArrayLike | None = None,
        uvs: ArrayLike | None = None,
        colors: ArrayLike | None = None,
    ) -> Scene:
        """One mesh, framed and lit as a mesh file would be.

        Each of `faces` lists three or more indices from 0, counter-clockwise. The others have a
        row for each vertex. `colors` are RGB or RGBA: sRGB levels from 0 to 255, or linear floats
        from 0 to 1.
        """
        from ._mesh import ply

        contents = ply(positions, faces, normals, uvs, colors)
        scene = _native.Scene.from_mesh_file("from_arrays.ply", contents)
        return cls.__new__(cls)._adopt(scene, "from arrays", set())

    def __getitem__(self, key: str) -> Any:
        return json.loads(self._scene.get(text_of(key, "key")))

    def __setitem__(self, key: str, value: object) -> None:
        key = text_of(key, "key")
        if value is None:
            self._scene = self._scene.without(key)
        elif isinstance(value, str):
            self._scene = self._scene.with_text(key, text_of(value, key))
        else:
            self._scene = self._scene.with_json(key, _as_json(value, key))

    def __delitem__(self, key: str) -> None:
        self[key] = None

    def render(self) -> Image:
        """The scene's picture, or its figure if it has panels."""
        picture = self._scene.render()
        self._warn()
        return Image._of(picture)

    def buffer(self, name: BufferName) -> NDArray[Any]:
        """Numbers for each pixel, top row first, as float32.

        "color" is linear RGBA, with no clamp and no transfer. The others are 0 where nothing is
        drawn: "depth" is along the view, "normal" and "position" are in world space, and "face"
        is an int32 that counts from 1.
        """
        import numpy as np

        numbers = np.asarray(self._scene.buffer(text_of(name, "name")))
        self._warn()
        return numbers.astype(np.int32) if name == "face" else numbers

    def probe(self, x: int, y: int) -> dict[str, Any]:
        """Why a pixel has its colour, as `shadelab probe --json` says. (0, 0) is the top left."""
        return self._parsed(self._scene.probe(whole_number(x, "x"), whole_number(y, "y")))

    def info(self) -> dict[str, Any]:
        """What the meshes hold and what will shade badly, as `shadelab info --json` says."""
        return self._parsed(self._scene.info())

    def to_toml(self) -> str:
        """The text of a scene file that gives the same picture."""
        return self._scene.to_toml()

    def save(self, path: PathLike) -> None:
        """Writes a scene file. It names its meshes and textures, and does not hold them."""
        self._scene.save(path_of(path, "path"))

    def copy(self) -> Scene:
        """A scene that can be changed apart from this one. It shares the loaded files."""
        return type(self).__new__(type(self))._adopt(self._scene, self._name, self._warned)

    def __copy__(self) -> Scene:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Scene:
        return self.copy()

    def __getstate__(self) -> tuple[bytes, str, list[str]]:
        return self._scene.pack(), self._name, sorted(self._warned)

    def __setstate__(self, state: tuple[bytes, str, list[str]]) -> None:
        packed, name, warned = state
        self._adopt(_native.Scene.unpack(packed), name, set(warned))

    def __repr__(self) -> str:
        width, height = self["render.size"]
        return f"<shadelab.Scene {self._name!r}, {width}x{height}, {self['shading']} shading>"

    def _adopt(self, scene: _native.Scene, name: str, warned: set[str]) -> Scene:
        self._scene = scene
        self._name = name
        self._warned = warned
        self._diagnoser = None
        self._warn()
        return self

    def _parsed(self, text: str) -> dict[str, Any]:
        self._warn()
        result: dict[str, Any] = json.loads(text)
        return result

    def _kept_diagnoser(self) -> _native.Diagnoser:
        """What it has drawn for one picture serves the next, until the scene changes."""
        owner = (self._scene, os.getpid())
        kept = self._diagnoser
        if kept is None or kept[:2] != owner:
            kept = self._diagnoser = (*owner, _native.Diagnoser(owner[0]))
            self._warn()
        return kept[2]

    def _warn(self) -> None:
        for warning in self._scene.warnings():
            if warning not in self._warned:
                warnings.warn(warning, ShadelabWarning, stacklevel=_depth_of_caller())
                self._warned.add(warning)


def _depth_of_caller() -> int:
    """The `stacklevel` that puts a warning on the user's line."""
    frame = sys._getframe(1)
    depth = 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        depth += 1
    return depth


def _as_json(value: object, key: str) -> str:
    def plain(item: Any) -> Any:
        # A path, or else an array or a number of numpy's.
        return os.fsdecode(item) if isinstance(item, os.PathLike) else item.tolist()

    try:
        return json.dumps(value, default=plain, allow_nan=False)
    except (AttributeError, TypeError, ValueError, RecursionError):
        raise unexpected(key, "finite numbers, text, or lists and dicts of them", value) from None
