import copy
import math
import shutil

import numpy as np
import PIL.Image
import pytest
import trimesh

import shadelab

CORNERS = [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]
FACES = [[0, 1, 2], [0, 2, 3]]


def square(positions=CORNERS, faces=FACES, **more):
    """It fills the middle half of the picture, and is lit from 60 degrees off its normal."""
    scene = shadelab.Scene.from_arrays(positions, faces, **more)
    scene["render"] = {"size": (40, 40), "samples": 1, "transfer": "none"}
    scene["camera"] = {"eye": (0, 0, 2), "target": (0, 0, 0), "fov": 90}
    scene["light"] = [{"direction": (math.sqrt(3), 0, 1)}]
    scene["lighting.ambient"] = 0
    scene["material"] = {"reflectance": "lambert", "diffuse": (0.8, 0.4, 0)}
    return scene


def test_a_key_changes_the_picture_to_the_reference(torus, reference):
    assert shadelab.compare(torus.render(), reference / "phong.png").passed
    torus["render.shading"] = "gouraud"
    assert shadelab.compare(torus.render(), reference / "gouraud.png").passed
    assert not shadelab.compare(torus.render(), reference / "phong.png").passed


def test_reading_gives_the_value_in_force(torus):
    assert torus["render.size"] == [321, 240]
    assert torus["convention.viewer"] == "local"
    torus["light.0.color"] = (1, 0.5, 0.5)
    assert torus["light.0.color"] == [1, 0.5, 0.5]
    torus["camera.fov"] = np.float32(25)
    torus["camera.eye"] = np.array([0, 1, 5])
    assert (torus["camera.fov"], torus["camera.eye"]) == (25, [0, 1, 5])
    assert repr(torus).endswith("321x240, phong shading>")


def test_a_refused_value_leaves_the_scene_as_it_was(torus):
    for key, value in [
        ("render.shading", "shiny"),
        ("camera.fov", math.nan),
        ("camera.fov", object()),
        ("render.size", (0, 4)),
        ("render.shadeing", "flat"),
    ]:
        with pytest.raises(shadelab.Error, match=key.split(".")[1]):
            torus[key] = value
    assert (torus["shading"], torus["camera.fov"]) == ("phong", 40)


def test_a_copy_is_changed_apart(torus):
    other = copy.deepcopy(torus)
    other["shading"] = "flat"
    assert torus["shading"] == "phong"


def test_pixels_and_buffers_have_their_closed_forms():
    scene = square()
    pixels = np.asarray(scene.render())
    assert (pixels.shape, pixels.dtype) == ((40, 40, 4), np.uint8)
    assert pixels[20, 20].tolist() == [102, 51, 0, 255]
    assert scene.buffer("color")[20, 20] == pytest.approx([0.4, 0.2, 0, 1], abs=1e-5)

    depth = scene.buffer("depth")
    assert (depth.shape, depth.dtype) == ((40, 40), np.float32)
    assert depth[10:30, 10:30] == pytest.approx(2, abs=1e-5)
    assert np.count_nonzero(depth) == 400
    assert scene.buffer("normal")[20, 20] == pytest.approx([0, 0, 1], abs=1e-5)
    assert scene.buffer("position")[10, 10] == pytest.approx([-0.95, 0.95, 0], abs=1e-5)
    face = scene.buffer("face")
    assert face.dtype.kind == "i"
    assert [face[0, 0], face[28, 28], face[11, 11]] == [0, 1, 2]


def test_a_buffer_is_the_callers_own():
    row = square().buffer("depth")[20]
    row += 1
    later = [square().buffer("depth") for _ in range(9)]
    assert row[[0, 20]] == pytest.approx([1, 3])
    assert later[-1][20, 20] == pytest.approx(2)


@pytest.mark.parametrize(
    "positions, faces",
    [
        (np.asfortranarray(CORNERS, np.float16), np.array(FACES, np.uint8)),
        (np.array(CORNERS, ">f8"), np.array(FACES, np.float32)),
        (np.array(CORNERS).repeat(2, axis=1)[:, ::2], [[0, 1, 2, 3]]),
        ([*CORNERS, [0, 1, 0]], [[0, 1, 2, 4], (0, 4, 3)]),
    ],
)
def test_arrays_are_taken_as_they_come(positions, faces):
    assert square(positions, faces).render() == square().render()


