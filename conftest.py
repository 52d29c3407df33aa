"""Settings for the tests and the doctests."""

import os
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings

common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=8, derandomize=True, **common)
settings.register_profile("thorough", max_examples=300, **common)
settings.load_profile("quick")

os.environ.setdefault("MPLBACKEND", "Agg")
if not find_spec("matplotlib"):
    collect_ignore = [
        "sympy_triangles/interface/plotting.py",
        "docs/pictures.md",
        "tests/test_plotting.py",
    ]

    def pytest_collection_modifyitems(items):
        items[:] = [item for item in items if not item.name.startswith("sympy_triangles.plot_")]


@pytest.fixture(autouse=True)
def _global_state_is_left_alone():
    import sys

    import mpmath

    before = mpmath.mp.prec, sys.getrecursionlimit(), sys.get_int_max_str_digits()
    yield
    assert (mpmath.mp.prec, sys.getrecursionlimit(), sys.get_int_max_str_digits()) == before
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
