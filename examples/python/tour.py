"""A point, a grid, proven digits, and an audit."""

import math

import numpy as np

import ttspin

point = ttspin.eval(sqrt_s=500, cos_theta=0.5, pol_e=-0.8, pol_p=0.3, alpha_s=0.1)
print("O_ll =", point["O_ll"])

energies = np.array([[400.0], [500.0], [1000.0]])
grid = ttspin.eval(sqrt_s=energies, cos_theta=np.linspace(-1, 1, 201))
print("least O_ll at each energy:", grid["O_ll"].min(axis=1))

print("tt_11U =", ttspin.coefficients(v="0.01", digits=40).text["tt_11U"])

report = ttspin.audit(lambda v: 4 * math.pi * v * (1 - v * v), "tn_14L")
print(f"the naive tn_14L keeps {report.worst.digits:.1f} digits at v = {report.worst.input!r}")
