import csv
import math
import pickle
import signal
import threading
from pathlib import Path

import mpmath
import numpy as np
import pytest

import ttspin

DATA = Path(__file__).parents[2] / "precision_tests" / "data"
POINT = dict(sqrt_s=500, cos_theta=0.5, pol_e=-0.8, pol_p=0.3, alpha_s=0.1)


def rows(name):
    with open(DATA / name) as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def test_eval_gives_the_reference_values():
    result = ttspin.eval(**POINT)
    proven = ttspin.eval(**POINT, digits=40)
    for row in rows("observables.csv"):
        assert result[row["name"]] == pytest.approx(float(row["value"]), rel=1e-14, abs=0)
        assert proven.text[row["name"]].rstrip("0") == row["value"]


def test_digits_survive_any_mpmath_precision():
    with mpmath.workdps(5):
        values = ttspin.coefficients(v="0.01", digits=58)
    with mpmath.workdps(80):
        expected = {r["name"]: r["nlo"] for r in rows("coefficients.csv") if r["at"] == "0.01"}
        for name, value in values.items():
            assert abs(value / mpmath.mpf(expected[name]) - 1) < 1e-57
    long = ttspin.coefficients(v="0", digits=6000)["00_11L"]
    with mpmath.workdps(6100):
        assert abs(long - 2 * mpmath.pi**2) < mpmath.mpf(10) ** -5998


def test_arrays_broadcast_and_equal_single_points():
    random = np.random.default_rng(1)
    energies = random.uniform(400, 3000, (3, 1))
    cosines = random.uniform(-1, 1, 1100)
    for extra in [{}, {"basis": "beamline"}]:
        grid = ttspin.eval(sqrt_s=energies, cos_theta=cosines, pol_e="-80%", **extra)
        for i, j in [(0, 0), (1, 1099), (2, 1024)]:
            point = ttspin.eval(sqrt_s=energies[i, 0], cos_theta=cosines[j], pol_e=-0.8, **extra)
            assert {name: values[i, j] for name, values in grid.items()} == point
    born = ttspin.coefficients(v=["0.25", "0.5"], order="lo", digits=30)["00_44F"]
    assert list(born) == [1, 2]


def test_threads_agree():
    velocities = np.linspace(0, 0.99, 20000)
    results = []

    def work():
        results.append(ttspin.coefficients(v=velocities)["00_43F"])

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    expected = -8 * math.pi * velocities * (1 - velocities) * (1 + velocities)
    np.testing.assert_allclose(results, [expected] * 4, rtol=2e-15)


@pytest.mark.parametrize(
    "options, message",
    [
        (dict(sqrt_s=300), "below the threshold"),
        (dict(sqrt_s=np.array([500, 300])), "300"),
        (dict(sqrt_s=500, cos_theta=[0, math.nan]), "nan"),
        (dict(sqrt_s=500, pol_e=-80), "-80%"),
        (dict(sqrt_s=500, alpha=[0.007, 137]), "inverse"),
        (dict(sqrt_s=500 + 1j), "real number"),
        (dict(sqrt_s=500, energy=3), "not an option"),
        (dict(sqrt_s=500, digits=0), "1 to 10000"),
        (dict(sqrt_s=[400, 500], cos_theta=[0, 0.1, 0.2]), "shape"),
        (dict(sqrt_s=500, param_card="no-such-card"), "No such file"),
    ],
)
def test_bad_input_raises_value_error(options, message):
    with pytest.raises(ValueError, match=message):
        ttspin.eval(**options)


def test_notes_and_warnings():
    with pytest.warns(ttspin.ResultWarning, match="Coulomb"):
        ttspin.eval(sqrt_s=[350, 500])
    result = ttspin.eval(sqrt_s=500, param_card=DATA / "param_card.dat")
    assert result.inputs["mass"] == "173"
    assert "param card: mass = 173 from MASS 6" in result.notes


def test_audit_finds_a_breakdown():
    careless = ttspin.audit(lambda v: 4 * math.pi * v * (1 - v * v), "tn_14L")
    careful = ttspin.audit(lambda v: 4 * math.pi * v * (1 - v) * (1 + v), "tn_14L")
    assert careful.worst.error < 4
    assert careless.worst.digits < 10
    assert careless.range_with(12)[1] > 0.999
    assert ttspin.audit(lambda v: 1 / 0, "l3").worst.digits == 0
    with pytest.raises(KeyError):
        ttspin.audit(lambda v: {}[v], "l3")


def test_dilog_matches_mpmath():
    for x in np.random.default_rng(2).uniform(-10, 10, 20):
        with mpmath.workdps(30):
            expected = float(mpmath.polylog(2, x).real)
        assert ttspin.dilog(x) == pytest.approx(expected, rel=5e-16, abs=0)


@pytest.mark.parametrize("extra", [{}, {"digits": 20}])
def test_masks_are_kept_and_masked_elements_not_used(extra):
    energies = np.ma.array([400.0, -1.0, 500.0], mask=[False, True, False])
    cosines = np.ma.masked_invalid([[0.5], [math.nan]])
    values = ttspin.eval(sqrt_s=energies, cos_theta=cosines, **extra)["O_ll"]
    assert values.mask.tolist() == [[False, True, False], [True] * 3]
    assert values[0, 2] == ttspin.eval(sqrt_s=500, cos_theta=0.5, **extra)["O_ll"]
    assert ttspin.dilog(energies).mask.tolist() == [False, True, False]


@pytest.mark.parametrize("extra", [{}, {"cos_theta": [0.5, 0.5]}, {"digits": 20}])
def test_beams_without_a_rate_do_not_stop_an_array(extra):
    with pytest.warns(ttspin.ResultWarning):
        result = ttspin.eval(sqrt_s=500, pol_e=[-1, 1], pol_p=-1, **extra)
    rates = next(iter(result.values()))
    assert rates[0] == 0 and rates[1] > 0
    assert mpmath.isnan(result["O_ll"][0]) and result["O_ll"][1] > 0


def test_derived_couplings_follow_an_array():
    masses = [79.0, 81.0]
    by_sin2w = ttspin.eval(sqrt_s=500, sin2w=[1 - (mw / 91.1876) ** 2 for mw in masses])
    np.testing.assert_allclose(ttspin.eval(sqrt_s=500, mw=masses)["O_ll"], by_sin2w["O_ll"], 1e-14)


def test_long_mpmath_numbers_are_exact_inputs():
    with mpmath.workdps(1300):
        v = 1 / mpmath.pi
        born = ttspin.coefficients(v=v, order="lo", digits=1300)["00_44F"]
        assert abs(born - 4 * v) < mpmath.mpf("1e-1298")


def test_results_can_be_pickled():
    report = ttspin.audit(lambda v: v, "l3", points_per_decade=1)
    copy = pickle.loads(pickle.dumps(report))
    assert (repr(copy), copy.loss_at_threshold) == (repr(report), report.loss_at_threshold)
    result = ttspin.eval(sqrt_s=500)
    assert pickle.loads(pickle.dumps(result)).text == result.text


@pytest.mark.parametrize(
    "options",
    [
        dict(sqrt_s=np.linspace(400, 500, 2_000_000), basis="offdiagonal"),
        dict(v="1e-1000", digits=10000, all=True),
    ],
)
def test_a_signal_ends_work_that_would_take_minutes(options):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            ttspin.eval(**options)
    finally:
        signal.signal(signal.SIGALRM, previous)
