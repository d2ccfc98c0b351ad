"""A generator's events against the exact spin matrix."""

import json
import os
from typing import Any, NamedTuple

from . import _core
from ._reports import Explanation, PathName, Report, explanations_of, options_as_text, write_picture


class Estimate(NamedTuple):
    name: str
    measured: float
    error: float
    predicted: float
    pull: float


class EventReport(Report):
    """The result of ``events``. ``report["O_ll"]`` and ``report["D"]`` are Estimates."""

    def __init__(self, facts: dict[str, Any], text: str) -> None:
        super().__init__(facts["passed"], facts["summary"], text)
        self.entries = [Estimate(**row) for row in facts["entries"]]
        self.markers = [Estimate(**row) for row in facts["markers"]]
        self.chi_squared: float = facts["chi_squared"]
        self.p_value: float = facts["p_value"]
        #: For a mismatch: each change under which the sample would pass, and all in one sentence.
        self.explanations: list[Explanation] = []
        self.cause: str = facts["cause"]
        self.events: int = facts["events"]
        self.used: int = facts["used"]
        #: How many events each reason removed.
        self.skipped: dict[str, int] = facts["skipped"]
        self.inputs: dict[str, str] = facts["inputs"]
        self.notes: list[str] = facts["notes"]

    def __getitem__(self, name: str) -> Estimate:
        return {estimate.name: estimate for estimate in self.entries + self.markers}[name]


def events(path: PathName, *, plot: PathName | None = None, **options: Any) -> EventReport:
    """Judges the spin correlations in a Les Houches event file, plain or gzipped.

    The keywords are the options of ``ttspin events``, and win over the file's header. A broken
    file, or one with too few events, raises ValueError.
    """
    report = _core.check_events(os.fsencode(path), options_as_text(options))
    if plot is not None:
        write_picture(plot, report.plot())
    result = EventReport(json.loads(report.json()), report.text())
    result.explanations = explanations_of(report)
    return result
