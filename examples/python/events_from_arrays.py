"""Judges events that were read with another library, such as pyhepmc or podio.

The toy generator stands for that library. All that ttspin needs are rows of (E, px, py, pz).
"""

import numpy as np
from numpy.typing import NDArray

import ttspin

Rows = NDArray[np.float64]
COUNT, ENERGY, MASS = 20000, 250.0, 173.0


def toy_events() -> tuple[Rows, Rows, Rows, Rows]:
    """Tops along z, the electron at right angles, and a lepton weighted by the top's spin."""
    momentum = np.sqrt(ENERGY**2 - MASS**2)
    top = np.tile([ENERGY, 0, 0, momentum], (COUNT, 1))
    x, y, z = direction = np.random.default_rng(1).normal(size=(3, COUNT))
    size = np.linalg.norm(direction, axis=0)
    spin = ttspin.eval(sqrt_s=2 * ENERGY, cos_theta=0, mass=MASS, pol_e=-0.8, order="lo")
    weight = 1 + (spin["O_t0"] * x + spin["O_n0"] * y + spin["O_l0"] * z) / size
    boosted = [ENERGY * size + momentum * z, MASS * x, MASS * y, momentum * size + ENERGY * z]
    return top, top * [1, -1, -1, -1], np.transpose(50 / MASS / size * boosted), weight


top, antitop, lepton, weight = toy_events()
report = ttspin.events_from_arrays(
    electron=[ENERGY, -ENERGY, 0, 0],
    positron=[ENERGY, ENERGY, 0, 0],
    top=top,
    antitop=antitop,
    top_analyser=lepton,
    weight=weight,
    mass=MASS,
    pol_e=-0.8,
)
print(report)
report.require()
