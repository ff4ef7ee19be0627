"""Runs shadelab and pyrender side by side and prints the table. It is a measurement, not a test.

    python python/benches/peer.py teapot.obj

It needs a release build of shadelab, pyrender with PyOpenGL 3.1.5 or later, and OSMesa.
"""

from __future__ import annotations

import json
import math
import os
import statistics
import subprocess
import sys
import time
from typing import Any, Callable

SIZE = 512
VIEWS = 200
RUNS = 5
FOV_DEGREES = 30

# Gives the colour and the depth from an azimuth in radians.
View = Callable[[float], "tuple[Any, Any]"]


def orbit(bounds: Any, azimuth: float) -> tuple[Any, Any]:
    """An eye and a target that have the whole mesh in view."""
    import numpy as np

    least, most = np.asarray(bounds)
    radius = np.linalg.norm(most - least) / 2
    distance = radius / math.sin(math.radians(FOV_DEGREES / 2))
    target = (least + most) / 2
    return target + distance * np.array([math.sin(azimuth), 0, math.cos(azimuth)]), target


def with_shadelab(mesh: str, samples: int) -> View:
    import numpy as np

    import shadelab

    scene = shadelab.Scene(mesh)
    scene["size"] = (SIZE, SIZE)
    scene["render.samples"] = samples
    scene["camera.fov"] = FOV_DEGREES
    scene["light"] = [{"direction": [0, 0, 1], "space": "camera"}]
    bounds = scene.info()["bounds"]

    def view(azimuth: float) -> tuple[Any, Any]:
        scene["camera.eye"], scene["camera.target"] = orbit(bounds, azimuth)
        return np.asarray(scene.render()), scene.buffer("depth")

    return view


def with_pyrender(mesh: str) -> View:
    import numpy as np
    import pyrender
    import trimesh

    model = trimesh.load(mesh, force="mesh")
    scene = pyrender.Scene()
    scene.add(pyrender.Mesh.from_trimesh(model))
    camera = scene.add(pyrender.PerspectiveCamera(yfov=math.radians(FOV_DEGREES)))
    scene.add(pyrender.DirectionalLight(), parent_node=camera)
    renderer = pyrender.OffscreenRenderer(SIZE, SIZE)

    def view(azimuth: float) -> tuple[Any, Any]:
        pose = np.array(trimesh.transformations.rotation_matrix(azimuth, [0, 1, 0]))
        pose[:3, 3], _ = orbit(model.bounds, azimuth)
        scene.set_pose(camera, pose)
        color, depth = renderer.render(scene)
        return color, depth

    return view


CONTESTANTS: dict[str, Callable[[str], View]] = {
    "pyrender on OSMesa": with_pyrender,
    "shadelab": lambda mesh: with_shadelab(mesh, 4),
    "shadelab, `samples = 1`": lambda mesh: with_shadelab(mesh, 1),
}


def measure(name: str, mesh: str) -> list[float]:
    """Seconds to the first picture and for all the views, and the share that the mesh covers."""
    start = time.perf_counter()
    view = CONTESTANTS[name](mesh)
    _, depth = view(0)
    first = time.perf_counter()
    for number in range(VIEWS):
        view(2 * math.pi * number / VIEWS)
    return [first - start, time.perf_counter() - first, float((depth > 0).mean())]


def in_new_process(name: str, mesh: str) -> list[float]:
    environment = {**os.environ, "PYOPENGL_PLATFORM": "osmesa"}
    printed = subprocess.check_output([sys.executable, __file__, mesh, name], env=environment)
    return list(json.loads(printed))


def print_table(mesh: str) -> None:
    runs: dict[str, list[list[float]]] = {name: [] for name in CONTESTANTS}
    for _ in range(1 + RUNS):
        for name in CONTESTANTS:
            runs[name].append(in_new_process(name, mesh))
    # The first run only warms the caches.
    medians = {name: list(map(statistics.median, zip(*it[1:]))) for name, it in runs.items()}
    peer = medians["pyrender on OSMesa"]
    print(f"| | import to first picture | {VIEWS} views | both, to pyrender's | pixels covered |")
    print("| --- | --- | --- | --- | --- |")
    for name, (first, views, covered) in medians.items():
        ratios = f"{first / peer[0]:.2f}, {views / peer[1]:.2f}"
        print(f"| {name} | {first:.2f} s | {views:.2f} s | {ratios} | {covered:.1%} |")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(measure(sys.argv[2], sys.argv[1])))
    else:
        print_table(sys.argv[1])
