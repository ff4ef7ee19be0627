import math
import unittest

import numpy as np
import PIL.Image
import pytest

import shadelab

GREY = np.array([[0, 51], [102, 255]], np.uint8)


@pytest.mark.parametrize(
    "same",
    [
        GREY.tolist(),
        GREY.astype(np.int64),
        GREY / 255,
        np.dstack([GREY] * 3).astype(np.float32) / 255,
        np.dstack([GREY] * 3 + [np.full((2, 2), 255)]),
        PIL.Image.fromarray(GREY),
        PIL.Image.fromarray(GREY).convert("P"),
        PIL.Image.fromarray(GREY.astype(np.uint16) * 257),
    ],
)
def test_an_image_is_taken_in_any_form(same):
    assert np.asarray(shadelab.Image(same))[..., 1].tolist() == GREY.tolist()
    assert shadelab.compare(GREY, same, tolerance=0, allow=0).passed


@pytest.mark.parametrize(
    "bad", [GREY + 0.5, GREY.astype(int) - 1, [[math.nan]], np.zeros((2, 2, 5)), [1, 2], None]
)
def test_a_bad_image_is_named(bad):
    with pytest.raises(shadelab.Error, match="^b: "):
        shadelab.compare(GREY, bad)


def test_the_figures_of_a_comparison():
    found = shadelab.compare(GREY, [[0, 51], [102, 245]])
    assert (found.passed, found.differing_share, found.max_error) == (False, 0.25, 10)
    assert shadelab.compare(GREY, [[0, 51], [102, 245]], tolerance=10).passed
    assert shadelab.compare(GREY, [[0, 51], [102, 245]], allow=0.25).passed


def test_a_mistake_is_named_in_a_file_and_in_an_array(mistaken):
    scene, picture = mistaken
    for theirs in picture, np.asarray(PIL.Image.open(picture)) / 255:
        found = shadelab.diagnose(scene, theirs)
        [finding] = found.findings
        assert (found.verdict, finding.kind) == ("mistakes", "mistake")
        assert finding.set == "mistake.normal_not_unit=true"
        assert finding.says in str(found)
        assert found._repr_html_().count("<img") == 3


def test_a_changed_scene_is_diagnosed_anew(torus, reference):
    assert shadelab.diagnose(torus, reference / "gouraud.png").verdict == "mistakes"
    torus["shading"] = "gouraud"
    assert shadelab.diagnose(torus, reference / "gouraud.png").verdict == "same"


def test_another_size_is_refused(torus):
    with pytest.raises(shadelab.Error, match="^theirs: .*321"):
        shadelab.diagnose(torus, GREY)


def test_assert_matches_holds_the_diagnosis(mistaken, torus, reference):
    shadelab.testing.assert_matches(reference / "phong.png", torus)
    scene, picture = mistaken
    with pytest.raises(AssertionError, match="normal_not_unit") as caught:
        shadelab.testing.assert_matches(picture, scene)
    assert caught.value.diagnosis.verdict == "mistakes"


def test_a_free_convention_passes_unless_exact(root):
    scene = shadelab.Scene(root / "tests/conventions/viewer.toml")
    del scene["convention.viewer"]
    shadelab.testing.assert_matches(root / "tests/conventions/viewer.png", scene)
    with pytest.raises(AssertionError, match="convention.viewer"):
        shadelab.testing.assert_matches(root / "tests/conventions/viewer.png", scene, exact=True)


def test_unittest_counts_a_mismatch_as_a_failure(mistaken):
    scene, picture = mistaken
    result = unittest.TestResult()
    unittest.FunctionTestCase(lambda: shadelab.testing.assert_matches(picture, scene)).run(result)
    assert (len(result.failures), result.errors) == (1, [])
