import runpy
from pathlib import Path

import numpy as np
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


def test_the_plain_spinor_breaks_with_tilted_beams_and_the_careful_one_does_not():
    options = dict(region="all", count=240, alpha_s=0.118)
    plain = ttspin.audit_momenta(PLAIN, **options)
    careful = ttspin.audit_momenta(lambda p: PLAIN(p, careful=True), **options)
    assert "cancellation with slightly tilted beams" in plain["real_00"].cause
    assert [r["region"] for r in careful["real_00"].regions if r["failures"]] == ["threshold"]
    assert plain.nanoseconds > 0 and plain.ttspin_nanoseconds > 0


def test_float32_momenta_are_taken_and_given():
    momenta = ttspin.points(count=20, region="tilted", exact_in=np.float32)
    assert momenta.dtype == np.float32
    ours = ttspin.point(momenta, alpha_s=0.118)["real_00"]
    theirs = [PLAIN(p.astype(float), careful=True) for p in momenta]
    assert ours == pytest.approx(theirs, rel=1e-4)

    def rounded(p):
        assert p.dtype == np.float32
        return np.float32(PLAIN(p.astype(float), careful=True))

    assert ttspin.audit_momenta(rounded, region="tilted", count=20, exact_in="float", alpha_s=0.118)


def test_the_density_matrix_and_new_couplings_agree_with_madgraph():
    def table_and_momenta(name):
        table = pd.read_csv(ROOT / f"precision_tests/data/madgraph_{name}.csv", comment="#")
        return table, table.loc[:, "p1_E":"p5_z"].to_numpy().reshape(-1, 5, 4)

    table, momenta = table_and_momenta("density_three_body")
    result = ttspin.point(momenta, density=True, preset="madgraph")
    proven = ttspin.point(momenta[0], density=True, preset="madgraph", digits=30)
    for name in table.columns[20:]:
        assert result[name] == pytest.approx(table[name], abs=1e-13)
        assert float(proven[name]) == pytest.approx(table[name][0], abs=1e-13)

    table, momenta = table_and_momenta("couplings")
    columns = {name: table[name] for name in table.columns[:8]}
    result = ttspin.point(momenta, mass=173, gf=1.16637e-5, **MADGRAPH, **columns)
    assert result["real_00"] == pytest.approx(table.real_00, rel=1e-11)
    with pytest.warns(ttspin.ResultWarning, match="perturbative"):
        ttspin.eval(sqrt_s=np.linspace(400, 4000, 9), contact_ll=1)
