import runpy
from pathlib import Path

import numpy as np
import pytest

import ttspin


def write_helicities(path, count):
    """Undecayed tops at right angles, where a photon alone gives like helicities xi / (1 + xi)."""
    like = np.random.default_rng(1).random(count) < 0.64 / 1.64
    first = np.random.default_rng(2).choice([-1, 1], count)
    lines = ["<LesHouchesEvents>", "<init>", "11 -11 250 250 0 0 0 0 3 1", "</init>"]
    for top, antitop in zip(first, np.where(like, first, -first)):
        lines += ["<event>", "4 1 1.0 500 0.01 0.1"]
        lines += ["11 -1 0 0 0 0 0 0 250 250 0 0 9", "-11 -1 0 0 0 0 0 0 -250 250 0 0 9"]
        lines += [f"6 1 1 2 501 0 150 0 0 250 200 0 {top}"]
        lines += [f"-6 1 1 2 0 501 -150 0 0 250 200 0 {antitop}", "</event>"]
    path.write_text("\n".join(lines + ["</LesHouchesEvents>"]))
    return path


def test_events_are_judged(tmp_path):
    path = write_helicities(tmp_path / "tops.lhe", 3000)
    report = ttspin.events(path, mass=200, mz=1e9, alpha=0.01, plot=tmp_path / "spins.svg")
    assert report["O_ll"].predicted == pytest.approx(0.36 / 1.64)
    assert report and report.used == 3000
    assert "O_ll" in (tmp_path / "spins.svg").read_text()


def test_too_few_events_get_no_verdict(tmp_path):
    with pytest.raises(ValueError, match="too few events"):
        ttspin.events(write_helicities(tmp_path / "tops.lhe", 20))


def test_several_files_are_one_sample(tmp_path):
    paths = [write_helicities(tmp_path / f"{count}.lhe", count) for count in (700, 800)]
    report = ttspin.events(paths, mass=200, exchange="photon")
    assert report.used == 1500 and report.helicity_frame == "pair"


def helicity_arrays(like_share):
    """The events of write_helicities."""
    like = np.random.default_rng(1).random(3000) < like_share
    first = np.random.default_rng(2).choice([-1, 1], 3000)
    return {
        "electron": [250, 0, 0, 250],
        "positron": [250, 0, 0, -250],
        "top": np.tile(np.float32([250, 150, 0, 0]), (3000, 1)),
        "antitop": np.asfortranarray(np.tile([250, -150, 0, 0], (3000, 1))),
        "top_helicity": first,
        "antitop_helicity": np.where(like, first, -first).astype(float),
    }


def test_arrays_are_judged_as_a_file_is(tmp_path):
    options = {"mass": 200, "exchange": "photon"}
    report = ttspin.events_from_arrays(**helicity_arrays(0.64 / 1.64), **options)
    from_file = ttspin.events(write_helicities(tmp_path / "tops.lhe", 3000), **options)
    assert report.verdict == "ok" and report.entries == from_file.entries

    wrong = ttspin.events_from_arrays(**helicity_arrays(0.2), **options)
    assert wrong.verdict == "FAIL" and wrong.deviations[0].name == "O_ll"
    assert wrong.deviations[0].difference == pytest.approx(0.6 - 0.36 / 1.64, abs=0.06)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"top": np.ones((4, 3000))}, r"top has the shape \(4, 3000\)"),
        ({"electron": [0, 0, 250, 250]}, r"the order is \(E, px, py, pz\)"),
        ({"weight": np.ones(5)}, "weight has 5 elements"),
        ({"weight": np.nan}, r"weight\[0\] = nan"),
        ({"weight": np.ma.masked_less(np.arange(3000.0), 1)}, "masked"),
        ({"top_helicity": 0.5}, "whole numbers"),
        ({"group": np.arange(3000)[::-1]}, "sort the events"),
        ({"top_analyzer": "lepton"}, "not an option"),
    ],
)
def test_bad_arrays_are_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        ttspin.events_from_arrays(**{**helicity_arrays(0.4), **change})


def test_the_example_passes(capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples/python/events_from_arrays.py"))
    assert "The spins agree" in capsys.readouterr().out
