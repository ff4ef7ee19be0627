"""shadelab as a guest in someone's process, and as a command."""

import json
import multiprocessing
import os
import pickle
import shutil
import subprocess
import sys
import sysconfig
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import shadelab

COMMAND = Path(sysconfig.get_path("scripts")) / "shadelab"

# It only turns a hang into a failure.
PATIENCE = 300


def printed_by(program, **variables):
    return subprocess.check_output(
        [sys.executable, "-c", textwrap.dedent(program)],
        env={**os.environ, **variables},
        text=True,
        timeout=PATIENCE,
    )


def test_a_pickle_holds_the_scenes_files(reference, tmp_path):
    folder = shutil.copytree(reference, tmp_path / "scenes")
    scene = shadelab.Scene(folder / "phong.toml")
    scene["shading"] = "gouraud"
    pickled = pickle.dumps(scene)
    shutil.rmtree(folder)
    assert shadelab.compare(pickle.loads(pickled).render(), reference / "gouraud.png").passed


def test_results_and_errors_pickle(mistaken):
    scene, picture = mistaken
    arrays = shadelab.Scene.from_arrays([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 1, 2]])
    assert pickle.loads(pickle.dumps(arrays)).render() == arrays.render()
    for result in scene.render(), shadelab.compare(picture, picture), shadelab.diagnose(*mistaken):
        assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(shadelab.Error) as caught:
        shadelab.Scene("missing.obj")
    assert pickle.loads(pickle.dumps(caught.value)).file == "missing.obj"


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_multiprocessing_after_a_render(method, torus, reference):
    torus.render()
    shadelab.diagnose(torus, reference / "phong.png")
    with multiprocessing.get_context(method).Pool(2) as pool:
        images = pool.map_async(shadelab.Scene.render, [torus] * 3).get(PATIENCE)
        found = pool.apply_async(shadelab.diagnose, (torus, images[0])).get(PATIENCE)
    assert all(shadelab.compare(image, reference / "phong.png") for image in images)
    assert found.verdict == "same"


def test_threads_share_a_scene(torus):
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(shadelab.Scene.render, [torus] * 8)) == {torus.render()}


def test_ctrl_c_interrupts_one_long_call():
    # The timer's thread runs only if the call has released the GIL.
    program = """
        import os, signal, sys, threading, shadelab
        scene = shadelab.Scene("builtin:sphere")
        scene["size"] = (6000, 6000)
        scene["lighting.environment"] = "builtin:studio"
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        sys.setswitchinterval(1000)
        results = []
        try:
            results.extend(map(shadelab._native.Scene.render, [scene._scene]))
        except KeyboardInterrupt:
            print("interrupted", len(results))
    """
    assert printed_by(program) == "interrupted 0\n"


def test_it_needs_no_driver_and_changes_nothing_in_the_host():
    program = """
        import os, signal, subprocess, sys

        def state():
            # A child sees the real environment, where os.environ is only Python's copy.
            child = [sys.executable, "-c", "import os; print(sorted(os.environ.items()))"]
            handlers = [signal.getsignal(number) for number in signal.valid_signals()]
            return subprocess.check_output(child), handlers

        before = state()
        import shadelab
        print(shadelab.Scene("builtin:cube").render(), state() == before)
    """
    nowhere = {"VK_ICD_FILENAMES": "none", "__EGL_VENDOR_LIBRARY_FILENAMES": "none", "DISPLAY": ""}
    assert printed_by(program, **nowhere).endswith("> True\n")


def test_the_command_gives_the_same_json(torus, reference):
    def printed(*words):
        return json.loads(subprocess.check_output([COMMAND, *words, "--json"]))

    assert printed("info", reference / "phong.toml") == torus.info()
    assert printed("probe", reference / "phong.toml", "--pixel", "100,120") == torus.probe(100, 120)


def test_the_command_has_its_exit_statuses_and_the_window(reference):
    pictures = [reference / "phong.png", reference / "flat.png"]
    assert subprocess.call([COMMAND, "diff", *pictures]) == 1
    assert subprocess.call([COMMAND, "info", "missing.obj"]) == 2
    assert "view" in subprocess.check_output([COMMAND, "--help"], text=True)


def test_the_stubs_are_those_of_the_native_module(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "shadelab._native"], cwd=tmp_path, check=True
    )
