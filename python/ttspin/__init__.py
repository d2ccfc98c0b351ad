"""The O(alpha_s) spin density matrix of e+ e- -> t tbar, to any precision.

Keywords are the options of the ``ttspin`` command, with ``_`` for ``-``. Numbers may be floats,
strings or numpy arrays, which broadcast. With ``digits=N`` or a ``precision`` beyond double the
results are mpmath numbers. Bad input raises ValueError.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Elements, as_array
from ._check import CheckReport, ColumnReport, check, sweep
from ._core import AuditResult, AuditSample
from ._events import Deviation, Estimate, EventReport, events, events_from_arrays
from ._points import audit_momenta, point, points
from ._queries import Result, ResultWarning, run_query
from ._reports import Explanation

__version__: str = _core.version
__all__ = [
    "AuditResult",
    "AuditSample",
    "CheckReport",
    "ColumnReport",
    "Deviation",
    "Estimate",
    "EventReport",
    "Explanation",
    "Result",
    "ResultWarning",
    "audit",
    "audit_momenta",
    "check",
    "coefficients",
    "dilog",
    "eval",
    "events",
    "events_from_arrays",
    "point",
    "points",
    "sweep",
]


def eval(**options: Any) -> Result:
    """The cross section and the 15 observables; ``all=True`` adds the derived ones.

    For example ``eval(sqrt_s=500, cos_theta=0.5, pol_e=-0.8)["O_ll"]``.
    """
    return run_query(_core.Quantities.observables, options)


def coefficients(**options: Any) -> Result:
    """The 70 coefficients at ``v``, ``xi`` or ``sqrt_s``, in their fixed order."""
    return run_query(_core.Quantities.coefficients, options)


def dilog(x: ArrayLike) -> Any:
    """Re Li2(x) on the whole real line."""
    if isinstance(x, float):
        return _core.dilog(x)
    array = as_array(x)
    if not isinstance(array, np.ma.MaskedArray):
        return _core.dilog(x)
    elements = Elements({"x": array})
    return elements.restore(_core.dilog(elements.arrays["x"]))


def audit(
    function: Callable[[float], float],
    name: str,
    *,
    variable: str = "v",
    min_v: float = 1e-12,
    min_sqrt_xi: float = 1e-12,
    points_per_decade: int = 20,
    seed: int = 1,
) -> AuditResult:
    """Measures the correct digits of ``function(v)``, or of ``function(xi)``.

    ``name`` is the coefficient or the integral that it computes. Where its arithmetic fails, as in
    a division by zero or the logarithm of a negative number, it has no correct digit.
    """
    if variable not in ("v", "xi"):
        raise ValueError(f"variable = {variable!r}: must be 'v' or 'xi'")
    if not 0 <= seed < 2**64:
        raise ValueError(f"seed = {seed}: must be from 0 to 2**64 - 1")

    def guarded(x: float) -> float:
        try:
            return float(function(x))
        except (ArithmeticError, ValueError):
            return float("nan")

    return _core.audit(guarded, name, variable == "xi", min_v, min_sqrt_xi, points_per_decade, seed)
