"""Puts the launcher and the jars into the wheel. Flink's are left to the archive."""

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Jars(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # The launcher builds the project, and says what is wrong if it cannot.
        subprocess.run(["bash", root / "bin" / "sphaera", "--version"], check=True)
        if version == "editable":
            return
        built = root / "target" / "launcher"
        files = {built / "current.jar": "lib/sphaera.jar"}
        for jar in map(Path, (built / "classpath").read_text().strip().split(":")):
            if "flink" not in jar.name:
                files[jar] = f"lib/{jar.name}"
        for script in ("bin/sphaera", "bin/environment.sh"):
            files[root / script] = script
        for source, place in files.items():
            build_data["force_include"][str(source)] = f"sphaera/home/{place}"
