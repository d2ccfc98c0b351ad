import signal
import threading
import time

import numpy as np
import pytest

import ttspin

RANDOM = np.random.default_rng(19)


def assert_rows_are_single_calls(function, arrays, **options):
    together = function(**arrays, **options)
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    for index in list(np.ndindex(shape))[::7]:
        inputs = {name: np.broadcast_to(array, shape)[index] for name, array in arrays.items()}
        single = function(**inputs, **options)
        assert single == {name: values[index] for name, values in together.items()}


@pytest.mark.parametrize("options", [{}, dict(expanded=True, pol_e=0.8), dict(basis="krn")])
def test_arrays_have_the_bits_of_single_calls(options):
    energies, cosines = RANDOM.uniform(400, 3000, 300), RANDOM.uniform(-1, 1, 300)
    for arrays in (
        dict(sqrt_s=energies, cos_theta=cosines),
        dict(sqrt_s=energies[::-2]),
        dict(sqrt_s=energies[:3, None], cos_theta=cosines[:131]),
        dict(sqrt_s=energies[:50], cos_theta=cosines[:3, None], pol_p=cosines[3:6, None]),
        dict(v=np.array([[0.5], [0.9]]), cos_theta=cosines[:20]),
    ):
        assert_rows_are_single_calls(ttspin.eval, arrays, **options)


def test_arrays_of_coefficients_have_the_bits_of_single_calls():
    fractions = RANDOM.uniform(0.01, 1, 200)
    for arrays in (
        dict(v=fractions),
        dict(xi=fractions),
        dict(sqrt_s=400 / fractions, mass=170 * fractions[::-1]),
    ):
        assert_rows_are_single_calls(ttspin.coefficients, arrays)


@pytest.mark.parametrize(
    "particles, options", [(4, {}), (4, dict(order="lo")), (5, dict(first_beam="positron"))]
)
def test_arrays_of_momenta_have_the_bits_of_single_calls(particles, options):
    momenta = ttspin.points(count=150, particles=particles)
    momenta[::2] = momenta[::2].round(7)
    together = ttspin.point(momenta, pol_e=-0.8, **options)
    for i in range(0, len(momenta), 11):
        single = ttspin.point(momenta[i], pol_e=-0.8, **options)
        assert single == {name: values[i] for name, values in together.items()}


@pytest.mark.parametrize("index", [(0, 0), (1, 7)])
@pytest.mark.parametrize("value", [300.0, -1.0, np.nan])
@pytest.mark.parametrize("options", [{}, dict(precision="quad")])
def test_a_bad_element_is_named_by_its_index(index, value, options):
    energies = np.ma.array(np.full((2, 10), 500.0), mask=np.arange(20).reshape(2, 10) == 3)
    energies[index] = value
    with pytest.raises(ValueError, match=rf"sqrt_s.*element \[{index[0]}, {index[1]}\]"):
        ttspin.eval(sqrt_s=energies, **options)


def test_a_bad_event_is_named_and_a_bad_option_is_not_blamed_on_one():
    momenta = ttspin.points(count=40)
    momenta[33, 2, 0] += 1
    with pytest.raises(ValueError, match=r"off shell.*element \[33\]"):
        ttspin.point(momenta)
    with pytest.raises(ValueError, match=r"as in -80%$"):
        ttspin.point(momenta, pol_e=-80)


def test_a_batch_lets_threads_run_and_a_signal_end_it():
    # Along the beam each point needs balls, so that these would take many seconds.
    along_beam = [[5, 0, 0, 5], [5, 0, 0, -5], [5, 0, 0, 3], [5, 0, 0, -3]]
    momenta = np.broadcast_to(np.array(along_beam, dtype=float), (10**6, 4, 4))

    def interrupt():
        time.sleep(0.3)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            thread.start()
            ttspin.point(momenta, mass=4)
        assert caught.traceback[-1].name == "_batch"
    finally:
        thread.join()
        signal.signal(signal.SIGINT, previous)


def test_nearest_gives_the_doubles_nearest_to_the_proven_digits():
    model = dict(mass=172.5, mz=91.1875, gamma_z=2.5, sin2w=0.234375, alpha=2**-7, alpha_s_mz=0.125)
    energies = np.arange(400.0, 1000, 75)
    found = ttspin.eval(sqrt_s=energies, cos_theta=0.25, nearest=True, **model)
    for i, energy in enumerate(energies):
        proven = ttspin.eval(sqrt_s=energy, cos_theta=0.25, digits=40, **model)
        assert {name: float(text) for name, text in proven.text.items()} == {
            name: values[i] for name, values in found.items()
        }
