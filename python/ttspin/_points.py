"""Matrix elements at four-momenta."""

import os
import time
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
    also be a path, or pasted text, as ``ttspin point`` reads them. ``density=True`` adds the
    density matrix as generators give it, as density_11_re to density_44_re.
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


def _type_of_momenta(options: dict[str, Any]) -> str:
    """The option exact_in may be a type of numpy's, and becomes its name."""
    given: Any = options.get("exact_in")
    if isinstance(given, np.dtype) or (isinstance(given, type) and issubclass(given, np.generic)):
        given = np.dtype(given).name
    if given is not None:
        options["exact_in"] = {"float32": "float", "float64": "double"}.get(str(given), given)
    return "float32" if options.get("exact_in") == "float" else "float64"


def points(**options: Any) -> NDArray[np.floating[Any]]:
    """The momenta of ``ttspin scan points``, with the shape (count, particles, 4).

    With ``exact_in="float"`` or ``exact_in=np.float32`` they are float32.
    """
    kind = _type_of_momenta(options)
    return _core.sample_points(options_as_text(options)).astype(kind, copy=False)


def audit_momenta(
    function: Callable[[NDArray[Any]], Any],
    name: str = "real_00",
    *,
    plot: PathName | None = None,
    **options: Any,
) -> CheckReport:
    """Measures the digits and the time of ``function(momenta)``, which gives the result ``name``.

    The keywords are those of ``points`` and of ``check``. Where its arithmetic fails, the function
    has no correct digit.
    """
    kind = _type_of_momenta(options)

    def timed(events: NDArray[np.float64]) -> tuple[list[str], float]:
        texts, times = [], []
        for momenta in events.astype(kind):
            start = time.perf_counter_ns()
            try:
                value = function(momenta)
            except (ArithmeticError, ValueError):
                value = "nan"
            times.append(time.perf_counter_ns() - start)
            texts.append(cell_text(value))
        # The first call may set things up.
        return texts, float(np.mean(times[1:] or times))

    report = _core.audit_momenta(timed, name, options_as_text(options))
    if plot is not None:
        write_picture(plot, report.plot())
    return CheckReport(report)
