"""Turns keywords into a command line, and tables into files."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
from astropy import units as u
from astropy.coordinates import SkyCoord
from astropy.table import QTable, Table
from astropy.time import Time

from . import process, tables
from .errors import BadInput

#: The options whose names Python does not allow, or would not suggest.
RENAMED = {"settings": "set", "from_": "from"}

#: The options that name an input table.
TABLES = {
    "catalogue",
    "sources",
    "observations",
    "add_observations",
    "attitude",
    "gaps",
    "epoch_astrometry",
}

#: The unit in which an option takes a Quantity.
UNITS = {
    "radius": u.arcsec,
    "ra": u.deg,
    "dec": u.deg,
    "cone": u.deg,
    "bands": u.mag,
    "radial_velocity": u.km / u.s,
    "tolerance": u.uas,
}


class Call:
    """One command. Its temporary files last as long as its `with` block."""

    def __init__(self, command: str, keywords: Mapping[str, Any], *positional: str) -> None:
        """The keywords that are named as `positional` are no options."""
        self.command = command
        self.keywords = dict(keywords)
        self.positional = positional
        self.folder = Path(tempfile.mkdtemp(prefix=process.SCRATCH))

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.folder)

    def text(self) -> str:
        """Runs the command, and returns what it has printed."""
        words = [self.command]
        for name, value in self.keywords.items():
            if name not in self.positional and value is not None and value is not False:
                option = "--" + RENAMED.get(name, name).replace("_", "-")
                if value is True:
                    words.append(option)
                else:
                    words += (f"{option}={text}" for text in self._values(name, value))
        given = [name for name in self.positional if self.keywords[name] is not None]
        paths = [path for name in given for path in self._paths(name, self.keywords[name])]
        return process.execute([*words, "--", *paths] if paths else words)

    def table(self, option: str) -> QTable | Path:
        """Runs it for the table that an option names; or for its path, if the user gave one."""
        if self.keywords[option] is not None:
            self.text()
            return Path(self.keywords[option])
        self.keywords[option] = self.folder / "result.parquet"
        self.text()
        return tables.read(self.keywords[option])

    def _values(self, name: str, value: Any) -> list[str]:
        if name in TABLES:
            return self._paths(name, value)
        if name == "settings":
            return [f"{key}={self._setting(key, one)}" for key, one in _flat(value)]
        if name == "vary":
            return [
                f"{key}=" + ",".join(self._setting(key, one) for one in values)
                for key, values in _flat(value)
            ]
        if isinstance(value, Mapping):
            return [f"{ours}={theirs}" for ours, theirs in value.items()]
        if name == "plugin" and isinstance(value, list | tuple):
            return [os.fspath(jar) for jar in value]
        return [_scalar(name, value)]

    def _setting(self, key: str, value: Any) -> str:
        if isinstance(value, u.Quantity):
            raise BadInput(f"{key} takes a plain number, in the unit that its name gives")
        if isinstance(value, Table) or hasattr(value, "to_parquet"):
            return self._kept(key, value)
        if isinstance(value, str | os.PathLike | Time | date):
            return _scalar(key, value)
        return json.dumps(value, default=lambda array: array.tolist(), ensure_ascii=False)

    def _paths(self, name: str, value: Any) -> list[str]:
        """A path, a table, or a list of either. For `sources` a list holds the ids."""
        if isinstance(value, str | os.PathLike):
            return [os.fspath(value)]
        if isinstance(value, SkyCoord):
            value = Table({"coord": value.reshape(-1)})
        if name == "sources" and not isinstance(value, Mapping) and not hasattr(value, "columns"):
            value = Table({"source_id": np.atleast_1d(value)})
        if isinstance(value, list | tuple):
            return [path for one in value for path in self._paths(name, one)]
        if name in ("catalogue", "gaps") and self.command in ("run", "simulate", "study"):
            return [self._kept(name, value)]
        return [str(self._written(name, value))]

    def _written(self, name: str, table: Any) -> Path:
        file = Path(tempfile.mkdtemp(dir=self.folder), f"{name}.parquet")
        try:
            tables.write(table, file)
        except (TypeError, ValueError) as cause:
            raise BadInput(f"{name} must be a path or a table ({cause})") from cause
        return file

    def _kept(self, name: str, table: Any) -> str:
        """A run's scenario names this table, so it stays beside the run, under its checksum."""
        file = self._written(name, table)
        out = self.keywords.get("out")
        if out is None or "://" in os.fspath(out):
            return str(file)
        with file.open("rb") as content:
            checksum = hashlib.file_digest(content, "sha256").hexdigest()[:16]
        folder = Path(f"{Path(out).absolute()}-inputs")
        folder.mkdir(parents=True, exist_ok=True)
        return str(shutil.move(file, folder / f"{name}-{checksum}.parquet"))


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _scalar(name: str, value: Any) -> str:
    if isinstance(value, Time):
        return str(value.jyear if name.endswith("epoch") else value.utc.isot)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, u.Quantity):
        if name not in UNITS or not value.unit.is_equivalent(UNITS[name]):
            raise BadInput(f"{name} cannot be in {value.unit}; give {UNITS.get(name, 'a number')}")
        value = value.to_value(UNITS[name])
    if isinstance(value, list | tuple) or np.ndim(value) > 0:
        return ",".join(_scalar(name, one) for one in value)
    return str(value)
