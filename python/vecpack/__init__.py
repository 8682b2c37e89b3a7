"""Vector bin packing: place items with several demands into the fewest or the cheapest bins.

Arithmetic is exact, every packing is verified, and a seed gives the same packing on any machine.

>>> import vecpack
>>> solution = vecpack.solve([[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]], [8, 32])
>>> solution.bins, solution.optimal
([[1, 2], [0, 3, 4]], True)
"""

from . import generate
from ._checks import bounds, verify, verify_certificate
from ._native import VERSION as _VERSION
from ._native import InputError, VecpackError, VerificationError
from ._problem import Problem, read
from ._results import Bounds, Packing, Progress, Solution
from ._solve import solve

__version__: str = _VERSION

__all__ = [
    "Bounds",
    "InputError",
    "Packing",
    "Problem",
    "Progress",
    "Solution",
    "VecpackError",
    "VerificationError",
    "bounds",
    "generate",
    "read",
    "solve",
    "verify",
    "verify_certificate",
]
