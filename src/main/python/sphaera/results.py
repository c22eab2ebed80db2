"""What commands leave in folders. Each shows its report in a notebook."""

import html
import json
import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

from astropy.table import QTable

from . import tables
from .call import Call
from .errors import BadInput
from .process import SCRATCH


class Report:
    """A page. In a notebook it stands in a frame of its own, in which nothing can run."""

    def __init__(self, page: str | os.PathLike[str]) -> None:
        self.page = Path(page).absolute()

    def __repr__(self) -> str:
        return f"Report({str(self.page)!r})"

    def _repr_html_(self) -> str | None:
        if not self.page.is_file():
            return None
        # A link within the page would otherwise be taken against the notebook's address.
        text = self.page.read_text(encoding="utf-8").replace('href="#', 'href="about:srcdoc#')
        style = "width: 100%; height: 640px; border: 0; background: white"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(text)}"></iframe>'


class Run(Report):
    """A run directory. It stands for its path wherever a command takes a run."""

    def __init__(self, directory: str | os.PathLike[str]) -> None:
        name = os.fspath(directory)
        self.directory = name if "://" in name else os.path.abspath(name)
        super().__init__(Path(self.directory, "report.html"))
        self._catalogue: tuple[int, QTable] | None = None
        if "://" not in name and not Path(name, "commits").is_dir():
            self.status()

    def __fspath__(self) -> str:
        return self.directory

    def __repr__(self) -> str:
        return f"Run({self.directory!r})"

    @property
    def summary(self) -> dict[str, Any]:
        """The figures of summary.json."""
        summary: dict[str, Any] = json.loads(self._result("summary.json").read_bytes())
        return summary

    @property
    def warnings(self) -> list[str]:
        """What needs a second look."""
        return list(self.summary["warnings"])

    @property
    def catalogue(self) -> QTable:
        """The solution, with a row for each source."""
        if "://" in self.directory:
            return self.export("catalogue")
        written = self._result("summary.json").stat().st_mtime_ns
        if self._catalogue is None or self._catalogue[0] != written:
            self._catalogue = written, self.export("catalogue")
        return self._catalogue[1].copy()

    @property
    def calibration(self) -> QTable:
        """The fitted parameters of the effects, each with its unit; empty if there are none."""
        file = self._result("summary.json").with_name("calibration.csv")
        return tables.read_csv(file) if file.is_file() else QTable()

    @property
    def iterations(self) -> QTable:
        """A row for each pass."""
        return tables.read_csv(self._result("iterations.csv"))

    def status(self) -> str:
        """Where the run stands, in words."""
        with Call("status", {"run": self}, "run") as call:
            return call.text()

    def export(self, what: str, **options: Any) -> QTable:
        """A part of the run; the options are those of `sphaera.export`."""
        with Call("export", {"run": self, "what": what, "to": None, **options}, "run") as call:
            return call.table("to")

    def residuals(self, sources: Any = None, **options: Any) -> QTable:
        """A row for each measurement of some sources, or of all."""
        return self.export("residuals", sources=sources, **options)

    def covariance(self, sources: Any = None, **options: Any) -> QTable:
        """The means of some sources with their exact errors; see `sphaera.covariance`."""
        keywords = {"run": self, "sources": sources, "to": None, **options}
        with Call("covariance", keywords, "run") as call:
            return call.table("to")

    def _result(self, name: str) -> Path:
        if "://" in self.directory:
            raise BadInput(f"{self.directory} is on a store; use status() or export()")
        file = Path(self.directory, name)
        if not file.is_file():
            raise BadInput(f"{self.directory} has no results yet; solve it first")
        return file


class Comparison(Report):
    """What `compare` has found. Without a folder of the user's, its files go when it does."""

    def __init__(self, directory: str | os.PathLike[str] | None = None) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix=SCRATCH))
        weakref.finalize(self, shutil.rmtree, self.scratch, ignore_errors=True)
        self.directory = Path(directory or self.scratch / "comparison").absolute()
        self.differences_file = self.scratch / "differences.parquet"
        self.text = ""
        super().__init__(self.directory / "report.html")

    def __repr__(self) -> str:
        return self.text

    @property
    def frame(self) -> QTable:
        """The orientation, the spin, the glide and the parallax offset, each with its unit."""
        return tables.read_csv(self.directory / "frame.csv")

    @property
    def frame_by_magnitude(self) -> QTable:
        """The same for each band."""
        file = self.directory / "frame_by_magnitude.csv"
        if not file.is_file():
            raise BadInput("the comparison has no bands; give compare bands=[13], for example")
        return tables.read_csv(file)

    @property
    def accuracy(self) -> QTable:
        """The differences in bins of magnitude, colour and latitude, in mas and mas/yr."""
        return tables.read_csv(self.directory / "accuracy.csv")

    @property
    def correlation(self) -> QTable:
        """The covariance of two parallax differences against their separation, in mas^2."""
        return tables.read_csv(self.directory / "correlation.csv")

    @property
    def differences(self) -> QTable:
        """A row for each pair."""
        if self.differences_file.suffix != ".parquet":
            return QTable.read(self.differences_file)
        return tables.read(self.differences_file)


class Study(Report):
    """The folder of a parameter study."""

    def __init__(self, directory: str | os.PathLike[str]) -> None:
        self.directory = Path(directory).absolute()
        super().__init__(self.directory / "report.html")

    def __repr__(self) -> str:
        return f"Study({str(self.directory)!r})"

    @property
    def table(self) -> QTable:
        """A row for each run."""
        return tables.read_csv(self.directory / "study.csv")
