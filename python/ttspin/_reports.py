"""What the reports of a check and of a sample of events share."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ._queries import as_text

PathName = str | os.PathLike[str]


def options_as_text(options: Mapping[str, Any]) -> dict[str, str]:
    texts = {}
    for name, value in options.items():
        if isinstance(value, os.PathLike):
            texts[name] = os.fspath(value)
        elif isinstance(value, Mapping) and name == "rename":
            texts[name] = ",".join(f"{theirs}={ours}" for theirs, ours in value.items())
        elif isinstance(value, (list, tuple)) and name == "columns":
            texts[name] = ",".join(value)
        elif value is not None:
            texts[name] = as_text(name, value)
    return texts


def write_picture(path: PathName, picture: str) -> None:
    """The file appears whole or not at all."""
    target = Path(path).resolve()
    if target.suffix.lower() != ".svg":
        raise ValueError(f"plot = {os.fspath(path)!r}: its name must end in .svg")
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        partial = Path(folder) / target.name
        partial.write_text(picture, encoding="utf-8")
        partial.replace(target)


class Explanation(NamedTuple):
    """Something under which a disagreement would go away, or a pattern that it shows."""

    text: str
    #: Keywords that make the check pass, in place of any of the same name. It may be empty.
    options: dict[str, str]


def explanations_of(report: Any) -> list[Explanation]:
    return [Explanation(found.text, dict(found.options)) for found in report.explanations]


class Report:
    """True if it passed; ``print`` shows what the command would."""

    def __init__(self, passed: bool, summary: str, text: str) -> None:
        self.passed = passed
        self.summary = summary
        self._text = text

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<{self.summary}>"

    def require(self) -> None:
        """Raises AssertionError with the whole report, unless it passed."""
        __tracebackhide__ = True  # pytest then points at the caller's line.
        if not self.passed:
            raise AssertionError(f"{self.summary}\n\n{self}")
