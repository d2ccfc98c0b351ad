import runpy

import numpy as np

import ttspin

v = np.linspace(0.1, 0.9, 9)
energies, cosines = [400, 500], [0.1, 0.2]
momenta = ttspin.points(count=8, particles=4)
squared_amplitude = runpy.run_path("examples/python/plain_matrix_element.py")["squared_amplitude"]


def my_function(p):
    return squared_amplitude(p.astype(float))


def mine(v):
    return 4 * np.pi * v * (1 - v * v)
