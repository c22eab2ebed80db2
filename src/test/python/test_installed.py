"""The wheel, away from the checkout, and the notebook of the examples."""

import os
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder that the wheel was installed into."""
    folder = tmp_path_factory.mktemp("wheel")
    pip = [sys.executable, "-m", "pip", "-q"]
    subprocess.run(
        [*pip, "wheel", "--no-build-isolation", "--no-deps", "-w", folder, ROOT], check=True
    )
    (wheel,) = folder.glob("*.whl")
    assert wheel.stat().st_size < 100e6
    subprocess.run([*pip, "install", "--no-deps", "--target", folder / "site", wheel], check=True)
    return folder / "site"


def test_the_wheel_names_the_mend_for_flink(installed, tmp_path):
    script = "import sphaera; sphaera.run('demo', 'run', runner='flink-local')"
    environment = {**os.environ, "PYTHONPATH": str(installed)}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True
    )
    assert b"BadInput: this installation has no Flink" in done.stderr


def test_the_notebook_does_its_four_jobs(installed, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(installed))
    notebook = nbformat.read(ROOT / "examples" / "four-jobs.ipynb", 4)
    answers = """
mean = means[(means["cluster"] == "ours") & (means["parameter"] == "parallax")][0]
print((mean["mean"] - members["parallax"].mean().to_value(u.mas)) / mean["error"])
print(len(picked), np.count_nonzero(picked["a0"] > 0))
print(*((terms["value"] - bias) / terms["error"]))
print(*spins["value"][spins["parameter"] == "spin_z"])
print(anomalous["source_id"][0] - 9_000_000)
"""
    notebook.cells.append(nbformat.v4.new_code_cell(answers))
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    lines = "".join(output.text for output in notebook.cells[-1].outputs).splitlines()
    cluster, picked, terms, spins, worst = (np.array(line.split(), float) for line in lines)
    assert abs(cluster[0]) < 3
    assert picked[0] == picked[1] >= 15
    assert np.all(np.abs(terms) < 3.5)
    assert spins == pytest.approx([0.08, 0], abs=0.01)
    assert worst[0] == 0
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("<iframe" in data.get("text/html", "") for data in shown) == 2
