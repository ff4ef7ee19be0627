import json
import re
import runpy
import shutil
import subprocess
import sys

import nbclient
import nbformat
import pytest
from distributed import Client, LocalCluster

import shadelab


@pytest.fixture
def examples(root):
    return root / "python" / "examples"


def test_the_notebook_finds_its_mistake_and_matches(examples):
    notebook = nbformat.read(examples / "rasteriser.ipynb", as_version=4)
    nbclient.execute(notebook)
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "image/png" in shown[0]
    assert "normal_not_unit" in shown[-2]["text/html"]
    assert "passed=True" in shown[-1]["text/plain"]


@pytest.mark.parametrize(
    "picture, score, words",
    [("phong.png", 10, "Your picture"), ("gouraud.png", 7, "gouraud"), ("none.png", 0, "none.png")],
)
def test_the_autograder_writes_gradescopes_file(
    examples, reference, tmp_path, picture, score, words
):
    files = [reference / "phong.toml", reference / picture, tmp_path / "results.json"]
    subprocess.run([sys.executable, examples / "autograder.py", *files], check=True)
    results = json.loads(files[-1].read_text())
    assert results["score"] == score
    assert words in json.dumps(results["tests"][-1])


def test_dask_grades_a_class_and_renders_a_folder(examples, reference, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(examples)
    import on_dask

    for name in "phong.png", "gouraud.png", "torus.obj":
        shutil.copy(reference / name, tmp_path)
    (tmp_path / "bad.png").write_text("no picture")
    (tmp_path / "bad.obj").write_text("v 1 2")
    local = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with local, Client(local) as client:
        verdicts = on_dask.grade(client, reference / "phong.toml", tmp_path)
        outcomes = on_dask.render(client, tmp_path, tmp_path / "out")

    assert verdicts.pop("bad.png").startswith("error")
    assert verdicts == {"phong.png": "same", "gouraud.png": "mistakes render.shading=gouraud"}
    assert outcomes["bad.obj"].startswith("error")
    expected = on_dask.picture_of(tmp_path / "torus.obj")
    assert shadelab.Image(tmp_path / "out" / "torus.obj.png") == expected


def test_the_manuals_page_runs(root, tmp_path, monkeypatch):
    page = (root / "docs" / "python.md").read_text("utf-8")
    shutil.copytree(root / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "page.py").write_text(
        "\n".join(re.findall(r"(?s)```python\n(.*?)```", page)), "utf-8"
    )
    assert runpy.run_path("page.py")["found"].verdict == "mistakes"
