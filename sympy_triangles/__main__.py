"""``python -m sympy_triangles``."""

from .interface.command_line import run

if __name__ == "__main__":
    run()
