"""The functions against the command line."""

import inspect
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable, Table
from astropy.time import Time
from astropy.utils.masked import Masked
from conftest import sky

import sphaera
from sphaera import process, tables
from sphaera.call import RENAMED

SHARED = Path(__file__).parents[4] / "shared" / "data" / "gaia-epoch"


def test_every_command_and_option_has_its_function_and_keyword():
    listed = process.execute(["--help"]).split("Commands:")[1]
    commands = re.findall(r"(?m)^  ([a-z]+) ", listed)
    assert len(commands) >= 15
    for command in commands:
        options = set(
            re.findall(r"(?m)^ {2,6}(?:-\w, )?--([a-z-]+)", process.execute([command, "--help"]))
        )
        names = ["import_epochs", "import_tables"] if command == "import" else [command]
        keywords = {
            RENAMED.get(keyword, keyword).replace("_", "-")
            for name in names
            for keyword in inspect.signature(getattr(sphaera, name)).parameters
        }
        positional = {"run", "other", "first", "second", "epochs", "scenario"} - options
        assert keywords - positional == options - {"help", "version"}, command


def test_ids_units_and_masks_survive_both_ways(stars, epochs):
    assert epochs["obs_time_tcb"].dtype == np.int64
    assert epochs["centroid_pos_al"].unit == u.mas
    spoilt = epochs.copy()
    spoilt["centroid_pos_al"] = Masked(spoilt["centroid_pos_al"].to(u.arcsec), copy=True)
    spoilt["centroid_pos_al"][:, 5] = 1 * u.arcsec
    spoilt["centroid_pos_al"].mask[:, 5] = True
    fits = sphaera.fit(spoilt, motion="auto", epoch=Time(2017.5, format="jyear"))
    assert fits["source_id"].tolist() == stars["source_id"].tolist()
    z = ((fits["parallax"] - stars["parallax"]) / fits["parallax_error"]).decompose()
    assert 0.6 < np.std(z) < 1.4
    assert np.all(fits["astrometric_n_bad_obs_al"] < 10)
    assert fits["period"].unit == u.day and np.all(fits["period"].mask)
    assert np.all(fits["single_star_flag"])


def test_nanoseconds_keep_their_last_digit(tmp_path):
    times = u.Quantity([2**60 + 1, 5], u.ns, dtype=np.int64)
    tables.write(QTable({"t": Masked(times, mask=[False, True])}), tmp_path / "t.parquet")
    back = tables.read(tmp_path / "t.parquet")["t"]
    assert back.unmasked.value[0] == 2**60 + 1 and back.mask.tolist() == [False, True]


def test_a_pandas_frame_and_quantities(stars):
    frame = Table(stars[:2]["source_id", "ra"]).to_pandas().set_index("source_id")
    frame["dec"] = stars["dec"][:2].to_value(u.deg)
    both = sphaera.transits(frame, to="2016-01-01")
    one = sphaera.transits(ra=stars["ra"][1], dec=stars["dec"][1], to=Time("2016-01-01"))
    second = both[both["source_id"] == stars["source_id"][1]]
    assert len(one) > 5 and u.allclose(second["scan_angle"], one["scan_angle"])


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs ESA's pre-release")
def test_the_pre_release_as_astropy_reads_it():
    table = Table.read(SHARED / "GAIA_DR4_PRERELEASE_EPOCH_ASTROMETRY_RAW.xml")
    fits = sphaera.fit(table, weights="archive")
    ours = dict(zip(fits["source_id"].tolist(), fits["parallax"].value, strict=True))
    for row in Table.read(SHARED / "prerelease_answers.csv"):
        assert ours[row["source_id"]] == pytest.approx(row["parallax"], abs=1e-5)


def test_a_run_with_its_results(tmp_path):
    stars = sky(300)
    with pytest.warns(sphaera.SphaeraWarning, match="not converged"):
        sphaera.run("case-a1", tmp_path / "a1", catalogue=stars, max_iterations=3)
    run = sphaera.run("case-a1", tmp_path / "a1", catalogue=stars)
    assert run.summary["status"] == "converged" and len(run.calibration) == 0
    assert run.iterations["exact"].dtype == bool
    assert sorted(sphaera.Run(tmp_path / "a1").catalogue["source_id"]) == list(stars["source_id"])
    ids = stars["source_id"][:3].tolist()
    assert set(run.residuals(ids)["source_id"].tolist()) == set(ids)
    assert "&lt;h2&gt;Converged" in run._repr_html_()
    found = sphaera.compare(run.catalogue, stars, radius=1 * u.arcsec)
    assert found.differences["source_id"].tolist() == run.catalogue["source_id"].tolist()
    assert np.all(np.abs(found.frame["value"]) < 0.05)


def test_a_study(tmp_path):
    study = sphaera.study(
        "case-a1", tmp_path / "s", scale=0.0003, vary={"mission.duration_years": [3, 5]}
    )
    assert study.table["mission.duration_years"].tolist() == [3, 5]


def test_complaints_are_the_commands_own(stars, tmp_path, monkeypatch):
    with pytest.raises(sphaera.BadInput, match="noise.colour"):
        sphaera.mock(stars, settings={"noise": {"colour": 1}})
    with pytest.raises(sphaera.BadInput, match="not a run directory"):
        sphaera.Run(tmp_path)
    with pytest.raises(sphaera.BadInput, match="radius cannot be in km"):
        sphaera.compare(stars, stars, radius=1 * u.km)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(sphaera.RunFailed, match="install Java 17"):
        sphaera.status(tmp_path)


def test_an_interrupt_ends_java(tmp_path):
    script = "import sphaera; sphaera.run('case-a1', 'run', scale=0.01)"
    source = str(Path(sphaera.__file__).parents[1])
    python = subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, env={**os.environ, "PYTHONPATH": source}
    )
    while not (tmp_path / "run" / "identity").exists():
        assert python.poll() is None
        time.sleep(0.1)
    java = int(subprocess.check_output(["pgrep", "-P", str(python.pid)]))
    python.send_signal(signal.SIGINT)
    assert python.wait() != 0
    with pytest.raises(ProcessLookupError):
        os.kill(java, 0)
