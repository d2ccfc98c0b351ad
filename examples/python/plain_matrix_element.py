"""e+ e- -> t tbar g, written as in a textbook. It adds its |M|^2 to a table:

    ttspin scan points --region all --alpha-s 0.118 |
        python3 plain_matrix_element.py | ttspin check - --plot regions.svg

It has three usual faults, which --careful cures. The propagators (p + k)^2 - m^2 cancel for a soft
gluon, and become 2 p.k. The beams' spinors take the root of E + pz, which cancels for a beam that
is almost along -z, and becomes pT^2 / (E - pz). The traces cancel in a fast frame, so the momenta
are first boosted to their c.m. frame.
"""

import sys
from typing import Any

import numpy as np

MASS, MZ, WIDTH, SIN2W, GF, ALPHA_S = 174.6, 91.1876, 2.4952, 0.23126, 1.1663787e-5, 0.118
CHARGE_SQUARED = 4 * np.sqrt(2) * GF * MZ**2 * SIN2W * (1 - SIN2W)
METRIC = np.array([1, -1, -1, -1])
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[0], np.eye(2))] + [np.kron(1j * PAULI[1], s) for s in PAULI])
ONE = np.eye(4)
LEFT, RIGHT = np.diag([1, 1, 0, 0]), np.diag([0, 0, 1, 1])


def dot(a: Any, b: Any) -> Any:
    return (METRIC * a * b).sum()


def slash(p: Any) -> Any:
    return np.tensordot(METRIC * p, GAMMA, 1)


def in_centre_frame(momenta: Any) -> Any:
    total = momenta[0] + momenta[1]
    mass = np.sqrt(dot(total, total))
    energies = momenta @ (METRIC * total) / mass
    shifts = np.outer((momenta[:, 0] + energies) / (total[0] + mass), total[1:])
    return np.column_stack([energies, momenta[:, 1:] - shifts])


def spinor(p: Any, is_left: bool, careful: bool) -> Any:
    """Of a massless particle with this chirality."""
    energy, x, y, z = p
    plus = (x * x + y * y) / (energy - z) if careful and z < 0 else energy + z
    if plus > 0:
        upper, lower = np.sqrt(plus), (x + 1j * y) / np.sqrt(plus)
    else:
        upper, lower = 0, np.sqrt(2 * energy)
    return np.array([-np.conj(lower), upper, 0, 0] if is_left else [0, 0, upper, lower])


def traces(first: Any, vertices: Any, second: Any) -> Any:
    """Tr[first V^m second Vbar^n], for any leading indices of V."""
    barred = GAMMA[0] @ vertices.conj().swapaxes(-1, -2) @ GAMMA[0]
    return np.einsum("...mij,...nji->...mn", first @ vertices @ second, barred)


def squared_amplitude(momenta: Any, careful: bool = False) -> float:
    electron, positron, top, antitop, gluon = in_centre_frame(momenta) if careful else momenta
    s = dot(electron + positron, electron + positron)
    z = s / (s - MZ**2 + 1j * MZ * WIDTH) / (SIN2W * (1 - SIN2W))
    if careful:
        first, second = 2 * dot(top, gluon), 2 * dot(antitop, gluon)
    else:
        first = dot(top + gluon, top + gluon) - MASS**2
        second = dot(antitop + gluon, antitop + gluon) - MASS**2
    off_top = GAMMA[:, None] @ (slash(top + gluon) + MASS * ONE) / first
    off_antitop = (MASS * ONE - slash(antitop + gluon)) @ GAMMA[:, None] / second

    total = 0.0
    top_to_z = (0.5 - 2 / 3 * SIN2W) * LEFT - 2 / 3 * SIN2W * RIGHT
    for is_left, electron_to_z in ((True, SIN2W - 0.5), (False, SIN2W)):
        vertex = GAMMA @ (-2 / 3 * ONE + z * electron_to_z * top_to_z)
        emission = off_top @ vertex + vertex @ off_antitop
        hadrons = traces(slash(top) + MASS * ONE, emission, slash(antitop) - MASS * ONE)
        barred = spinor(positron, is_left, careful).conj() @ GAMMA[0]
        current = barred @ GAMMA @ spinor(electron, is_left, careful)
        leptons = np.outer(current, current.conj())
        total -= np.einsum("a,m,n,amn,mn", METRIC, METRIC, METRIC, hadrons, leptons).real
    colours, spin_average = 4, 1 / 4
    return float(CHARGE_SQUARED**2 * 4 * np.pi * ALPHA_S * colours * spin_average * total / s**2)


def main() -> None:
    for line in map(str.rstrip, sys.stdin):
        if line.startswith("#"):
            print(line)
        elif line.startswith("p1_E"):
            print(line + ",real_00")
        else:
            momenta = np.array([float(cell) for cell in line.split(",")]).reshape(5, 4)
            print(f"{line},{squared_amplitude(momenta, '--careful' in sys.argv)!r}")


if __name__ == "__main__":
    main()
