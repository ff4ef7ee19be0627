from pathlib import Path

import pytest

import shadelab

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def reference():
    """Scenes with their pictures from other renderers."""
    return ROOT / "tests" / "reference"


@pytest.fixture
def torus(reference):
    return shadelab.Scene(reference / "phong.toml")


@pytest.fixture
def mistaken():
    """A right scene, and an independent renderer's picture with normals that are not unit."""
    stem = ROOT / "tests" / "conventions" / "mistake-normal-not-unit"
    scene = shadelab.Scene(stem.with_suffix(".toml"))
    del scene["mistake.normal_not_unit"]
    return scene, stem.with_suffix(".png")
