from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

version: str
choices: set[str]
resummation_note: str
low_cut_note: str
strong_contact_note: str
not_finite_remark: str

class BadPoint(ValueError): ...

class Quantities:
    coefficients: ClassVar[Quantities]
    observables: ClassVar[Quantities]
    point: ClassVar[Quantities]

class Query:
    tolerates_undefined: bool
    def __init__(self, kind: Quantities, options: Mapping[str, str]) -> None: ...
    def record(self) -> list[tuple[str, str]]: ...

class Answer:
    names: list[str]
    values: list[str]
    errors: list[str]
    remarks: list[str]
    notes: list[str]

class AuditSample:
    input: float
    error: float
    digits: float
    condition: float
    value: float

class AuditResult:
    name: str
    samples: list[AuditSample]
    explanations: list[Explanation]
    worst: AuditSample
    rms_error: float
    loss_at_threshold: float | None
    loss_at_high_energy: float | None
    nanoseconds: float
    ttspin_nanoseconds: float
    def range_with(self, digits: float) -> tuple[float, float] | None: ...

def changes_couplings(query: Query, name: str) -> bool: ...
def answer(query: Query) -> Answer: ...
def evaluate_arrays(
    query: Query, arrays: Mapping[str, NDArray[np.float64]]
) -> tuple[list[str], NDArray[np.float64], list[str], list[bool]]: ...
def with_param_card(
    path: str, kind: Quantities, options: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]: ...
def audit(
    function: Callable[[float], float],
    name: str,
    takes_xi: bool,
    min_v: float,
    min_sqrt_xi: float,
    points_per_decade: int,
    seed: int,
) -> AuditResult: ...
def dilog(x: ArrayLike) -> Any: ...

class Explanation:
    text: str
    options: dict[str, str]

class CheckReport:
    explanations: list[Explanation]
    def text(self) -> str: ...
    def json(self) -> str: ...
    def plot(self) -> str: ...
    def rows(self, index: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...

def check_table(path: bytes, options: Mapping[str, str]) -> CheckReport: ...
def check_columns(
    columns: list[tuple[str, list[str]]], options: Mapping[str, str]
) -> CheckReport: ...
def sweep(
    min_v: float,
    min_sqrt_xi: float,
    points_per_decade: int,
    seed: int,
    min_digits: int,
    precisions: list[str],
) -> str: ...

class PointComparison:
    name: str
    digits: float
    visible_digits: float
    agrees: bool
    cause: str
    def text(self) -> str: ...

class PointFile:
    options: dict[str, str]
    notes: list[str]
    comparisons: list[PointComparison]

def read_point(path: bytes, options: Mapping[str, str]) -> PointFile: ...
def read_point_text(text: str, options: Mapping[str, str]) -> PointFile: ...
def sample_points(options: Mapping[str, str]) -> NDArray[np.float64]: ...
def audit_momenta(
    function: Callable[[NDArray[np.float64]], tuple[list[str], float]],
    name: str,
    options: Mapping[str, str],
) -> CheckReport: ...

class EventReport:
    explanations: list[Explanation]
    def text(self) -> str: ...
    def json(self) -> str: ...
    def plot(self) -> str: ...

def check_event_files(paths: list[bytes], options: Mapping[str, str]) -> EventReport: ...
def check_event_arrays(
    arrays: Mapping[str, object], options: Mapping[str, str]
) -> EventReport: ...
