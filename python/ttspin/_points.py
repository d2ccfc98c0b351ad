"""Matrix elements at four-momenta."""

import os
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import as_array
from ._check import CheckReport, cell_text
from ._queries import Result, ResultWarning, run_query
from ._reports import PathName, options_as_text, write_picture


def _from_file(source: PathName, options: dict[str, Any]) -> Result:
    texts = options_as_text(options)
    if isinstance(source, str) and "\n" in source:
        file = _core.read_point_text(source, texts)
    else:
        file = _core.read_point(os.fsencode(source), texts)
    result = run_query(_core.Quantities.point, dict(file.options))
    result.notes = file.notes + result.notes + [c.text() for c in file.comparisons]
    for comparison in file.comparisons:
        fields = ("digits", "visible_digits", "agrees", "cause")
        result.comparisons[comparison.name] = {name: getattr(comparison, name) for name in fields}
        if not comparison.agrees:
            warnings.warn(comparison.text(), ResultWarning, stacklevel=3)
    return result


def point(momenta: Any, **options: Any) -> Result:
    """Squared matrix elements: born_ab, finite_ab and pole_ab, or with five momenta real_ab.

    ``momenta`` is an array of shape (..., 4 or 5, 4) with rows (E, px, py, pz): electron,
    positron, quark, antiquark, gluon. Options may be arrays that broadcast with its events. It may
    also be a path, or pasted text, as ``ttspin point`` reads them.
    """
    if isinstance(momenta, (str, os.PathLike)):
        return _from_file(momenta, options)
    array = as_array(momenta)
    if array.shape[-2:] not in ((4, 4), (5, 4)):
        raise ValueError(f"momenta have the shape {array.shape}: must be (..., 4 or 5, 4)")
    for particle in range(array.shape[-2]):
        for index, letter in enumerate("Exyz"):
            values = array[..., particle, index]
            options[f"p{particle + 1}_{letter}"] = values[()] if array.ndim == 2 else values
    return run_query(_core.Quantities.point, options)


def points(**options: Any) -> NDArray[np.float64]:
    """The momenta of ``ttspin scan points``, with the shape (count, particles, 4)."""
    return _core.sample_points(options_as_text(options))


def audit_momenta(
    function: Callable[[NDArray[np.float64]], Any],
    name: str = "real_00",
    *,
    plot: PathName | None = None,
    **options: Any,
) -> CheckReport:
    """Measures the correct digits of ``function(momenta)``, which computes the result ``name``.

    The keywords are those of ``points`` and of ``check``. Where its arithmetic fails, the function
    has no correct digit.
    """

    def guarded(momenta: NDArray[np.float64]) -> str:
        try:
            return cell_text(function(momenta))
        except (ArithmeticError, ValueError):
            return "nan"

    report = _core.audit_momenta(guarded, name, options_as_text(options))
    if plot is not None:
        write_picture(plot, report.plot())
    return CheckReport(report)
