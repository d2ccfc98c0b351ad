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
