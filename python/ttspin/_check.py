"""A table against proven values."""

import dataclasses
import json
import os
from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import as_array
from ._reports import PathName, Report, explanations_of, options_as_text, write_picture


@dataclasses.dataclass(frozen=True)
class ColumnReport:
    """One column of a checked table."""

    column: str
    #: "ok", "FAIL", "unsure" or "empty".
    verdict: str
    #: Of the worst row.
    digits: float
    limited_by_rounding: bool
    compared: int
    failures: int
    worst_line: int
    worst_inputs: str
    cause: str
    #: For each row, the input that varies most, and the digits or the pull.
    abscissa: NDArray[np.float64] = dataclasses.field(repr=False, compare=False)
    by_row: NDArray[np.float64] = dataclasses.field(repr=False, compare=False)
    #: For values with errors: chi2, p_value, precision and more.
    statistics: dict[str, float] | None = None
    #: For momenta that run into a limit: decade, rows, and the least and median digits.
    decades: list[dict[str, float]] | None = None
    #: For a pass: no row is off by more than this, counted as the digits are.
    rules_out: float | None = None
    #: For momenta: how many digits they determine in the worst row.
    determined_digits: float | None = None
    #: For momenta that run into several limits, by region: rows, failures, the least digits, those
    #: that the momenta determine, and the distance below which the digits fall.
    regions: list[dict[str, Any]] | None = None


class CheckReport(Report):
    """The result of ``check``."""

    def __init__(self, report: _core.CheckReport) -> None:
        fields = json.loads(report.json())
        super().__init__(fields["passed"], fields["summary"], report.text())
        self.rows: int = fields["rows"]
        self.inputs: dict[str, str] = fields.get("inputs", {})
        self.readings: list[str] = fields["readings"]
        self.not_compared: list[str] = fields["not_compared"]
        self.notes: list[str] = fields["notes"]
        self.leftovers: list[str] = fields["leftovers"]
        #: For the audit of a function: the mean time of its calls, and of ttspin's.
        self.nanoseconds: float | None = fields.get("nanoseconds")
        self.ttspin_nanoseconds: float | None = fields.get("ttspin_nanoseconds")
        self.explanations = explanations_of(report)
        self.columns: list[ColumnReport] = []
        for index, column in enumerate(fields["columns"]):
            abscissa, by_row = report.rows(index)
            self.columns.append(ColumnReport(**column, abscissa=abscissa, by_row=by_row))

    def __getitem__(self, name: str) -> ColumnReport:
        for column in self.columns:
            if column.column == name:
                return column
        raise KeyError(name)

    def __repr__(self) -> str:
        # pytest shows this in one line, so the first bad column has to say the most.
        bad = next((c for c in self.columns if c.verdict in ("FAIL", "unsure")), None)
        if bad is None:
            return super().__repr__()
        size = f"p = {bad.statistics['p_value']:.2g}" if bad.statistics else f"{bad.digits} digits"
        cause = f"; {bad.cause}" if bad.cause else ""
        return f"<{self.summary} {bad.column}: {size} at {bad.worst_inputs}{cause}>"


def cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, mpmath.mpf):
        return str(mpmath.nstr(value, mpmath.libmp.repr_dps(max(value._mpf_[3], 53))))
    if isinstance(value, (np.float32, np.float16)):
        return repr(float(value))
    return str(value)


def _columns(table: Any) -> list[tuple[str, list[str]]]:
    if isinstance(table, np.ndarray) and table.dtype.names:
        table = {name: table[name] for name in table.dtype.names}
    elif isinstance(table, np.ndarray) and table.ndim == 2:
        table = {str(number): column for number, column in enumerate(table.T)}
    elif any(getattr(getattr(table, "index", None), "names", [])):
        table = table.reset_index()  # An index with a name is an input.
    if not hasattr(table, "items"):
        raise ValueError(f"table = {table!r:.60}: must be a path, a dict of arrays or a DataFrame")
    names, arrays = [], []
    for name, values in table.items():
        names.append(str(name))
        arrays.append(as_array(values))
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    columns = []
    for name, array in zip(names, arrays):
        values = np.broadcast_to(np.asarray(array), shape).ravel()
        hidden = np.broadcast_to(getattr(array, "mask", False), shape).ravel()
        columns.append((name, ["" if h else cell_text(x) for x, h in zip(values, hidden)]))
    return columns


def check(table: Any, *, plot: PathName | None = None, **options: Any) -> CheckReport:
    """Judges a table: a path, a dict of arrays that broadcast, or a DataFrame.

    The keywords are the options of ``ttspin check``; ``columns`` may be a list and ``rename`` a
    dict. In a test write ``assert ttspin.check(table)``, or ``ttspin.check(table).require()`` for
    the whole report. A broken or ambiguous table raises ValueError.
    """
    texts = options_as_text(options)
    if isinstance(table, (str, os.PathLike)):
        report = _core.check_table(os.fsencode(table), texts)
    else:
        report = _core.check_columns(_columns(table), texts)
    if plot is not None:
        write_picture(plot, report.plot())
    return CheckReport(report)


def sweep(
    *,
    precisions: tuple[str, ...] = ("double", "long-double", "quad", "mp50"),
    min_v: float = 1e-12,
    min_sqrt_xi: float = 1e-12,
    points_per_decade: int = 20,
    seed: int = 1,
    min_digits: int = 12,
) -> dict[str, Any]:
    """Audits ttspin's own methods, and returns what ``ttspin audit --format json`` prints."""
    if not precisions:
        raise ValueError("precisions: at least one is needed")
    text = _core.sweep(min_v, min_sqrt_xi, points_per_decade, seed, min_digits, list(precisions))
    return dict(json.loads(text))
