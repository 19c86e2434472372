"""Prints, as JSON, what scikit-rf reads in each file: as it stands, and renormalised to 50 ohm."""
import contextlib
import json
import sys

import numpy

# Debian 12's scikit-rf still uses an alias that its numpy has dropped.
numpy.complex = complex

with contextlib.redirect_stdout(sys.stderr):
    import skrf


def matrices(s):
    places = {'s11': (0, 0), 's21': (1, 0), 's12': (0, 1), 's22': (1, 1)}
    return [{key: {'re': m[at].real, 'im': m[at].imag} for key, at in places.items()} for m in s]


def describe(path):
    network = skrf.Network(path)
    moved = None
    if (network.z0.real > 0).all() and (network.z0 != 50).any():
        moved = matrices(skrf.network.renormalize_s(network.s, network.z0, 50, s_def='traveling'))
    return {'frequencies': network.f.tolist(), 's': matrices(network.s), 'at50': moved}


print(json.dumps([describe(path) for path in sys.argv[1:]]))
