"""A function for each command, with a keyword for each option; docs/commands.md explains them.

`settings` is a dict for --set. A function that gives a table returns it, or if it is told a file to
write, that file's path.
"""

import datetime
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from astropy.table import QTable
from astropy.time import Time
from astropy.units import Quantity

from .call import Call
from .process import warn
from .results import Comparison, Report, Run, Study

PathLike: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = float | Quantity
Date: TypeAlias = float | str | Time | datetime.date

#: A path, an astropy table or a pandas frame; where a command takes several, also a list of those.
TableLike: TypeAlias = Any


def run(
    scenario: PathLike,
    out: PathLike,
    *,
    scale: float | None = None,
    seed: int | None = None,
    catalogue: TableLike | None = None,
    after: PathLike | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Simulates a scenario, solves it and draws the report."""
    with Call("run", locals(), "scenario") as call:
        call.text()
    return _solved(out)


def simulate(
    scenario: PathLike,
    out: PathLike,
    *,
    scale: float | None = None,
    seed: int | None = None,
    catalogue: TableLike | None = None,
    after: PathLike | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Makes the observations, the truth and the starting values."""
    with Call("simulate", locals(), "scenario") as call:
        call.text()
    return Run(out)


def solve(
    run: PathLike,
    *,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Iterates from where a run stands, and writes the results."""
    with Call("solve", locals(), "run") as call:
        call.text()
    return _solved(run)


def status(
    run: PathLike,
    *,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> str:
    """Says where a run stands, even while it is being solved."""
    with Call("status", locals(), "run") as call:
        return call.text()


def report(
    run: PathLike,
    other: PathLike | None = None,
    *,
    to: PathLike | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Report:
    """Draws the report of a run, or of two side by side."""
    with Call("report", locals(), "run", "other") as call:
        return Report(call.text().strip())


def import_epochs(
    epoch_astrometry: TableLike,
    out: PathLike,
    *,
    catalogue: TableLike | None = None,
    scenario: PathLike | None = None,
    scale: float | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Makes a run from Gaia's epoch astrometry, ready for `solve`."""
    with Call("import", locals()) as call:
        call.text()
    return Run(out)


def import_tables(
    observations: TableLike,
    catalogue: TableLike,
    attitude: TableLike,
    out: PathLike,
    *,
    scenario: PathLike | None = None,
    scale: float | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Makes a run from measurements, starting values and an attitude, ready for `solve`."""
    with Call("import", locals()) as call:
        call.text()
    return Run(out)


def reprocess(
    run: PathLike,
    out: PathLike,
    *,
    observations: TableLike | None = None,
    add_observations: TableLike | None = None,
    catalogue: TableLike | None = None,
    attitude: TableLike | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Run:
    """Solves a new cycle that starts from a run, which stays as it is."""
    with Call("reprocess", locals(), "run") as call:
        call.text()
    return _solved(out)


def export(
    run: PathLike,
    what: str,
    *,
    to: PathLike | None = None,
    sources: TableLike | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> QTable | Path:
    """Gives a part of a run. A `to` that ends in .hats gets a catalogue in the HATS layout."""
    with Call("export", locals(), "run") as call:
        return call.table("to")


def covariance(
    run: PathLike,
    sources: TableLike | None = None,
    *,
    by: str | None = None,
    cone: Sequence[Number] | str | None = None,
    matrix: PathLike | None = None,
    to: PathLike | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> QTable | Path:
    """Gives some sources' mean parallax and proper motion, with their exact errors."""
    with Call("covariance", locals(), "run") as call:
        return call.table("to")


def compare(
    first: TableLike,
    second: TableLike | None = None,
    *,
    out: PathLike | None = None,
    radius: Number | None = None,
    bands: Sequence[Number] | None = None,
    differences: PathLike | None = None,
    first_column: Mapping[str, str] | None = None,
    first_epoch: Date | None = None,
    first_frame: str | None = None,
    second_column: Mapping[str, str] | None = None,
    second_epoch: Date | None = None,
    second_frame: str | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Comparison:
    """Subtracts a reference from a run or a catalogue: another, its truth, or quasars at rest."""
    with Call("compare", locals(), "first", "second") as call:
        result = Comparison(out)
        result.differences_file = Path(differences or result.differences_file).absolute()
        call.keywords.update(out=result.directory, differences=result.differences_file)
        result.text = call.text()
    for line in result.text.splitlines():
        if line.startswith("  WARNING "):
            warn(line.removeprefix("  WARNING ").strip())
    return result


def study(
    scenario: PathLike,
    out: PathLike,
    *,
    vary: Mapping[str, Any] | None = None,
    repeat: int | None = None,
    keep_state: bool = False,
    verbose: bool = False,
    scale: float | None = None,
    seed: int | None = None,
    catalogue: TableLike | None = None,
    after: PathLike | None = None,
    scheme: str | None = None,
    kernel: str | None = None,
    tolerance: Number | None = None,
    max_iterations: int | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    threads: int | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> Study:
    """Makes a run for each combination of the values in `vary`, and each draw of the noise."""
    with Call("study", locals(), "scenario") as call:
        call.text()
    result = Study(out)
    for row in result.table:
        if row["message"]:
            warn(f"Run {row['run']}: {row['message']}")
    return result


def fit(
    epochs: TableLike,
    *,
    weights: str | None = None,
    motion: str | None = None,
    colour: str | None = None,
    epoch: Date | None = None,
    radial_velocity: Number | None = None,
    catalogue: TableLike | None = None,
    to: PathLike | None = None,
    residuals: PathLike | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> QTable | Path:
    """Solves single sources from epoch astrometry, and says which move like single stars."""
    with Call("fit", locals(), "epochs") as call:
        return call.table("to")


def mock(
    catalogue: TableLike,
    *,
    seed: int | None = None,
    from_: Date | None = None,
    until: Date | None = None,
    gaps: TableLike | None = None,
    scenario: PathLike | None = None,
    settings: Mapping[str, Any] | None = None,
    to: PathLike | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> QTable | Path:
    """Makes up epoch astrometry in DR4's form, at Gaia's real transit times."""
    with Call("mock", locals()) as call:
        return call.table("to")


def transits(
    catalogue: TableLike | None = None,
    *,
    ra: Number | str | None = None,
    dec: Number | str | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    gaps: TableLike | None = None,
    out: PathLike | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    epoch: Date | None = None,
    frame: str | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> QTable | Path:
    """Forecasts when Gaia saw positions. Here `to` is the last date, and `out` the file."""
    with Call("transits", locals()) as call:
        return call.table("out")


def bench(
    scenario: PathLike | None = None,
    *,
    scale: float | None = None,
    dir: PathLike | None = None,
    settings: Mapping[str, Any] | None = None,
    runner: PathLike | None = None,
    plugin: PathLike | Sequence[PathLike] | None = None,
) -> str:
    """Times each stage of a scenario."""
    with Call("bench", locals()) as call:
        return call.text()


def _solved(directory: PathLike) -> Run:
    result = Run(directory)
    if "://" not in result.directory:
        if result.summary["status"] != "converged":
            warn(f"The run has not converged: {result.summary['reason']}")
        for message in result.warnings:
            warn(message)
    return result
