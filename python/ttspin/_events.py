"""A generator's events against the exact spin matrix."""

import json
import os
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import as_array
from ._reports import Explanation, PathName, Report, explanations_of, options_as_text, write_picture

_WHOLE_NUMBERS = (
    "electron_helicity",
    "group",
    "top_analyser_code",
    "antitop_analyser_code",
    "top_helicity",
    "antitop_helicity",
)


class Estimate(NamedTuple):
    name: str
    measured: float
    error: float
    predicted: float
    pull: float


class Deviation(NamedTuple):
    """An entry that disagrees: measured less predicted, where that is clearest."""

    name: str
    cos_min: float
    cos_max: float
    difference: float
    error: float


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
        #: "ok", "FAIL" or "unsure"; and if it is unsure, why.
        self.verdict: str = facts["verdict"]
        self.doubt: str = facts["doubt"]
        #: The statistic, the count and the p_value of each test, by its name.
        self.tests: dict[str, dict[str, Any]] = {row["name"]: row for row in facts["tests"]}
        self.deviations = [Deviation(**row) for row in facts["deviations"]]
        #: After a pass no entry is off by more than these: on average, and by the angle.
        self.rules_out: float = facts["rules_out"]
        self.rules_out_by_angle: float = facts["rules_out_by_angle"]
        beam = facts["beam_helicity"]
        self.beam_helicity = Estimate(**beam) if beam else None
        #: "pair" or "lab", if the tops' recorded helicities were used.
        self.helicity_frame: str = facts["helicity_frame"]
        #: How the <density> lines compare, if there are any.
        self.density: dict[str, Any] | None = facts["density"]

    def __getitem__(self, name: str) -> Estimate:
        return {estimate.name: estimate for estimate in self.entries + self.markers}[name]


def _finished(report: _core.EventReport, plot: PathName | None) -> EventReport:
    if plot is not None:
        write_picture(plot, report.plot())
    result = EventReport(json.loads(report.json()), report.text())
    result.explanations = explanations_of(report)
    return result


def events(
    path: PathName | Iterable[PathName], *, plot: PathName | None = None, **options: Any
) -> EventReport:
    """Judges the spin correlations in a Les Houches event file, or in several as one sample.

    The keywords are the options of ``ttspin events``, and win over the file's header. A broken
    file, or one with too few events, raises ValueError.
    """
    paths = [path] if isinstance(path, (str, bytes, os.PathLike)) else path
    names = [os.fsencode(each) for each in paths]
    return _finished(_core.check_event_files(names, options_as_text(options)), plot)


def _checked(name: str, values: ArrayLike, shape: tuple[int, ...], whole: bool) -> NDArray[Any]:
    """`shape` is that of one event's part."""
    array = as_array(values)
    if isinstance(array, np.ma.MaskedArray) and np.any(array.mask):
        raise ValueError(f"{name} has masked elements; leave those events out of all arrays")
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    if shape not in (array.shape, array.shape[1:]) or array.size == 0:
        wanted = "(events, 4) or (4,)" if shape else "(events,) or a single number"
        raise ValueError(f"{name} has the shape {array.shape}; it must be {wanted}")
    limit = 2**63 if name == "group" else 2**31
    if whole and not np.all((array == np.round(array)) & (np.abs(array) < limit)):
        raise ValueError(f"{name} must hold whole numbers below {limit}")
    return array


def events_from_arrays(
    *,
    electron: ArrayLike,
    positron: ArrayLike,
    top: ArrayLike,
    antitop: ArrayLike,
    top_analyser: ArrayLike | None = None,
    antitop_analyser: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    plot: PathName | None = None,
    **more: Any,
) -> EventReport:
    """Judges events that you have read yourself, as ``events`` judges a file.

    Momenta are rows (E, px, py, pz) in GeV, one for each event or one for all. An analyser is the
    charged lepton or the down-type quark of that top's decay, and zero if there is none.

    Further arrays are ``gluon``, ``electron_helicity`` and ``group``, and for the top
    ``top_analyser_code`` (24 for an undecayed W), ``top_partner`` and ``top_helicity``, and
    likewise for the antitop. All other keywords are the options of ``ttspin events``.
    """
    momenta = dict(electron=electron, positron=positron, top=top, antitop=antitop)
    optional = {"top_analyser": top_analyser, "antitop_analyser": antitop_analyser}
    for name in ("gluon", "top_partner", "antitop_partner"):
        optional[name] = more.pop(name, None)
    momenta.update({name: rows for name, rows in optional.items() if rows is not None})
    arrays = {name: _checked(name, rows, (4,), False) for name, rows in momenta.items()}
    if weight is not None:
        arrays["weight"] = _checked("weight", weight, (), False)
    for name in _WHOLE_NUMBERS:
        if (numbers := more.pop(name, None)) is not None:
            arrays[name] = _checked(name, numbers, (), True)
    return _finished(_core.check_event_arrays(arrays, options_as_text(more)), plot)
