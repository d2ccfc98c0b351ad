"""From Python's values to a query, and back."""

import decimal
import os
import warnings
from collections.abc import Iterable
from typing import Any

import mpmath
import numpy as np

from . import _core
from ._arrays import Arrays, Elements, as_array

_SPARE_DIGITS = 10


class ResultWarning(UserWarning):
    """A result is not what it may seem: not finite, not proven, or no physical prediction."""


class Result(dict[str, Any]):
    """Values by name, and what else there is to know about them."""

    def __init__(self) -> None:
        super().__init__()
        #: The options in effect, as text; arrays are left out.
        self.inputs: dict[str, str] = {}
        #: What the command would print on stderr.
        self.notes: list[str] = []
        #: For a single point, every digit of each value.
        self.text: dict[str, str] = {}
        #: The error estimates of method="integrate", gluon cuts and helicities.
        self.errors: dict[str, Any] = {}
        #: For a point whose file holds results, by name: digits, visible_digits, agrees and cause.
        self.comparisons: dict[str, dict[str, Any]] = {}


def as_text(name: str, value: Any) -> str:
    """A float stands for the shortest decimal that gives it; an mpmath number is exact."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, mpmath.mpf) and mpmath.isfinite(value):
        sign, mantissa, exponent, _ = value._mpf_
        return f"{'-' * sign}{int(mantissa):#x}p{exponent}"
    if isinstance(value, (str, int, np.integer, np.longdouble, decimal.Decimal, mpmath.mpf)):
        return str(value)
    if isinstance(value, (float, np.floating)):
        return repr(float(value))
    raise ValueError(f"{name} = {value!r}: must be a real number, a string or an array")


def _as_number(text: str, is_double: bool) -> Any:
    if is_double:
        return float(text)
    # The number keeps the digits that it was made with, whatever mp.dps is later.
    with mpmath.workdps(max(len(text), 50) + _SPARE_DIGITS):
        # Python's limit on the digits of an integer's text does not apply to a Decimal.
        exact = decimal.Decimal(text)
        if not exact.is_finite():
            return mpmath.mpf(text)
        numerator, denominator = exact.as_integer_ratio()
        return mpmath.mpf(numerator) / denominator


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, ResultWarning, stacklevel=4)


def _make_query(kind: _core.Quantities, options: dict[str, str]) -> tuple[_core.Query, list[str]]:
    notes: list[str] = []
    if "param_card" in options:
        others = {name: text for name, text in options.items() if name != "param_card"}
        options, notes = _core.with_param_card(options["param_card"], kind, others)
    return _core.Query(kind, options), [f"param card: {note}" for note in notes]


def _single_point(
    kind: _core.Quantities, options: dict[str, str], is_element: bool = False
) -> tuple[Result, list[str]]:
    """The result, and what to warn about."""
    query, card_notes = _make_query(kind, options)
    query.tolerates_undefined = is_element
    answer = _core.answer(query)
    result = Result()
    result.inputs = dict(query.record())
    is_double = result.inputs.get("precision") == "double"
    result.text = dict(zip(answer.names, answer.values))
    result.update((name, _as_number(text, is_double)) for name, text in result.text.items())
    result.errors = {name: _as_number(e, is_double) for name, e in zip(answer.names, answer.errors)}
    remarks = [f"{name}: {remark}" for name, remark in zip(answer.names, answer.remarks) if remark]
    result.notes = card_notes + remarks + answer.notes
    return result, remarks


def _element(arrays: Arrays, row: int) -> dict[str, str]:
    return {name: as_text(name, array[row]) for name, array in arrays.items()}


def _point_by_point(
    kind: _core.Quantities, options: dict[str, str], arrays: Arrays
) -> tuple[Result, list[str]]:
    points, remarks = [], []
    for row in range(len(next(iter(arrays.values())))):
        try:
            point, more = _single_point(kind, options | _element(arrays, row), is_element=True)
        except ValueError as error:
            if row == 0:
                raise
            raise _core.BadPoint(row, str(error)) from None
        points.append(point)
        remarks += [f"element {row}, {remark}" for remark in more]
    result = Result()
    result.inputs = points[0].inputs
    result.notes = list(dict.fromkeys(note for point in points for note in point.notes))
    for name in points[0]:
        result[name] = np.array([point[name] for point in points])
    for name in dict.fromkeys(name for point in points for name in point.errors):
        result.errors[name] = np.array([point.errors.get(name, np.nan) for point in points])
    return result, remarks


def _batch(
    kind: _core.Quantities, options: dict[str, str], arrays: Arrays
) -> tuple[Result, list[str]]:
    query, card_notes = _make_query(kind, options | _element(arrays, 0))
    if any(_core.changes_couplings(query, name) for name in arrays):
        return _point_by_point(kind, options, arrays)
    query.tolerates_undefined = True
    names, values, notes, are_finite = _core.evaluate_arrays(query, arrays)
    result = Result()
    result.update(zip(names, values.T))
    result.inputs = dict(query.record())
    result.notes = card_notes + notes
    return result, [
        f"{name}, at some points: {_core.not_finite_remark}"
        for name, is_finite in zip(names, are_finite)
        if not is_finite
    ]


def _suits_batch(options: dict[str, str], arrays: Arrays) -> bool:
    return (
        "digits" not in options
        and options.get("precision", "double") == "double"
        and options.get("method") != "integrate"
        and options.get("helicities", "false") == "false"
        and not any(name.endswith("_gluon_energy") for name in (*options, *arrays))
        and all(array.dtype.kind in "fiu" for array in arrays.values())
    )


def _first_is_at_fault(kind: _core.Quantities, options: dict[str, str], arrays: Arrays) -> bool:
    """The first element is read with the options. If those suit the last one, they are right."""

    def is_accepted(row: int) -> bool:
        try:
            _make_query(kind, options | _element(arrays, row))
        except ValueError:
            return False
        return True

    return is_accepted(-1) and not is_accepted(0)


def _over_arrays(
    kind: _core.Quantities, options: dict[str, str], arrays: Arrays
) -> tuple[Result, list[str]]:
    elements = Elements(arrays)
    method = _batch if _suits_batch(options, elements.arrays) else _point_by_point
    try:
        result, remarks = method(kind, options, elements.arrays)
    except ValueError as error:
        if isinstance(error, _core.BadPoint):
            row, cause = error.args
        elif _first_is_at_fault(kind, options, elements.arrays):
            row, cause = 0, error
        else:
            raise
        raise ValueError(f"{cause}; this is element {elements.index_of(row)}") from None
    for values in (result, result.errors):
        values.update({name: elements.restore(row) for name, row in values.items()})
    result.inputs = {name: text for name, text in result.inputs.items() if name not in arrays}
    return result, remarks


def run_query(kind: _core.Quantities, given: dict[str, Any]) -> Result:
    options: dict[str, str] = {}
    arrays: Arrays = {}
    for name, value in given.items():
        if isinstance(value, os.PathLike):
            options[name] = os.fspath(value)
        elif isinstance(value, (np.ndarray, list, tuple, range)) or np.ndim(value) > 0:
            if name in _core.choices or np.size(value) == 0:
                raise ValueError(f"{name} = {value!r}: cannot be this array")
            arrays[name] = as_array(value)
        elif value is not None:
            options[name] = as_text(name, value)

    if arrays:
        result, remarks = _over_arrays(kind, options, arrays)
    else:
        result, remarks = _single_point(kind, options)
    unphysical = (_core.resummation_note, _core.low_cut_note, _core.strong_contact_note)
    _warn(remarks + [note for note in result.notes if note in unphysical])
    return result
