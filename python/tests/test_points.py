import runpy
from pathlib import Path

import pandas as pd
import pytest

import ttspin

ROOT = Path(__file__).parents[2]
MADGRAPH = dict(alpha_inverse=128, alpha_s=0.118)
PLAIN = runpy.run_path(ROOT / "examples/python/plain_matrix_element.py")["squared_amplitude"]


def test_arrays_of_events_agree_with_madgraph():
    table = pd.read_csv(ROOT / "precision_tests/data/madgraph_two_body.csv", comment="#")
    momenta = table.loc[:, "p1_E":"p4_z"].to_numpy().reshape(-1, 4, 4)
    options = dict(pol_e=table.pol_e, pol_p=table.pol_p, mu=table.mu, **MADGRAPH)
    result = ttspin.point(momenta, **options)
    for name in ["born_00", "finite_tl", "pole_ll"]:
        scale = table[name[:-2] + "00"].abs()
        assert (abs(result[name] - table[name]) < 1e-10 * scale).all()
    proven = ttspin.point(momenta[0], mu=164, digits=30, **MADGRAPH)
    assert float(proven["finite_00"]) == pytest.approx(table.finite_00[0], rel=1e-10)
    with pytest.raises(ValueError, match="implies the mass 174.6"):
        ttspin.point(momenta, mass=173)


def test_pasted_text_is_compared():
    momenta = ttspin.points(count=1, seed=4)[0]
    text = "\n".join(" ".join(map(repr, map(float, row))) for row in momenta)
    with pytest.warns(ttspin.ResultWarning, match="average over the beams"):
        result = ttspin.point(f"{text}\nMatrix element = {4 * PLAIN(momenta)!r}", alpha_s=0.118)
    assert not result.comparisons["real_00"]["agrees"]


def test_the_plain_matrix_element_loses_digits_that_the_careful_one_keeps():
    options = dict(region="soft", count=55, alpha_s=0.118)
    plain = ttspin.audit_momenta(PLAIN, **options)["real_00"]
    assert plain.cause == "cancellation in the soft limit"
    assert plain.decades[0]["least"] > 12 and plain.decades[-1]["median"] < 7
    assert ttspin.audit_momenta(lambda p: PLAIN(p, careful=True), min_digits=12, **options)
