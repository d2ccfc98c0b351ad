"""A toy sample with two leptons: tops along x at 500 GeV, weighted by the paper's Eq. (1)."""

import gzip

import numpy as np

import ttspin

COUNT, ENERGY, MASS = 3000, 250.0, 174.6
MOMENTUM = np.sqrt(ENERGY**2 - MASS**2)
random = np.random.default_rng(1)


def decay(sign):
    """A top, its lepton and its neutrino, and the lepton's direction along (t, n, l)."""
    direction = random.normal(size=(3, COUNT))
    t, n, along = direction = direction / np.linalg.norm(direction, axis=0)

    def boosted(way):
        e, x = ENERGY + sign * MOMENTUM * way * along, sign * MOMENTUM + ENERGY * way * along
        return 40 / MASS * np.transpose([e, x, way * MASS * n, -way * MASS * t])

    return np.tile([ENERGY, sign * MOMENTUM, 0, 0], (COUNT, 1)), boosted(1), boosted(-1), direction


tops, antileptons, neutrinos, first = decay(1)
antitops, leptons, antineutrinos, second = decay(-1)


def weights_for(**options):
    o = ttspin.eval(sqrt_s=2 * ENERGY, cos_theta=0, order="lo", **options)
    matrix = [[o.get(f"O_{a}{b}", 1) for b in "0tnl"] for a in "0tnl"]
    ones = np.ones((1, COUNT))
    return np.einsum("ai,ab,bi->i", np.vstack([ones, first]), matrix, np.vstack([ones, -second]))


def write(path):
    lines = ["<LesHouchesEvents>", "<init>", "11 -11 250 250 0 0 0 0 -4 1", "1 0 1 1", "</init>"]
    for i, weight in enumerate(weights_for()):
        rows = [(11, -1, 0, [250, 0, 0, 250]), (-11, -1, 0, [250, 0, 0, -250])]
        rows += [(6, 2, 1, tops[i]), (-6, 2, 1, antitops[i])]
        for sign, mother, top, lepton, neutrino in (
            (1, 3, tops[i], antileptons[i], neutrinos[i]),
            (-1, 4, antitops[i], leptons[i], antineutrinos[i]),
        ):
            products = ((5, top - lepton - neutrino), (-13, lepton), (14, neutrino))
            rows += [(sign * code, 1, mother, p) for code, p in products]
        lines += ["<event>", f"{len(rows)} 1 {weight} 500 0.0078 0.118"]
        for code, status, mother, (e, x, y, z) in rows:
            lines.append(f"{code} {status} {mother} {mother} 0 0 {x} {y} {z} {e} 0 0 9")
        lines.append("</event>")
    with gzip.open(path, "wt", compresslevel=1) as file:
        print(*lines, "</LesHouchesEvents>", sep="\n", file=file)


weights = weights_for(pol_e=-0.8)
