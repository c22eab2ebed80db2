"""Sphaera, a global astrometric solver and mission simulator. The science runs in Java."""

from .commands import (
    bench,
    compare,
    covariance,
    export,
    fit,
    import_epochs,
    import_tables,
    mock,
    report,
    reprocess,
    run,
    simulate,
    solve,
    status,
    study,
    transits,
)
from .errors import BadInput, RunFailed, SphaeraWarning
from .results import Comparison, Report, Run, Study

__all__ = [
    "BadInput",
    "Comparison",
    "Report",
    "Run",
    "RunFailed",
    "SphaeraWarning",
    "Study",
    "bench",
    "compare",
    "covariance",
    "export",
    "fit",
    "import_epochs",
    "import_tables",
    "mock",
    "report",
    "reprocess",
    "run",
    "simulate",
    "solve",
    "status",
    "study",
    "transits",
]
