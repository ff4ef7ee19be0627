"""A mesh of arrays, as a binary PLY file. It is then read, warned of and pickled like any other."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import levels, numbers, require, shares
from ._errors import bad_argument

PLY_TYPES = {"float64": "double", "float32": "float", "uint8": "uchar"}


def ply(positions: Any, faces: Any, normals: Any, uvs: Any, colors: Any) -> bytes:
    points = _rows(positions, "positions", (3,))
    count = len(points)
    columns = dict(zip("xyz", points.astype(np.float64).T))
    if normals is not None:
        given = _rows(normals, "normals", (3,), count)
        columns.update(zip(("nx", "ny", "nz"), given.astype(np.float64).T))
    if uvs is not None:
        columns.update(zip("st", _rows(uvs, "uvs", (2,), count).astype(np.float64).T))
    if colors is not None:
        given = _colors(_rows(colors, "colors", (3, 4), count))
        columns.update(zip(("red", "green", "blue", "alpha"), given.T))

    vertices = np.empty(count, [(name, it.dtype.newbyteorder("<")) for name, it in columns.items()])
    for name, column in columns.items():
        vertices[name] = column
    face_count, face_lists = _faces(faces, count)
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {count}",
        *(f"property {PLY_TYPES[it.dtype.name]} {name}" for name, it in columns.items()),
        f"element face {face_count}",
        "property list uint uint vertex_indices",
        "end_header\n",
    ]
    return b"".join(["\n".join(header).encode(), vertices.tobytes(), face_lists.tobytes()])


def _rows(value: Any, name: str, widths: tuple[int, ...], count: int | None = None) -> NDArray[Any]:
    """A row for each vertex."""
    array = numbers(value, name)
    if array.ndim != 2 or array.shape[1] not in widths or count not in (None, len(array)):
        expected = " or ".join(f"({'n' if count is None else count}, {it})" for it in widths)
        raise bad_argument(name, f"expected the shape {expected}, found {array.shape}")
    if len(array) == 0:
        raise bad_argument(name, "there are none")
    return array


def _colors(given: NDArray[Any]) -> NDArray[Any]:
    # Whoever writes [1, 0, 0] means red.
    is_of_levels = given.dtype == np.uint8 or (given.dtype.kind in "iu" and given.max() > 1)
    return levels(given, "colors") if is_of_levels else shares(given, "colors").astype(np.float32)


def _faces(faces: Any, vertex_count: int) -> tuple[int, NDArray[Any]]:
    """How many there are, and each one's number of corners followed by the corners."""
    if _is_ragged(faces):
        sizes = np.array([len(face) for face in faces])
        corners = numbers([corner for face in faces for corner in face], "faces")
        is_shaped = corners.ndim == 1 and sizes.min() >= 3
    else:
        corners = numbers(faces, "faces")
        is_shaped = corners.ndim == 2 and corners.shape[1] >= 3
        sizes = np.full(len(corners), corners.shape[1]) if is_shaped else np.zeros(0)
    if corners.size == 0:
        raise bad_argument("faces", "there are none")
    if not is_shaped:
        expected = "a row of 3 or more indices for each face"
        raise bad_argument("faces", f"expected {expected}, found the shape {corners.shape}")

    wide = corners.astype(np.float64)
    require(wide == np.floor(wide), corners, "faces", "is not a whole number")
    complaint = f"is out of range: there are {vertex_count} positions, counted from 0"
    require((wide >= 0) & (wide < vertex_count), corners, "faces", complaint)
    starts = np.cumsum(sizes) - sizes
    return len(sizes), np.insert(corners.ravel().astype("<u4"), starts, sizes)


def _is_ragged(faces: Any) -> bool:
    if isinstance(faces, np.ndarray) and faces.dtype.kind != "O":
        return False
    try:
        return len({len(face) for face in faces}) > 1
    except TypeError:
        return False
