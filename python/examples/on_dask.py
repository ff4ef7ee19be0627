"""Grades a class, or renders a folder of meshes, on a Dask cluster.

    python on_dask.py grade scene.toml submissions/ [SCHEDULER]
    python on_dask.py render meshes/ pictures/ [SCHEDULER]

With no scheduler's address it starts a cluster on this machine.
"""

from __future__ import annotations

import sys
from pathlib import Path

from distributed import Client, as_completed

import shadelab

MESH_SUFFIXES = {".obj", ".stl", ".ply", ".off", ".3mf", ".gltf", ".glb"}


def verdict_of(picture: shadelab.Image, scene: shadelab.Scene) -> str:
    found = shadelab.diagnose(scene, picture)
    return " ".join([found.verdict, *(finding.set for finding in found.findings)])


def grade(client: Client, scene_file: Path, submissions: Path) -> dict[str, str]:
    """A scene and an image travel with their contents, so the workers need no shared disk."""
    # Each worker gets the scene once, and so keeps what it has drawn for the next picture.
    scene = client.scatter(shadelab.Scene(scene_file), broadcast=True)
    futures = {}
    verdicts = {}
    for path in submissions.glob("*.png"):
        try:
            picture = client.scatter(shadelab.Image(path), hash=False)
            futures[path.name] = client.submit(verdict_of, picture, scene)
        except shadelab.Error as error:
            verdicts[path.name] = f"error: {error.cause}"
    for name, future in futures.items():
        try:
            verdicts[name] = future.result()
        except shadelab.Error as error:
            verdicts[name] = f"error: {error.cause}"
    return verdicts


def picture_of(mesh: Path) -> shadelab.Image:
    scene = shadelab.Scene(mesh)
    scene["size"] = (512, 512)
    return scene.render()


def render(client: Client, meshes: Path, pictures: Path) -> dict[str, str]:
    """The workers read the meshes themselves, so that folder must be shared."""
    paths = [path for path in meshes.resolve().iterdir() if path.suffix.lower() in MESH_SUFFIXES]
    names = dict(zip(client.map(picture_of, paths), (path.name for path in paths)))
    outcomes = {}
    for future in as_completed(list(names)):
        name = names.pop(future)
        try:
            future.result().save(pictures / f"{name}.png")
            outcomes[name] = "rendered"
        except shadelab.Error as error:
            outcomes[name] = f"error: {error.cause}"
    return outcomes


if __name__ == "__main__":
    job, first, second, *scheduler = sys.argv[1:]
    with Client(*scheduler) as cluster:
        results = {"grade": grade, "render": render}[job](cluster, Path(first), Path(second))
    for file_name, result in sorted(results.items()):
        print(f"{file_name!r}: {result}")