def test_normals_colours_and_uvs_are_used(tmp_path):
    facing = square(normals=[[math.sqrt(3), 0, 1]] * 4, colors=[[0.5, 1, 1]] * 4)
    assert np.asarray(facing.render())[20, 20].tolist() == [102, 102, 0, 255]

    shadelab.Image([[0, 255]]).save(tmp_path / "map.png")
    textured = square(uvs=[[0, 0], [1, 0], [1, 1], [0, 1]])
    textured["material.texture"] = tmp_path / "map.png"
    textured["convention.filter"] = "nearest"
    assert np.asarray(textured.render())[20, [14, 25], 0].tolist() == [0, 102]


@pytest.mark.parametrize(
    "name, value",
    [
        ("positions", [[0, 0], [1, 0], [1, 1], [0, 1]]),
        ("positions", [*CORNERS[:3], [0, math.nan, 0]]),
        ("positions", [*CORNERS[:3], [0, 1]]),
        ("positions", "a mesh"),
        ("faces", [[0, 1, 4]]),
        ("faces", [[0, 1, -1]]),
        ("faces", [[0, 1, 2**40]]),
        ("faces", [[0, 1, 1.5]]),
        ("faces", [0, 1, 2]),
        ("faces", []),
        ("faces", None),
        ("normals", [[0, 0, 1]]),
        ("uvs", [[0, math.inf]] * 4),
        ("colors", [[0, 0, 300]] * 4),
    ],
)
def test_a_bad_array_is_named(name, value):
    with pytest.raises(shadelab.Error, match=f"^{name}: "):
        shadelab.Scene.from_arrays(**{"positions": CORNERS, "faces": FACES, name: value})


def test_a_trimesh_goes_in():
    box = trimesh.creation.box((1, 2, 3))
    info = shadelab.Scene.from_arrays(box.vertices, box.faces).info()
    assert (info["triangles"], info["bounds"]) == (12, [[-0.5, -1, -1.5], [0.5, 1, 1.5]])


def test_other_bad_arguments_are_named(torus, tmp_path):
    for words, call in [
        ("missing.obj", lambda: shadelab.Scene(tmp_path / "missing.obj")),
        ("input", lambda: shadelab.Scene(7)),
        ("line 1", lambda: shadelab.Scene.from_toml("[[")),
        ("name", lambda: torus.buffer("heat")),
        ("x", lambda: torus.probe(-1, 0)),
        ("321", lambda: torus.probe(400, 0)),
        ("out.jpg", lambda: torus.render().save(tmp_path / "out.jpg")),
    ]:
        with pytest.raises(shadelab.Error, match=words):
            call()


def test_toml_finds_its_files_in_the_folder(reference):
    scene = shadelab.Scene.from_toml((reference / "toon.toml").read_text(), folder=reference)
    assert shadelab.compare(scene.render(), reference / "toon.png")


def test_a_warning_comes_once_on_the_callers_line(tmp_path):
    (tmp_path / "a.obj").write_text("mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    with pytest.warns(shadelab.ShadelabWarning, match="gone.mtl") as caught:
        shadelab.Scene(tmp_path / "a.obj").render()
    assert [warning.filename for warning in caught] == [__file__]


def test_moving_the_camera_reads_no_file(reference, tmp_path):
    mesh = shutil.copy(reference / "torus.obj", tmp_path)
    scene = shadelab.Scene(mesh)
    scene["size"] = (64, 64)
    first = scene.render()
    (tmp_path / "torus.obj").unlink()
    scene["camera.eye"] = (0, 5, 1)
    assert scene.render() != first


@pytest.mark.parametrize("name", ["a.png", "a.PPM", "a.tga", "a.bmp"])
def test_a_saved_picture_is_what_pillow_reads(torus, tmp_path, name):
    image = torus.render()
    image.save(tmp_path / name)
    read = PIL.Image.open(tmp_path / name)
    assert read.format == name[2:].upper()
    assert (np.asarray(read.convert("RGBA")) == image).all()
    assert image._repr_png_().startswith(b"\x89PNG")
