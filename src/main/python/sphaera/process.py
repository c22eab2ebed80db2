"""Runs the command line in a process of its own, and shows its progress."""

import inspect
import os
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .errors import BadInput, RunFailed, SphaeraWarning

PACKAGE = Path(__file__).resolve().parent
SCRATCH = "sphaera-python-"
BAD_INPUT = 2
NOT_CONVERGED = 3
SECONDS_TO_END = 10
WARNING = re.compile(r"(Warning|sphaera: warning): ")


def launcher() -> Path:
    """That of SPHAERA_HOME; else the wheel's own, or that of the checkout around this file."""
    home = os.environ.get("SPHAERA_HOME")
    if not home:
        home = str(PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parents[3])
    script = Path(home) / "bin" / "sphaera"
    if not script.is_file():
        raise RunFailed(f"{script} is missing; set SPHAERA_HOME to a checkout or an archive")
    return script


def warn(message: str) -> None:
    """Warns at the line of the user's code that made the call."""
    own = [Path(frame.filename).resolve().parent == PACKAGE for frame in inspect.stack(0)]
    warnings.warn(message, SphaeraWarning, stacklevel=own.index(False) + 1)


class Progress:
    """Passes lines on. A notebook gets the notes, and one line of progress that is redrawn."""

    def __init__(self) -> None:
        ipython: Any = sys.modules.get("IPython")
        self.handle: Any = None
        if ipython and hasattr(ipython.get_ipython(), "kernel"):
            self.handle = ipython.display.display({"text/plain": ""}, raw=True, display_id=True)

    def show(self, line: str) -> None:
        if self.handle is None:
            print(line, end="", file=sys.stderr, flush=True)
        elif line.strip() and (line.endswith("\r") or line.startswith(" ")):
            self.handle.update({"text/plain": line.rstrip()}, raw=True)
        elif line.strip():
            print(line, end="", flush=True)

    def close(self) -> None:
        if self.handle is not None:
            self.handle.update({"text/plain": ""}, raw=True)


def execute(arguments: Sequence[str]) -> str:
    """Runs a command, and returns what it has printed. An interrupt ends it."""
    bash = shutil.which("bash") or "/bin/bash"
    if not Path(bash).is_file():
        raise RunFailed("Sphaera needs bash; on Windows, use it within WSL")
    progress = Progress()
    environment = dict(os.environ)
    if progress.handle is not None:
        environment["JAVA_OPTS"] = "-Dsphaera.terminal=true " + environment.get("JAVA_OPTS", "")
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(
            [bash, str(launcher()), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env=environment,
        ) as process:
            try:
                complaint = _follow(process, progress)
            finally:
                _end(process)
                progress.close()
        if process.returncode == BAD_INPUT:
            raise BadInput(complaint)
        if process.returncode not in (0, NOT_CONVERGED):
            raise RunFailed(complaint or f"Java ended with the status {process.returncode}")
        output.seek(0)
        return output.read().decode()


def _follow(process: "subprocess.Popen[bytes]", progress: Progress) -> str:
    """Shows standard error until the process ends, and returns the complaint that closes it."""
    assert process.stderr is not None
    complaint = ""
    pending = b""
    while chunk := os.read(process.stderr.fileno(), 1 << 16):
        *lines, pending = re.split(rb"(?<=[\r\n])", pending + chunk)
        for line in (raw.decode(errors="replace") for raw in lines):
            if found := WARNING.match(line):
                warn(line[found.end() :].strip())
            elif complaint or line.startswith("sphaera: "):
                complaint += line
            elif not (line.startswith("Wrote ") and SCRATCH in line):
                progress.show(line)
    process.wait()
    return complaint.removeprefix("sphaera: ").strip()


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
