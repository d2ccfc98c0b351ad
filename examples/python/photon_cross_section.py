"""The Born cross section of e+ e- -> t tbar through a photon, as a table for `ttspin check`."""

import math

MASS, ALPHA, CHARGE, COLOURS = 173.0, 1 / 128, 2 / 3, 3
FEMTOBARN_GEV2 = 0.3893793721e12


def cross_section(sqrt_s: float) -> float:
    v = math.sqrt(1 - (2 * MASS / sqrt_s) ** 2)
    pointlike = 4 * math.pi * ALPHA**2 / (3 * sqrt_s**2)
    return COLOURS * CHARGE**2 * pointlike * v * (3 - v * v) / 2 * FEMTOBARN_GEV2


print("sqrt_s sigma_fb")
for energy in (360, 400, 500, 1000):
    print(energy, f"{cross_section(energy):.8g}")
