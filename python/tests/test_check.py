import math
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ttspin

CASES = Path(__file__).parents[2] / "precision_tests" / "data" / "cases"
V = np.linspace(0.1, 0.9, 7)
TN_14L = 4 * math.pi * V * (1 - V) * (1 + V)


def test_paths_dicts_and_frames_are_checked():
    assert ttspin.check(CASES / "beta.txt", strict=True)
    assert ttspin.check(str(CASES / "no-header.txt"), columns=["sqrt_s", "-", "O_ll"])
    assert ttspin.check({"speed": V, "tn_14L": TN_14L}, rename={"speed": "v"}, min_digits=14)
    frame = pd.DataFrame({"beta": V, "tn_14L": TN_14L})
    assert ttspin.check(frame).rows == len(V)
    assert ttspin.check(frame.set_index("beta"))["tn_14L"].digits > 14
    assert ttspin.check({"sqrt_s": 500, "sigma_pb": [0.6312], "error": [0.0005]})


def test_a_failure_reads_well():
    report = ttspin.check(pd.read_csv(CASES / "wrong-mass-passes.csv"))
    assert not report
    assert "sigma_fb" in repr(report) and "would pass with mass=" in repr(report)
    with pytest.raises(AssertionError, match="it would pass with"):
        report.require()
    assert str(pickle.loads(pickle.dumps(report))) == str(report)
    single = ttspin.check({"v": V, "tn_14L": TN_14L.astype(np.float32)})
    assert "single precision" in single["tn_14L"].cause


def test_masked_cells_are_not_compared():
    report = ttspin.check({"v": V, "tn_14L": np.ma.array(TN_14L * (V < 0.8), mask=V >= 0.8)})
    assert report and report.not_compared
    assert np.isnan(report["tn_14L"].by_row[-1])


def test_the_plot_and_bad_tables(tmp_path):
    ttspin.check(CASES / "mc-brackets.txt", plot=tmp_path / "pulls.svg")
    assert "pull" in (tmp_path / "pulls.svg").read_text()
    (tmp_path / "latin1").write_bytes(b"v tn_14L\n0.5 4\xe9\n")
    with pytest.raises(ValueError, match="line 2"):
        ttspin.check(tmp_path / "latin1")
    with pytest.raises(ValueError, match="must be a path"):
        ttspin.check(3)


def test_the_sweep_reaches_python():
    result = ttspin.sweep(precisions=("double",), points_per_decade=1)
    assert result["broken_promises"] == [] and len(result["quantities"]) > 200


def test_an_explanation_gives_keywords_that_pass():
    energies = np.array([400.0, 500.0, 800.0])
    table = {"sqrt_s": energies, "sigma": ttspin.eval(sqrt_s=energies, mass=173)["sigma_fb"]}
    explanation = ttspin.check(table).explanations[0]
    assert explanation == ("it would pass with mass=173", {"mass": "173"})
    assert ttspin.check(table, **explanation.options)["sigma_fb"].rules_out < 1e-14


def test_an_audit_names_the_wrong_piece():
    wrong = ttspin.audit(lambda v: 4 * np.pi * (1 - v * v), "tn_14L")
    assert "v^-1 on" in wrong.explanations[0].text
    assert not ttspin.audit(lambda v: 4 * np.pi * v * (1 - v * v), "tn_14L").explanations
